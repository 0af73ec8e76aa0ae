#include "picture/convergence_view.h"

#include "problem/names.h"

#include <cmath>

namespace otlab {

namespace {
constexpr Names<ConvergenceView::Quantity, 5> quantities{
    {"gap", "true_gap", "objective", "marginal_error", "kkt"}};
constexpr Names<ConvergenceView::Against, 3> axes{{"iterations", "inner_iterations", "seconds"}};
} // namespace

std::string_view name(ConvergenceView::Quantity quantity)
{
    return quantities.of(quantity);
}

std::string_view name(ConvergenceView::Against against)
{
    return axes.of(against);
}

std::optional<ConvergenceView::Quantity> quantityNamed(std::string_view text)
{
    return quantities.find(text);
}

std::optional<ConvergenceView::Against> againstNamed(std::string_view text)
{
    return axes.find(text);
}

double trueGap(double objective, double optimum)
{
    return std::abs(objective - optimum) / (optimum != 0 ? std::abs(optimum) : 1);
}

} // namespace otlab
