#pragma once

#include "kernels/tiles.h"

/// The one pass over a row by which a method that mixes plans gets its next kernel, exp(-E). Rows are
/// whole and padded, and `out` may be the plan's own energy.
namespace otlab::kernels {

/// log X_j = phi + psi_j - energy_j
struct LogRow {
    double phi;
    const double* psi;
    const double* energy;
};

/// E = C / gamma - log(X + Z)
void mixRow(const CostView& cost, Index row, LogRow x, GibbsRow z, double gamma, double* out);

/// A running mean of plans. It first becomes kept * mean + x Z + w c, and then Y = (1 - theta) mean + theta
/// Z.
struct MeanRow {
    double* mean; ///< if it is null, Y = Z
    double kept;
    double x;
    double w;
    const double* c;
    double theta;
};

/// Z_j = x values_j y_j, where that is at hand and so spares an exponential.
struct KnownRow {
    const double* values = nullptr;
    double x = 0;
    const double* y = nullptr;
};

/// E = (C + nu Y) / mu - log Z
void gradientRow(const CostView& cost, Index row, LogRow z, KnownRow known, MeanRow mean, double nu,
                 double mu, double* out);

} // namespace otlab::kernels
