#pragma once

#include "plan/bounds.h"
#include "plan/coupling.h"

namespace otlab {

struct Iterate;

/// The residual of Yang and Toh's section 6.1, with Z = (C - f - g) / scale.
class KktResidual {
public:
    explicit KktResidual(const Instance& instance) : instance_(instance) {}

    /// `totals` are the iterate's. Potentials that are `feasible` and close to its own save a search.
    [[nodiscard]] double of(const Iterate& iterate, const Totals& totals, const Bound& feasible) const;

    /// It stops at the first part that is too large, and so is cheap enough for every step.
    [[nodiscard]] bool isWithin(double limit, const Iterate& iterate);

private:
    /// The parts that need no search.
    [[nodiscard]] double ofTotals(const Iterate& iterate, const Totals& totals) const;
    /// 1 + |C| / scale
    [[nodiscard]] double costNorm() const;
    [[nodiscard]] bool worstRowsExceed(double limit, const Iterate& iterate) const;
    /// Whether the norm of one part exceeds the limit, from each row's square. If so it notes the worst rows.
    bool exceeds(double limit, const Vector& squares, bool ofViolation);

    const Instance& instance_;
    mutable double costNorm_ = 0;  ///< found on first use
    std::vector<Index> worstRows_; ///< when the whole was last tested; they mostly fail the next test alone
    bool worstByViolation_ = false;
};

} // namespace otlab
