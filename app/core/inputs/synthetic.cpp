#include "core/inputs/synthetic.h"

#include "core/inputs/glyphs.h"
#include "picture/chart.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>
#include <random>

namespace otlab {

namespace {

using Random = std::mt19937_64;
using Generator = std::function<Measure(Index, Random&)>;
constexpr double pi = std::numbers::pi;

double uniform(Random& random)
{
    return std::uniform_real_distribution<double>()(random);
}

double normal(Random& random)
{
    return std::normal_distribution<double>()(random);
}

struct Bump {
    double mass;
    double mean;
    double variance;
};

/// A sum of normal densities, at evenly spaced positions from 1 to 100.
Generator bumps(const std::vector<Bump>& parts)
{
    return [parts](Index size, Random& /*unused*/) {
        const double step = 99 / double(std::max<Index>(1, size - 1));
        std::vector<double> weights(size);
        std::vector<double> positions(size);
        for (Index i = 0; i < size; ++i) {
            positions[i] = 1 + step * double(i);
            for (const auto& [mass, mean, variance] : parts)
                weights[i] += step * mass * std::exp(-std::pow(positions[i] - mean, 2) / (2 * variance)) /
                              std::sqrt(2 * pi * variance);
        }
        return Measure::histogram(std::move(weights), std::move(positions));
    };
}

Measure normalized(Measure measure)
{
    measure.weights = sharesOf(measure);
    return measure;
}

Generator normalized(const Generator& generator)
{
    return [=](Index size, Random& random) { return normalized(generator(size, random)); };
}

/// Yang and Toh's test data: each coordinate is from a mixture of five normals, with random weights.
Measure mixture(Index size, Random& random)
{
    std::vector<double> shares(5);
    std::ranges::generate(shares, [&] { return uniform(random); });
    std::discrete_distribution<int> component(shares.begin(), shares.end());
    std::vector<double> positions(3 * size);
    std::ranges::generate(positions, [&] {
        const int center = 10 * (component(random) - 2);
        return center + std::sqrt(5.0) * normal(random);
    });
    std::vector<double> weights(size);
    std::ranges::generate(weights, [&] { return uniform(random); });
    return normalized(Measure::points(std::move(positions), 3, std::move(weights)));
}

/// Points along a curve in the plane, which is given for t from 0 to 1, with some scatter.
template <class Curve>
Generator along(double scatter, Curve curve)
{
    return [=](Index size, Random& random) {
        std::vector<double> positions;
        for (Index i = 0; i < size; ++i) {
            const auto [x, y] = curve(uniform(random));
            positions.push_back(x + scatter * normal(random));
            positions.push_back(y + scatter * normal(random));
        }
        return Measure::points(std::move(positions), 2);
    };
}

/// An image of the region where `depth` is positive, for x and y from -1 to 1, with a soft edge.
template <class Depth>
Generator region(Depth depth)
{
    return [=](Index side, Random& /*unused*/) {
        const auto coordinate = [&](Index k) { return double(2 * k + 1) / double(side) - 1; };
        std::vector<double> weights;
        for (Index row = 0; row < side; ++row) {
            for (Index col = 0; col < side; ++col)
                weights.push_back(
                    std::clamp(0.5 + depth(coordinate(col), -coordinate(row)) * double(side) / 2, 0.0, 1.0));
        }
        return normalized(Measure::grid(std::move(weights), side, side));
    };
}

/// The same, turned, stretched and moved a little at random, as if drawn by hand.
template <class Depth>
Generator unevenRegion(Depth depth)
{
    return [=](Index side, Random& random) {
        std::array<double, 5> change{};
        std::ranges::generate(change, [&] { return uniform(random) - 0.5; });
        const auto changed = [&](double x, double y) {
            const double turn = 0.9 * change[0];
            return depth((x * std::cos(turn) + y * std::sin(turn)) * (1 + 0.3 * change[1]) + 0.15 * change[2],
                         (y * std::cos(turn) - x * std::sin(turn)) * (1 + 0.3 * change[3]) +
                             0.15 * change[4]);
        };
        return region(changed)(side, random);
    };
}

double ringDepth(double x, double y)
{
    return 0.17 - std::abs(std::hypot(x, y) - 0.65);
}

double barDepth(double x, double y)
{
    return std::min(0.18 - std::abs(x), 0.8 - std::abs(y));
}

double crossDepth(double x, double y)
{
    return std::max(barDepth(x, y), barDepth(y, x));
}

/// Equal weights on standard normal points around (mean, mean, ...).
Generator gaussian(Index dimension, double mean)
{
    return [=](Index size, Random& random) {
        std::vector<double> positions(size * dimension);
        std::ranges::generate(positions, [&] { return mean + normal(random); });
        return Measure::points(std::move(positions), dimension);
    };
}

/// Small square images as points: each has one soft stroke, at any angle and a little off center.
Measure strokes(Index size, Random& random)
{
    constexpr Index side = 10;
    std::vector<double> positions;
    for (Index i = 0; i < size; ++i) {
        const double angle = pi * uniform(random);
        const double offset = 0.8 * normal(random);
        for (Index row = 0; row < side; ++row) {
            for (Index col = 0; col < side; ++col) {
                const double across =
                    (double(col) - 4.5) * std::sin(angle) + (double(row) - 4.5) * std::cos(angle);
                positions.push_back(std::exp(-std::pow(across - offset, 2) / 2));
            }
        }
    }
    return Measure::points(std::move(positions), side * side);
}

std::pair<double, double> polar(double radius, double turns)
{
    return {radius * std::cos(2 * pi * turns), radius * std::sin(2 * pi * turns)};
}

const std::map<QString, Generator>& generators()
{
    static const std::map<QString, Generator> all{
        {"two bumps", normalized(bumps({{0.6, 22, 30}, {0.4, 48, 20}}))},
        {"three bumps", normalized(bumps({{0.25, 35, 16}, {0.45, 62, 40}, {0.3, 82, 12}}))},
        {"two Gaussians", bumps({{1, 20, 5}, {1, 50, 9}})},
        {"one Gaussian", bumps({{1, 60, 10}})},
        {"mixture", mixture},
        {"64-D Gaussian", gaussian(64, 0)},
        {"shifted 64-D Gaussian", gaussian(64, 0.5)},
        {"strokes", strokes},
        {"digits", digitGlyphs},
        {"eight clusters", along(0.07, [](double t) { return polar(1, std::floor(8 * t) / 8); })},
        {"ring", along(0.05, [](double t) { return polar(1, t); })},
        {"spiral", along(0.04,
                         [](double t) {
                             const auto [x, y] = polar(0.15 + std::sqrt(t), 2 * std::sqrt(t));
                             return std::pair(x + 3, y + 0.4);
                         })},
        {"ring image", region(ringDepth)},
        {"cross image", region(crossDepth)},
        {"uneven ring", unevenRegion(ringDepth)},
        {"uneven cross", unevenRegion(crossDepth)},
        {"uneven bar", unevenRegion(barDepth)},
        {"star image", region([](double x, double y) {
             return 0.6 * (0.58 + 0.26 * std::sin(5 * std::atan2(y, x)) - std::hypot(x, y));
         })},
    };
    return all;
}

} // namespace

Measure synthetic(const QString& shape, Index size, unsigned seed)
{
    const auto found = generators().find(shape);
    if (found == generators().end())
        throw UsageError("there is no generated shape '" + shape.toStdString() + "'");
    Random random(seed);
    return found->second(size, random);
}

} // namespace otlab
