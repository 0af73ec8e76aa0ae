#pragma once

#include "methods/entropic/summed_plan.h"

namespace otlab {

/// One update of the rows of exp(phi_i + psi_j - s E_ij), and the column sums that follow.
struct PassSums {
    Vector logRowSums; ///< L_i = log sum_j exp(psi_j - s E_ij)
    Vector phi;        ///< base - power L
    Vector logColSums; ///< log sum_i exp(phi_i - s E_ij), with the new phi
};

/// The inner loop of every entropic method. One fused pass over the active set updates rows and sums columns.
/// Its result is then proved accurate, and if that fails it is computed again in logarithms, where nothing
/// can underflow. Either way the caller sees the same numbers.
class ScalingPass {
public:
    /// `logMasses` says roughly how heavy each column is.
    PassSums run(const CostPtr& energy, const Vector& psi, double s, const Vector& base, double power,
                 const Vector& logMasses, Meter& meter);

    /// Says that the next pass will not be the only one at its s, so that it keeps its exponentials at once.
    void expectRepeats(bool expected) { expectsRepeats_ = expected; }
    /// Those that the last pass used, if it kept them.
    [[nodiscard]] std::optional<SummedPlan::Kept> kept() const;

private:
    struct Request {
        const Vector& psi;
        double s;
        const Vector& base;
        double power;
    };

    /// exp(psi_j - s E_ij - shift_i) on the active set, kept while s stays the same.
    struct Stored {
        kernels::Buffer values;
        Vector shifts;
        Vector psi;
        double s = 0;
    };

    enum class Values : std::uint8_t { Passing, Kept, Stored };

    void changeEnergy(const CostPtr& energy, double s);
    Values prepareValues(const Request& request, Index entries);
    void rebuild(const Request& request, const Vector& logMasses, Meter& meter);
    std::optional<PassSums> fused(const Request& request, Meter& meter);
    PassSums inLogarithms(const Request& request, Meter& meter) const;

    CostPtr energy_;
    std::optional<ActiveSet> active_;
    Stored stored_;
    double lastS_ = 0;
    bool backward_ = false;
    bool expectsRepeats_ = false;
    bool usedStored_ = false;
    Index energies_ = 0;
    Index rest_ = 0; ///< passes until the next attempt at an active set
    Index nextRest_ = 1;
};

} // namespace otlab
