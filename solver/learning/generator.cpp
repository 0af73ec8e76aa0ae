#include "learning/generator.h"

#include <Eigen/Core>
#include <algorithm>

namespace otlab::learning {

namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// The weights and biases, as views of one array.
template <class Number>
struct Layers {
    using Dense = Eigen::Map<std::conditional_t<std::is_const_v<Number>, const MatrixXd, MatrixXd>>;

    Layers(Number* values, const Generator& shape)
        : w1(values, shape.hidden, shape.noise), b1(values + w1.size(), shape.hidden, 1),
          w2(values + w1.size() + b1.size(), shape.dimension(), shape.hidden),
          b2(values + w1.size() + b1.size() + w2.size(), shape.dimension(), 1)
    {
    }

    Dense w1;
    Dense b1;
    Dense w2;
    Dense b2;
};

Index parameterCount(const Generator& shape)
{
    return shape.hidden * (shape.noise + 1) + shape.dimension() * (shape.hidden + 1);
}

/// A column per point.
Eigen::Map<const MatrixXd> columns(const std::vector<double>& values, Index dimension)
{
    return {values.data(), dimension, std::ssize(values) / dimension};
}

MatrixXd activations(const Layers<const double>& layers, const std::vector<double>& z)
{
    return ((layers.w1 * columns(z, layers.w1.cols())).colwise() + layers.b1.col(0)).cwiseMax(0);
}

VectorXd sharesOf(const Measure& measure)
{
    return columns(measure.weights, 1).transpose() / measure.total();
}

VectorXd meanOf(const Measure& measure)
{
    // From the heaviest point, so that data without any spread have exactly none.
    const auto points = columns(measure.positions, measure.dimension);
    const VectorXd origin = points.col(std::ranges::max_element(measure.weights) - measure.weights.begin());
    return origin + (points.colwise() - origin) * sharesOf(measure);
}

/// The standard deviation along each axis.
VectorXd spreadsOf(const Measure& measure)
{
    const VectorXd mean = meanOf(measure);
    VectorXd squares = VectorXd::Zero(measure.dimension);
    const double total = measure.total();
    for (Index i = 0; i < measure.size(); ++i)
        squares += measure.weights[i] / total *
                   (columns(measure.positions, measure.dimension).col(i) - mean).cwiseAbs2();
    return squares.cwiseSqrt();
}

double inUnit(double length, double unit)
{
    return unit > 0 ? length / unit : 0;
}

/// Each coordinate's offset from the center becomes change(offset, unit).
template <class Change>
Measure rescaled(Measure points, const std::vector<double>& units, const std::vector<double>& center,
                 const Change& change)
{
    for (std::size_t at = 0; at < points.positions.size() && !units.empty(); ++at) {
        const std::size_t k = at % units.size();
        points.positions[at] = center[k] + change(points.positions[at] - center[k], units[k]);
    }
    return points;
}

/// The root mean square of the spreads, in these units.
double spreadOf(const Measure& measure, const std::vector<double>& units)
{
    VectorXd spreads = spreadsOf(measure);
    for (Index k = 0; k < std::ssize(units); ++k)
        spreads[k] = inUnit(spreads[k], units[k]);
    return spreads.norm() / std::sqrt(double(measure.dimension));
}

} // namespace

Index imageSideOf(const Measure& data)
{
    const auto side = static_cast<Index>(std::lround(std::sqrt(data.dimension)));
    const auto stemOf = [](std::string name) {
        std::erase_if(name, [](char c) { return c >= '0' && c <= '9'; });
        return name;
    };
    if (side < 6 || side * side != data.dimension ||
        std::ranges::adjacent_find(data.axes, std::not_equal_to(), stemOf) != data.axes.end())
        return 0;
    const VectorXd spreads = spreadsOf(data);
    return 10 * (10 * spreads.array() >= spreads.maxCoeff()).count() >= data.dimension ? side : 0;
}

