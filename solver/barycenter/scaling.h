#pragma once

#include "barycenter/part.h"
#include "methods/method.h"

namespace otlab {

/// Both barycenter methods. With G_k = S_k * exp(-C/gamma), a step repeats
///     v_k = p_k / G_k'u_k,   q = prod_k (G_k v_k)^w_k,   u_k = q / G_k v_k,
/// and X_k = diag(u_k) G_k diag(v_k). The center S_k is the last plan for `ipot-wb`, and never
/// changes for `entropic`. All of it is in logarithms, as most of q vanishes at any small gamma.
class BarycenterScaling {
public:
    BarycenterScaling(BarycenterParts& parts, double gamma, Index updates, bool proximal);

    void step(Index k, Meter& meter);

    /// q, scaled to mass 1.
    [[nodiscard]] Vector masses() const;
    /// The share of the mass that the last update moved.
    [[nodiscard]] double movement() const { return movement_; }

private:
    void update(Meter& meter);

    BarycenterParts& parts_;
    double gamma_;
    Index updates_;
    bool proximal_;
    Vector logQ_;
    double movement_ = HUGE_VAL;
};

} // namespace otlab
