#pragma once

#include "otlab/problem.h"

#include <cmath>

namespace otlab {

inline double distance(Metric metric, const double* p, const double* q, Index dimension)
{
    double sum = 0;
    for (Index k = 0; k < dimension; ++k) {
        const double step = p[k] - q[k];
        sum += metric == Metric::Cityblock ? std::abs(step) : step * step;
    }
    return metric == Metric::Euclidean ? std::sqrt(sum) : sum;
}

} // namespace otlab
