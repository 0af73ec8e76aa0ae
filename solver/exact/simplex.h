#pragma once

#include "exact/basis.h"
#include "exact/pricing.h"
#include "methods/method.h"

namespace otlab {

/// The network simplex on a sparse set of candidate pairs, which grows by pricing all pairs.
class Simplex {
public:
    /// `start` is as for Basis. The first candidates are the cheapest under the guess (f, g).
    Simplex(CostPtr cost, const Units& supply, const Units& demand, const std::vector<UnitFlow>& start,
            double hubPrice, const Vector& f, const Vector& g);

    /// Pivots until no candidate is violated, then prices all pairs and adds the most violated.
    /// Returns how many those are: 0 proves the basis optimal. Nothing, if it was interrupted,
    /// or took the meter past `mostWork`.
    std::optional<Index> round(Meter& meter, double mostWork);

    void setHubPrice(double price) { basis_.setHubPrice(price); }
    [[nodiscard]] const Basis& basis() const { return basis_; }
    [[nodiscard]] const Vector& f() const { return f_; }
    [[nodiscard]] const Vector& g() const { return g_; }

private:
    void addCandidates(const std::vector<Arc>& arcs);
    void refreshPotentials();
    /// Brings in the most violated candidate of each source, and returns the number of pivots.
    Index sweep(Meter& meter, double mostWork);

    CostPtr cost_;
    Basis basis_;
    std::vector<Arc> candidates_; ///< source by source
    Vector f_;
    Vector g_;
    double tolerance_ = 0;
};

} // namespace otlab
