#pragma once

#include "plan/coupling.h"
#include "problem/instance.h"

namespace otlab {

struct Plan::Data {
    /// Found on first use.
    [[nodiscard]] const Totals& totals() const;

    CouplingPtr coupling;
    std::shared_ptr<const Numbering> sources;
    std::shared_ptr<const Numbering> targets;
    mutable std::once_flag adding;
    mutable Totals sums;
};

/// The coupling in the user's numbering.
Plan planOf(CouplingPtr coupling, const Instance& instance);

} // namespace otlab
