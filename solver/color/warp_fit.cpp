#include "color/warp_fit.h"

#include "color/plausible.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace otlab::color {

namespace {

using Eigen::Matrix3f;
using Eigen::Vector3f;
constexpr Eigen::Index termCount = Warp::termCount;
constexpr Eigen::Index unknowns = 3 * termCount;
using Terms = Eigen::Matrix<float, termCount, 3>;

Vector3f vectorOf(Color color)
{
    return Vector3f(color.data());
}

Terms termsAt(Color rgb)
{
    const Warp::Terms terms = Warp::termsAt(rgb);
    Terms matrix;
    for (int c = 0; c < 3; ++c)
        std::ranges::copy(terms[c], matrix.col(c).begin());
    return matrix;
}

Color nudged(Color rgb, int channel, float step)
{
    rgb[channel] += step;
    return rgb;
}

/// From RGB to luma and two axes of chroma, each of unit length along its own direction.
Matrix3f opponentAxes(const Gamut& gamut)
{
    Matrix3f axes;
    axes.row(0) = std::sqrt(3.0F) * vectorOf(gamut.weights());
    axes.row(1) = Vector3f(1, -1, 0).normalized();
    axes.row(2) = Vector3f(1, 1, -2).normalized();
    return axes;
}

/// How CIELAB changes with each channel.
Matrix3f visibility(const Gamut& gamut, Color rgb)
{
    constexpr float step = 0.02F;
    const auto lab = [&](Color color) { return vectorOf(fromRgb(Space::Lab, gamut.toSrgb(color))); };
    const Vector3f here = lab(rgb);
    Matrix3f slopes;
    for (int c = 0; c < 3; ++c)
        slopes.col(c) = (lab(nudged(rgb, c, step)) - here) / step;
    return slopes;
}

/// The normal equations of the map's weights.
class Equations {
public:
    Equations(const Restraint& restraint, const Matrix3f& axes)
    {
        // Lightness that depends on color looks like a stain, so it costs more than chroma does.
        const Eigen::Matrix3d stains =
            (axes.transpose() * Vector3f(4, 1, 1).asDiagonal() * axes).cast<double>();
        const Eigen::Matrix3d each = Eigen::Matrix3d::Identity();
        const Eigen::Matrix3d common = Eigen::Matrix3d::Constant(1.0 / 3);
        for (int k = 0; k < termCount; ++k) {
            Eigen::Matrix3d cost = 1e-7 * each;
            if (k >= Warp::firstCurve)
                cost += restraint.curves * (common + 2 * (each - common));
            else if (k >= Warp::firstTone)
                cost += restraint.bends * (k >= Warp::firstLocal ? stains : each);
            left_(Eigen::seqN(k, 3, termCount), Eigen::seqN(k, 3, termCount)) = cost;
        }

        // White balance, exposure and saturation are the usual differences, so they cost little.
        using Slopes = Eigen::Matrix<double, 9, 9>;
        Eigen::Matrix<double, 9, 4> usual = Eigen::Matrix<double, 9, 4>::Zero();
        std::array<Eigen::Index, 9> places{};
        for (int k = 0; k < 9; ++k) {
            places[k] = k / 3 * termCount + 1 + k % 3;
            usual(k, k / 3) = k / 3 == k % 3 ? 1 : 0;
            usual(k, 3) = (each - common)(k / 3, k % 3);
        }
        const Slopes spread = Slopes::Identity() + 20 * usual * usual.transpose();
        left_(places, places) += restraint.mixing * spread.inverse();
    }

    /// Asks that the sum of these terms, by the map's weights, be `value`.
    void ask(const Terms& terms, float value, double weight)
    {
        const auto root = static_cast<float>(std::sqrt(weight));
        for (const float term : terms.reshaped())
            rows_.push_back(root * term);
        values_.push_back(root * value);
    }

    [[nodiscard]] bool changed() const { return !values_.empty(); }

    Warp solve()
    {
        const Eigen::Map<Eigen::MatrixXf> rows(rows_.data(), unknowns, std::ssize(values_));
        Eigen::MatrixXf products = Eigen::MatrixXf::Zero(unknowns, unknowns);
        products.selfadjointView<Eigen::Lower>().rankUpdate(rows);
        // The ridge covers what single precision rounds off.
        products.diagonal() *= 1 + 1e-5F;
        left_ += products.cast<double>();
        right_ += (rows * Eigen::Map<Eigen::VectorXf>(values_.data(), rows.cols())).cast<double>();
        rows_.clear();
        values_.clear();

        const Eigen::VectorXf weights = left_.ldlt().solve(right_).cast<float>();
        Warp warp;
        for (int c = 0; c < 3; ++c)
            std::ranges::copy(weights.segment(c * termCount, termCount), warp.weights[c].begin());
        return warp;
    }

private:
    Eigen::MatrixXd left_ = Eigen::MatrixXd::Zero(unknowns, unknowns);
    Eigen::VectorXd right_ = Eigen::VectorXd::Zero(unknowns);
    std::vector<float> rows_;
    std::vector<float> values_;
};

/// A color at which the map's slopes are watched.
class Probe {
public:
    explicit Probe(Color rgb)
    {
        constexpr float step = 0.01F;
        for (int c = 0; c < 3; ++c)
            rates_[c] = (termsAt(nudged(rgb, c, step)) - termsAt(nudged(rgb, c, -step))) / (2 * step);
    }

