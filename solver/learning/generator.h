#pragma once

#include "otlab/problem.h"

#include <random>

namespace otlab::learning {

using Random = std::mt19937_64;

/// A network with one hidden layer that turns standard normal noise z into samples:
///     y = center + spread (W2 relu(W1 z + b1) + b2),
/// which are then drawn in toward the center by each axis's unit.
/// Noise and samples are listed point by point, as in Measure::positions.
struct Generator {
    /// Random weights, with the center, the units and the spread of the data.
    static Generator initial(const Measure& data, Index noise, Index hidden, Random& random);

    [[nodiscard]] Index dimension() const { return std::ssize(center); }
    /// Whether the sizes agree and every number is finite.
    [[nodiscard]] bool isValid() const;

    [[nodiscard]] std::vector<double> drawNoise(Index count, Random& random) const;
    /// The y of the formula.
    [[nodiscard]] std::vector<double> outputs(const std::vector<double>& z) const;
    /// The gradient of a loss in the parameters, from its gradient in outputs(z).
    [[nodiscard]] std::vector<double> pulledBack(const std::vector<double>& z,
                                                 const std::vector<double>& outputGradient) const;

    /// The same seed gives the same noise.
    [[nodiscard]] Measure sample(Index count, std::uint64_t seed) const;
    /// The samples' root mean square distance from their mean, over the data's, in the generator's units.
    [[nodiscard]] double spreadKept(const Measure& samples, const Measure& data) const;

    Index noise = 0;
    Index hidden = 0;
    std::vector<double> parameters; ///< W1, b1, W2 and b2, each matrix column by column
    std::vector<double> center;
    double spread = 1;
    std::vector<double> units; ///< as from unitsOf
};

/// The side of the square images that the points are, or 0. Pixels are a square number, from 36; their
/// names differ in digits at most; and a tenth of them vary at least a tenth as much as any does.
Index imageSideOf(const Measure& data);

/// Columns such as an income and an age share no unit, and a distance would see only the wider. So if
/// one axis spreads over three times as far as another, these are their spreads over the widest's.
/// Otherwise, and for images, there are none.
std::vector<double> unitsOf(const Measure& data);

/// Points as a network sees them: their offsets from the center are divided by each axis's unit.
Measure stretched(Measure points, const std::vector<double>& units, const std::vector<double>& center);

} // namespace otlab::learning
