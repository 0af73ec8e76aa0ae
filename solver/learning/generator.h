#pragma once

#include "otlab/problem.h"

#include <random>

namespace otlab::learning {

using Random = std::mt19937_64;

/// A network with one hidden layer that turns standard normal noise z into samples:
///     y = center + spread (W2 relu(W1 z + b1) + b2).
/// Noise and samples are listed point by point, as in Measure::positions.
struct Generator {
    /// Random weights, with the center and the spread of the data.
    static Generator initial(const Measure& data, Index noise, Index hidden, Random& random);

    [[nodiscard]] Index dimension() const { return std::ssize(center); }
    /// Whether the sizes agree and every number is finite.
    [[nodiscard]] bool isValid() const;

    [[nodiscard]] std::vector<double> drawNoise(Index count, Random& random) const;
    [[nodiscard]] std::vector<double> outputs(const std::vector<double>& z) const;
    /// The gradient of a loss in the parameters, from its gradient in outputs(z).
    [[nodiscard]] std::vector<double> pulledBack(const std::vector<double>& z,
                                                 const std::vector<double>& outputGradient) const;

    /// The same seed gives the same noise.
    [[nodiscard]] Measure sample(Index count, std::uint64_t seed) const;

    Index noise = 0;
    Index hidden = 0;
    std::vector<double> parameters; ///< W1, b1, W2 and b2, each matrix column by column
    std::vector<double> center;
    double spread = 1;
};

/// The root mean square distance from the mean, per axis.
double spreadOf(const Measure& measure);

} // namespace otlab::learning
