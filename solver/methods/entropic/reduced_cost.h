#pragma once

#include "methods/entropic/scaler.h"

namespace otlab {

/// A proximal plan's exponent phi_i + psi_j - s C_ij is a small difference of terms that grow with every
/// step, and loses digits as they do. Once a run has come down to that noise, its plan is moved to the
/// energy E = C - f - g, which is small wherever the plan has mass.
class ReducedCost {
public:
    /// Changes how the plan is held, if the scaler's last update was near the noise and a matrix is
    /// affordable.
    void keepDigits(Gibbs& plan, Scaler& scaler);

private:
    double reducedAt_ = 0;
};

} // namespace otlab
