#pragma once

#include "otlab/problem.h"

/// Exponentials and logarithms of whole arrays. `out` may be the input.
namespace otlab::kernels {

/// out = exp(offset + factor x), or 0 where factor x < cutoff. Returns the sum.
double expOf(const double* x, Index count, double factor, double offset, double cutoff, double* out);

/// out = log(x), which is -infinity for 0 and for subnormal numbers.
void logOf(const double* x, Index count, double* out);

/// One axis of a separable kernel: out_c = log sum_k exp(lines[k][c] + weights[k]). There are
/// `count` lines of `width` numbers, and the width is a whole number of tiles.
void logSumLines(const double* lines, Index count, Index width, const double* weights, double* out);

} // namespace otlab::kernels
