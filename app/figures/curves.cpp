#include "figures/curves.h"

namespace otlab {

std::vector<Curve> curvesOf(const std::vector<RunPtr>& runs, const std::vector<RunPtr>& selected)
{
    std::vector<Curve> curves;
    for (const RunPtr& run : runs) {
        if (run->visible && !run->history.empty())
            curves.push_back({run->name, run->color, run->history, run->optimum,
                              !selected.empty() && run == selected.front(),
                              std::ranges::count(selected, run) > 0});
    }
    return curves;
}

} // namespace otlab