    void hold(const Warp& warp, const Restraint& restraint, const Matrix3f& axes, double firmness,
              Equations& equations) const
    {
        Matrix3f slopes = Matrix3f::Identity();
        for (int c = 0; c < 3; ++c) {
            const Eigen::Map<const Eigen::Matrix<float, termCount, 1>> weights(warp.weights[c].data());
            for (int d = 0; d < 3; ++d)
                slopes(c, d) += rates_[d].col(c).dot(weights);
        }
        const auto pin = [&](const Vector3f& out, const Vector3f& in, float slope) {
            const Terms along = in[0] * rates_[0] + in[1] * rates_[1] + in[2] * rates_[2];
            equations.ask(along * out.asDiagonal(), slope - out.dot(in), firmness);
        };

        Eigen::SelfAdjointEigenSolver<Matrix3f> spectrum;
        const auto steepest = static_cast<float>(restraint.steepest);
        const auto holdSlope = [&](const Matrix3f& measure) {
            const Matrix3f back = measure.inverse();
            const Matrix3f measured = measure * slopes * back;
            if (measured.squaredNorm() < steepest * steepest)
                return;
            spectrum.computeDirect(measured.transpose() * measured);
            if (spectrum.eigenvalues()[2] > 1.04F * steepest * steepest) {
                const Vector3f in = spectrum.eigenvectors().col(2);
                pin(measure.transpose() * (measured * in).normalized(), back * in, steepest);
            }
        };
        holdSlope(Matrix3f::Identity());
        // A step in chroma shows about twice as much as one along the grays.
        holdSlope(Vector3f(0.7F, 1.4F, 1.4F).asDiagonal() * axes);

        // A map that moves on in every direction cannot fold. Chroma may all but vanish.
        const Matrix3f back = axes.inverse();
        const Vector3f floors(static_cast<float>(restraint.flattest), 0.04F, 0.04F);
        const Matrix3f opponent = axes * slopes * back;
        spectrum.computeDirect((opponent + opponent.transpose()) / 2 - Matrix3f(floors.asDiagonal()));
        if (spectrum.eigenvalues()[0] < -0.02F) {
            const Vector3f way = spectrum.eigenvectors().col(0);
            pin(axes.transpose() * way, back * way, way.cwiseAbs2().dot(floors));
        }
    }

private:
    std::array<Terms, 3> rates_;
};

const std::vector<Probe>& probesOfTheCube()
{
    static const std::vector<Probe> probes = [] {
        constexpr std::array levels{0.0F, 0.2F, 0.4F, 0.6F, 0.8F, 1.0F};
        std::vector<Probe> all;
        for (const float r : levels) {
            for (const float g : levels) {
                for (const float b : levels)
                    all.emplace_back(Color{r, g, b});
            }
        }
        return all;
    }();
    return probes;
}

void holdPlausible(const Wish& wish, const Warp& warp, const Gamut& gamut, const Restraint& restraint,
                   double firmness, Equations& equations)
{
    const Color now = warp(wish.from);
    const Color lab = fromRgb(Space::Lab, gamut.toSrgb(gamut.eased(clipped(wish.from), now)));
    const Color allowed =
        plausible(fromRgb(Space::Lab, gamut.toSrgb(wish.from)), lab, static_cast<float>(restraint.leeway),
                  static_cast<float>(restraint.castLeeway));
    const Vector3f back = vectorOf(allowed) - vectorOf(lab);
    if (back.norm() < 0.005F)
        return;
    const Matrix3f seen = visibility(gamut, now);
    const auto pin = [&](const Vector3f& direction, float shift, double weight) {
        const Vector3f way = seen.transpose() * direction;
        equations.ask(termsAt(wish.from) * way.asDiagonal(),
                      way.dot(vectorOf(now) - vectorOf(wish.from)) + shift, weight);
    };
    const Vector3f way = back.normalized();
    pin(way, back.norm(), firmness);
    // Held in one direction only, a tint would slip sideways into another hue.
    pin({0, -way[2], way[1]}, 0, 0.1 * firmness);
}

} // namespace

Warp fitWarp(const std::vector<Wish>& wishes, const Gamut& gamut, const Restraint& restraint, int passes)
{
    double total = 0;
    for (const Wish& wish : wishes)
        total += wish.trust;
    if (!(total > 0))
        return {};

    const Matrix3f axes = opponentAxes(gamut);
    Equations equations(restraint, axes);
    for (const Wish& wish : wishes) {
        const Matrix3f seen = visibility(gamut, wish.to);
        const Vector3f move = seen * (vectorOf(wish.to) - vectorOf(wish.from));
        const Terms terms = termsAt(wish.from);
        for (int axis = 0; axis < 3; ++axis)
            equations.ask(terms * seen.row(axis).asDiagonal(), move[axis], wish.trust / total);
    }

    Warp warp = equations.solve();
    for (int pass = 0; pass < passes; ++pass) {
        const double firmness = std::pow(3, pass + 1 - passes);
        for (const Probe& probe : probesOfTheCube())
            probe.hold(warp, restraint, axes, 0.02 * firmness, equations);
        for (std::size_t k = 0; k < wishes.size() && std::isfinite(restraint.leeway); ++k)
            holdPlausible(wishes[k], warp, gamut, restraint, 20 * firmness / double(wishes.size()),
                          equations);
        if (!equations.changed())
            break;
        warp = equations.solve();
    }
    return warp;
}

} // namespace otlab::color
