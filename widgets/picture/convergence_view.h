#pragma once

#include "otlab/solve.h"

namespace otlab {

/// What a convergence plot shows.
struct ConvergenceView {
    enum class Quantity : std::uint8_t { Gap, TrueGap, Objective, MarginalError, Kkt };
    enum class Against : std::uint8_t { Iterations, InnerIterations, Seconds };

    bool operator==(const ConvergenceView&) const = default;

    Quantity quantity = Quantity::Gap;
    Against against = Against::Iterations;
    bool logX = false;
    bool logY = true;
    bool guides = false; ///< the slopes 1/k and 1/k^2
};

std::string_view name(ConvergenceView::Quantity quantity);
std::string_view name(ConvergenceView::Against against);
std::optional<ConvergenceView::Quantity> quantityNamed(std::string_view text);
std::optional<ConvergenceView::Against> againstNamed(std::string_view text);

/// The papers' "nfval": the distance from the optimum, relative to it.
double trueGap(double objective, double optimum);

} // namespace otlab
