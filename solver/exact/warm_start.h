#pragma once

#include "exact/coarsening.h"
#include "methods/method.h"

namespace otlab {

/// What a Simplex sets out from.
struct FirstBasis {
    std::vector<UnitFlow> flows;
    Vector f;
    Vector g;
    double mostWork = HUGE_VAL; ///< past this, it is quicker to begin again from the coarse levels
};

/// An earlier answer, fitted to this level, unless it is not worth a try. Pairs that cost the hub's price or
/// more are left out.
std::optional<FirstBasis> firstBasisFrom(const WarmStart& start, const Level& level, double hubPrice);

} // namespace otlab
