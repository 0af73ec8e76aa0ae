#include "color/palette.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <queue>
#include <span>

namespace otlab::color {

namespace {

struct Cluster {
    explicit Cluster(std::span<Swatch> swatches) : members(swatches)
    {
        for (const Swatch& swatch : members) {
            mass += swatch.mass;
            mean += swatch.mass * vectorOf(swatch);
        }
        mean /= mass;
        for (const Swatch& swatch : members) {
            const cv::Vec3d offset = vectorOf(swatch) - mean;
            scatter += (swatch.mass * offset) * offset.t();
        }
        error = members.size() > 1 ? cv::trace(scatter) : 0;
    }

    static cv::Vec3d vectorOf(const Swatch& swatch)
    {
        return {swatch.color[0], swatch.color[1], swatch.color[2]};
    }
    bool operator<(const Cluster& other) const { return error < other.error; }

    /// Cuts through the mean, across the principal axis.
    [[nodiscard]] std::size_t split() const
    {
        cv::Vec3d spreads;
        cv::Matx33d axes;
        cv::eigen(scatter * (1 / error), spreads, axes);
        const cv::Vec3d axis(axes.val);
        const auto above = std::ranges::partition(
            members, [&](const Swatch& swatch) { return (vectorOf(swatch) - mean).dot(axis) < 0; });
        return std::clamp<std::size_t>(members.size() - above.size(), 1, members.size() - 1);
    }

    std::span<Swatch> members;
    double mass = 0;
    cv::Vec3d mean;
    cv::Matx33d scatter;
    double error = 0;
};

Measure measureOf(std::priority_queue<Cluster> clusters)
{
    std::vector<double> colors;
    std::vector<double> masses;
    for (; !clusters.empty(); clusters.pop()) {
        colors.insert(colors.end(), clusters.top().mean.val, clusters.top().mean.val + 3);
        masses.push_back(clusters.top().mass);
    }
    return Measure::points(std::move(colors), 3, std::move(masses));
}

} // namespace

// cv::kmeans takes no weights and starts at random. Splitting the worst cluster again and again
// does take them, repeats exactly, and needs milliseconds.
std::vector<Measure> palettesOf(const Census& census, Space space, std::span<const Index> sizes)
{
    std::vector<Swatch> swatches = census.bins;
    for (Swatch& swatch : swatches)
        swatch.color = fromRgb(space, swatch.color);

    std::priority_queue<Cluster> clusters;
    clusters.emplace(swatches);
    std::vector<Measure> palettes;
    for (const Index size : sizes) {
        while (std::ssize(clusters) < size && clusters.top().error > 0) {
            const Cluster worst = clusters.top();
            clusters.pop();
            const std::size_t cut = worst.split();
            clusters.emplace(worst.members.first(cut));
            clusters.emplace(worst.members.subspan(cut));
        }
        palettes.push_back(measureOf(clusters));
    }
    return palettes;
}

Measure paletteOf(const Census& census, Space space, Index size)
{
    return palettesOf(census, space, {&size, 1}).front();
}

Measure channelOf(const Census& census, Space space, int channel)
{
    const double reach = space == Space::Lab ? 1.1 : 0.35; // of the opponent axes, within sRGB
    const bool opponent = space != Space::Rgb && channel > 0;
    const double low = opponent ? -reach : 0;
    const double step = (opponent ? 2 * reach : 1) / 255;

    std::vector<double> positions(256);
    for (std::size_t k = 0; k < positions.size(); ++k)
        positions[k] = low + step * double(k);
    if (space == Space::Rgb)
        return Measure::histogram({census.levels[channel].begin(), census.levels[channel].end()}, positions);

    std::vector<double> masses(256);
    for (const Swatch& bin : census.bins) {
        const double at = std::clamp((fromRgb(space, bin.color)[channel] - low) / step, 0.0, 254.999);
        const auto below = static_cast<std::size_t>(at);
        masses[below] += bin.mass * (double(below) + 1 - at);
        masses[below + 1] += bin.mass * (at - double(below));
    }
    return Measure::histogram(std::move(masses), std::move(positions));
}

} // namespace otlab::color
