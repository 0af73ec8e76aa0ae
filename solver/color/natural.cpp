#include "color/natural.h"

#include "color/palette.h"
#include "color/warp_fit.h"
#include "kernels/parallel.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace otlab::color {

namespace {

constexpr int roundsPerFit = 7;
/// Early rounds only find the way, which smaller palettes do as well.
constexpr int roughRounds = 6;

/// How one fit goes about it.
struct Manner {
    double temper; ///< the power of the masses: below 1, area counts for less
    double firstPenalty;
    double lastPenalty;
    Restraint restraint;
};

/// The value at this fidelity, between those at 0, 0.5 and 1.
double by(double fidelity, double gentle, double usual, double faithful)
{
    return usual * std::pow((fidelity < 0.5 ? gentle : faithful) / usual, std::abs(2 * fidelity - 1));
}

/// For photos of different things.
Manner tolerant(const Matching& matching)
{
    const double f = matching.fidelity;
    return {by(f, 0.4, 0.5, 0.8),
            by(f, 0.03, 0.06, 1),
            matching.unbalanced.value_or(by(f, 0.005, 0.008, 0.2)),
            {.curves = by(f, 0.1, 0.02, 0.002),
             .bends = by(f, 0.3, 0.015, 0.003),
             .mixing = by(f, 0.03, 0.005, 0.001),
             .steepest = by(f, 1.4, 1.65, 2.5),
             .flattest = by(f, 0.65, 0.5, 0.3),
             .leeway = by(f, 0.7, 1, 1.6)}};
}

/// For photos of the same thing, where every color has its counterpart.
Manner tight(const Matching& matching)
{
    return {
        1,
        1,
        matching.unbalanced.value_or(0.2),
        {.curves = 3e-4, .bends = 0.01, .mixing = 1e-3, .steepest = 3, .flattest = 0.3, .leeway = HUGE_VAL}};
}

Color colorAt(const double* position)
{
    return {static_cast<float>(position[0]), static_cast<float>(position[1]),
            static_cast<float>(position[2])};
}

Measure tempered(Measure palette, double temper)
{
    for (double& mass : palette.weights)
        mass = std::pow(mass, temper);
    const double total = palette.total();
    for (double& mass : palette.weights)
        mass /= total;
    return palette;
}

/// The mean and the variance of each channel, with a floor for flat photos.
struct Moments {
    explicit Moments(const Measure& palette)
    {
        for (Index k = 0; k < 3 * palette.size(); ++k)
            mean[k % 3] += palette.weights[k / 3] * palette.positions[k];
        for (Index k = 0; k < 3 * palette.size(); ++k)
            variance[k % 3] += palette.weights[k / 3] * std::pow(palette.positions[k] - mean[k % 3], 2);
    }

    std::array<double, 3> mean{};
    std::array<double, 3> variance{1e-3, 1e-3, 1e-3};
};

/// Colors drawn evenly by mass, in sRGB.
std::vector<Color> sampleOf(const Census& census)
{
    constexpr int count = 1500;
    std::vector<Color> sample;
    double mass = 0;
    for (const Swatch& bin : census.bins) {
        mass += bin.mass;
        while (double(sample.size()) + 0.5 < mass * count)
            sample.push_back(bin.color);
    }
    sample.resize(count, census.bins.back().color);
    return sample;
}

/// The quantiles of the colors along several directions of CIELAB, one after another.
std::vector<float> slicesOf(std::vector<Color> colors)
{
    // The axes of an icosahedron.
    constexpr float p = 0.5257F;
    constexpr float q = 0.8507F;
    constexpr std::array<Color, 6> directions{
        {{0, p, q}, {0, -p, q}, {p, q, 0}, {-p, q, 0}, {q, 0, p}, {q, 0, -p}}};
    for (Color& color : colors)
        color = fromRgb(Space::Lab, color);
    std::vector<float> slices;
    for (const Color& way : directions) {
        for (const Color& color : colors)
            slices.push_back(way[0] * color[0] + way[1] * color[1] + way[2] * color[2]);
        std::sort(slices.end() - std::ssize(colors), slices.end());
    }
    return slices;
}

/// What both fits work on. The map is in the photo's primaries, so that its gamut is the unit cube.
class Pair {
public:
    Pair(const Census& photo, const Census& reference, const Matching& matching)
        : rgb{photo.space.name, photo.space.toSrgb}, gamut(rgb), space(spaceOf(matching)),
          sample_(sampleOf(photo)), wanted_(slicesOf(sampleOf(reference)))
    {
        const Index size = colorsOf(matching);
        const std::array sizes{std::min(size, std::max<Index>(100, size / 3)), size};
        kernels::forEach(2, 1e7, [&](Index side) {
            (side == 0 ? sources : targets) = palettesOf(side == 0 ? photo : reference, space, sizes);
        });
        for (Color& color : sample_)
            color = gamut.fromSrgb(color);
    }

