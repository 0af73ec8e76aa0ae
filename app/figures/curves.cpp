#include "figures/curves.h"

namespace otlab {

std::vector<Curve> curvesOf(const std::vector<RunPtr>& runs, const RunPtr& current)
{
    std::vector<Curve> curves;
    for (const RunPtr& run : runs) {
        if (run->visible && !run->history.empty())
            curves.push_back({run->name, run->color, run->history, run->optimum, run == current});
    }
    return curves;
}

} // namespace otlab