std::vector<double> unitsOf(const Measure& data)
{
    if (data.layout == Measure::Layout::Grid || imageSideOf(data) > 0)
        return {};
    VectorXd spreads = spreadsOf(data);
    if (spreads.maxCoeff() <= 3 * spreads.minCoeff())
        return {};
    spreads /= spreads.maxCoeff();
    return {spreads.begin(), spreads.end()};
}

Measure stretched(Measure points, const std::vector<double>& units, const std::vector<double>& center)
{
    return rescaled(std::move(points), units, center, inUnit);
}

Generator Generator::initial(const Measure& data, Index noise, Index hidden, Random& random)
{
    const VectorXd mean = meanOf(data);
    const std::vector<double> units = unitsOf(data);
    const double spread = spreadOf(data, units);
    Generator generator{noise, hidden, {}, {mean.begin(), mean.end()}, spread > 0 ? spread : 1, units};
    generator.parameters.resize(parameterCount(generator));
    std::normal_distribution<double> normal;
    std::ranges::generate(generator.parameters, [&] { return normal(random); });
    Layers layers(generator.parameters.data(), generator);
    layers.w1 /= std::sqrt(double(noise));
    layers.b1 *= 0.3;
    layers.w2 *= 0.3 / std::sqrt(double(hidden));
    layers.b2.setZero();
    return generator;
}

bool Generator::isValid() const
{
    const auto finite = [](double value) { return std::isfinite(value); };
    return noise > 0 && hidden > 0 && dimension() > 0 && std::max(noise, hidden) <= std::ssize(parameters) &&
           std::ssize(parameters) == parameterCount(*this) && finite(spread) &&
           std::ranges::all_of(parameters, finite) && std::ranges::all_of(center, finite) &&
           (units.empty() || units.size() == center.size()) && std::ranges::all_of(units, finite);
}

std::vector<double> Generator::drawNoise(Index count, Random& random) const
{
    std::vector<double> z(count * noise);
    std::normal_distribution<double> normal;
    std::ranges::generate(z, [&] { return normal(random); });
    return z;
}

std::vector<double> Generator::outputs(const std::vector<double>& z) const
{
    const Layers layers(parameters.data(), *this);
    const VectorXd offset = columns(center, dimension()) + spread * layers.b2;
    const MatrixXd y = (spread * layers.w2 * activations(layers, z)).colwise() + offset;
    return {y.data(), y.data() + y.size()};
}

std::vector<double> Generator::pulledBack(const std::vector<double>& z,
                                          const std::vector<double>& outputGradient) const
{
    const Layers layers(parameters.data(), *this);
    const MatrixXd inner = activations(layers, z);
    const MatrixXd atOutput = spread * columns(outputGradient, dimension());
    const MatrixXd atInner = (inner.array() > 0).select(layers.w2.transpose() * atOutput, 0);

    std::vector<double> gradient(parameters.size());
    Layers parts(gradient.data(), *this);
    parts.w1 = atInner * columns(z, noise).transpose();
    parts.b1 = atInner.rowwise().sum();
    parts.w2 = atOutput * inner.transpose();
    parts.b2 = atOutput.rowwise().sum();
    return gradient;
}

Measure Generator::sample(Index count, std::uint64_t seed) const
{
    constexpr Index chunk = 1024; // bounds the hidden layer's memory
    Random random(seed);
    std::vector<double> positions;
    for (Index done = 0; done < count; done += chunk) {
        const std::vector<double> more = outputs(drawNoise(std::min(chunk, count - done), random));
        positions.insert(positions.end(), more.begin(), more.end());
    }
    return rescaled(Measure::points(std::move(positions), dimension()), units, center, std::multiplies());
}

double Generator::spreadKept(const Measure& samples, const Measure& data) const
{
    return spreadOf(samples, units) / spreadOf(data, units);
}

} // namespace otlab::learning