    [[nodiscard]] Color rgbAt(const double* position) const
    {
        return gamut.fromSrgb(toRgb(space, colorAt(position)));
    }

    /// The sliced Wasserstein distance that the map leaves between the two photos' colors.
    [[nodiscard]] double misfit(const Warp& warp) const
    {
        std::vector<Color> mapped = sample_;
        for (Color& color : mapped)
            color = gamut.toSrgb(clipped(warp(color)));
        const std::vector<float> ours = slicesOf(std::move(mapped));
        return std::transform_reduce(ours.begin(), ours.end(), wanted_.begin(), 0.0, std::plus(),
                                     [](float x, float y) { return std::abs(x - y); }) /
               double(ours.size());
    }

    /// How far the map changes hue and chroma, on average.
    [[nodiscard]] double recoloring(const Warp& warp) const
    {
        double sum = 0;
        for (const Color& color : sample_) {
            const Color from = fromRgb(Space::Lab, gamut.toSrgb(color));
            const Color to = fromRgb(Space::Lab, gamut.toSrgb(warp(color)));
            sum += std::hypot(to[1] - from[1], to[2] - from[2]);
        }
        return sum / double(sample_.size());
    }

    RgbSpace rgb;
    Gamut gamut;
    Space space;
    std::vector<Measure> sources; ///< the rough palette and the full one
    std::vector<Measure> targets;

private:
    std::vector<Color> sample_;
    std::vector<float> wanted_;
};

/// Takes turns between transport and regression.
class Fit {
public:
    /// It starts by matching the means and the spreads.
    Fit(const Pair& pair, const Manner& manner) : pair_(pair), manner_(manner)
    {
        const Measure source = tempered(pair.sources[0], manner.temper);
        const Moments from(source);
        const Moments to(tempered(pair.targets[0], manner.temper));
        for (Index k = 0; k < source.size(); ++k) {
            std::array<double, 3> goal{};
            for (int c = 0; c < 3; ++c)
                goal[c] = to.mean[c] + (source.position(k)[c] - from.mean[c]) *
                                           std::sqrt(to.variance[c] / from.variance[c]);
            wishes_.push_back({pair.rgbAt(source.position(k)), pair.rgbAt(goal.data()), source.weights[k]});
        }
        warp = fitWarp(wishes_, pair.gamut, restraint(), 1);
    }

    void advance(int round, const Options& options, const std::stop_token& stop)
    {
        const std::size_t level = round < roughRounds ? 0 : 1;
        problem = {.source = tempered(pair_.sources[level], manner_.temper),
                   .target = tempered(pair_.targets[level], manner_.temper),
                   .kind = Kind::Unbalanced,
                   .absolute = true};
        const double first = std::max(manner_.firstPenalty, manner_.lastPenalty);
        problem.sourcePenalty = problem.targetPenalty =
            first * std::pow(manner_.lastPenalty / first, round / (roundsPerFit - 1.0));
        std::vector<Color> colors;
        for (Index k = 0; k < problem.source.size(); ++k) {
            colors.push_back(pair_.rgbAt(problem.source.position(k)));
            const Color moved = fromRgb(pair_.space, pair_.gamut.toSrgb(warp(colors.back())));
            std::ranges::copy(moved, &problem.source.positions[3 * k]);
        }

        result = solve(problem, options, {}, stop);
        if (result.status == Status::Cancelled || result.plan.empty())
            return;
        std::vector<Wish> wishes = wishesOf(colors);
        if (std::ranges::none_of(wishes, [](const Wish& wish) { return wish.trust > 0; }))
            return;
        wishes_ = std::move(wishes);
        warp = fitWarp(wishes_, pair_.gamut, restraint(), round + 1 == roundsPerFit ? 5 : 2);
    }

    /// The map that has next to no bends.
    [[nodiscard]] Warp straightened() const
    {
        Restraint stiff = restraint();
        stiff.curves = stiff.bends = 100;
        stiff.steepest = 1.2;
        return fitWarp(wishes_, pair_.gamut, stiff, 3);
    }

    Problem problem;
    Result result;
    Warp warp;

private:
    /// Small moves correct a cast, under which nothing had its true color, so they get more leeway.
    [[nodiscard]] Restraint restraint() const
    {
        double total = 0;
        double moved = 0;
        for (const Wish& wish : wishes_) {
            const Color from = fromRgb(Space::Lab, pair_.gamut.toSrgb(wish.from));
            const Color to = fromRgb(Space::Lab, pair_.gamut.toSrgb(wish.to));
            total += wish.trust;
            moved += wish.trust * std::hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
        }
        Restraint loosened = manner_.restraint;
        loosened.castLeeway = std::pow(3, std::clamp((0.34 - moved / total) / 0.1, 0.0, 1.0));
        return loosened;
    }

    /// Each color wishes for the mean of its targets, and is trusted by the mass that it sent. One
    /// that has no counterpart sends little, and is carried along by its neighbors.
    [[nodiscard]] std::vector<Wish> wishesOf(const std::vector<Color>& colors) const
    {
        std::vector<Wish> wishes;
        std::array<double, 3> goal{};
        for (Index k = 0; k < std::ssize(colors); ++k) {
            const double sent = meanTarget(problem, result.plan, k, goal.data());
            wishes.push_back({colors[k], sent > 0 ? pair_.rgbAt(goal.data()) : colors[k],
                              std::min(sent, 2 * problem.source.weights[k])});
        }
        return wishes;
    }

    const Pair& pair_;
    Manner manner_;
    std::vector<Wish> wishes_;
};

} // namespace

Round fitNatural(const Census& photo, const Census& reference, const Matching& matching,
                 const Options& options, const std::function<void(const Round&)>& onRound,
                 const std::stop_token& stop)
{
    validate(matching);
    if (photo.bins.empty() || reference.bins.empty())
        throw InputError(std::string("no pixel of the ") + (photo.bins.empty() ? "photo" : "reference") +
                         " counts");
    const kernels::ThreadLimit threads(options.threads);
    const Pair pair(photo, reference, matching);
    const std::array manners{tolerant(matching), tight(matching)};
    std::array fits{Fit(pair, manners[0]), Fit(pair, manners[1])};
    const double share = std::min(1.0, 0.5 + matching.fidelity);
    double likeness = 0; // the tight fit's part in the answer

    const auto mixed = [&](const Warp& loose, const Warp& close) {
        return blended({}, blended(loose, close, likeness), share);
    };
    const auto roundOf = [&](const Fit& fit, double progress) {
        const Warp warp = mixed(fits[0].warp, fits[1].warp);
        const double steepest =
            std::lerp(manners[0].restraint.steepest, manners[1].restraint.steepest, likeness);
        return Round{fit.problem, fit.result, {matching, {}, {pair.rgb, warp, warp, steepest}}, progress};
    };

    Options remaining = options;
    Result* unfinished = nullptr;
    for (int step = 0; step < 2 * roundsPerFit && !unfinished; ++step) {
        const int round = step % roundsPerFit;
        Fit& fit = fits[step / roundsPerFit];
        fit.advance(round, remaining, stop);
        if (remaining.stop.seconds)
            *remaining.stop.seconds -= fit.result.last.seconds;
        const bool more = step + 1 < 2 * roundsPerFit;
        if (stop.stop_requested() || (more && remaining.stop.seconds.value_or(1) <= 0)) {
            unfinished = &fit.result;
            unfinished->status = stop.stop_requested() ? Status::Cancelled : Status::Limit;
            unfinished->reason = stop.stop_requested() ? "The fit was stopped before its end."
                                                       : "The time limit ended the fit early.";
            break;
        }
        if (&fit == &fits[1] && round >= 2) {
            // If a smooth map leaves almost nothing unexplained, the photos show the same thing.
            const double misfit = pair.misfit(fit.warp);
            likeness = std::clamp((0.007 - misfit) / 0.003, 0.0, 1.0);
            // Painting everything in the reference's one color leaves nothing either, but is no cast.
            const double mildness = std::clamp((0.42 - pair.recoloring(fit.warp)) / 0.1, 0.0, 1.0);
            likeness *= mildness;
            if (misfit > 0.012 || mildness == 0)
                break;
        }
        if (onRound)
            onRound(roundOf(fit, (step + 1.0) / (2 * roundsPerFit)));
    }

    Round last = roundOf(fits[likeness > 0.5 ? 1 : 0], 1);
    last.mapping.natural.straight =
        mixed(likeness < 1 ? fits[0].straightened() : Warp(), likeness > 0 ? fits[1].straightened() : Warp());
    if (unfinished) {
        last.result.status = unfinished->status;
        last.result.reason = unfinished->reason;
    }
    return last;
}

} // namespace otlab::color
