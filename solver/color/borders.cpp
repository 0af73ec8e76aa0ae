#include "color/borders.h"

#include <algorithm>
#include <opencv2/core.hpp>
#include <ranges>
#include <span>

// A border is a flat color that takes up a whole side, around a picture that is a rectangle with
// sharp edges. A blank sky is flat too, but it ends in a skyline, or fades, or has no twin below.
namespace otlab::color {

namespace {

using Rgb = cv::Vec3i;

/// In 8-bit levels: the noise of a flat area, and JPEG's ringing beside the picture.
constexpr int noise = 6;
constexpr int ringing = 20;

class Reader {
public:
    explicit Reader(const Pixels& pixels)
        : size(static_cast<int>(pixels.width), static_cast<int>(pixels.height)), pixels_(pixels)
    {
    }

    Rgb operator()(cv::Point at) const
    {
        const auto* row = static_cast<const std::uint8_t*>(pixels_.data) + at.y * pixels_.bytesPerLine;
        if (pixels_.format == Pixels::Format::Bgra8) {
            const std::uint8_t* pixel = row + Index{4} * at.x;
            return {pixel[2], pixel[1], pixel[0]};
        }
        const auto* pixel = reinterpret_cast<const std::uint16_t*>(row) + Index{4} * at.x;
        return {pixel[0] >> 8, pixel[1] >> 8, pixel[2] >> 8};
    }

    [[nodiscard]] int distance(cv::Point at, const Rgb& ground) const
    {
        const Rgb step = (*this)(at)-ground;
        // JPEG smears color much farther than lightness.
        const int lightness = std::abs(3 * step[0] + 6 * step[1] + step[2]) / 10;
        return std::max({lightness, std::abs(step[0]) / 3, std::abs(step[1]) / 3, std::abs(step[2]) / 3});
    }

    cv::Size size;

private:
    const Pixels& pixels_;
};

/// One side of the image, seen from outside.
struct Side {
    [[nodiscard]] cv::Point at(int position, int depth) const
    {
        return origin + position * along + depth * inward;
    }

    cv::Point origin;
    cv::Point along;
    cv::Point inward;
    int length;
    int reach;
};

constexpr int rayCount = 96;

int rayPosition(const Side& side, int ray)
{
    return static_cast<int>((ray + 0.5) * side.length / rayCount);
}

/// The color of the side's outermost line, if it has just one.
std::optional<Rgb> groundOf(const Reader& image, const Side& side)
{
    Rgb sum;
    for (int ray = 0; ray < rayCount; ++ray)
        sum += image(side.at(rayPosition(side, ray), 0));
    const Rgb ground = sum / rayCount;
    int strays = 0;
    for (int ray = 0; ray < rayCount; ++ray)
        strays += image.distance(side.at(rayPosition(side, ray), 0), ground) > noise ? 1 : 0;
    return strays <= rayCount / 16 ? std::optional(ground) : std::nullopt;
}

/// Where the picture begins, as a depth that is linear in the position along a side.
struct Edge {
    [[nodiscard]] double depthAt(double position) const { return depth + slope * position; }

    double depth = 0;
    double slope = 0;
    int support = 0;
};

/// Where rays from the side leave the ground, as positions and depths.
struct Hits {
    std::vector<cv::Point> all;
    std::vector<cv::Point> sharp;
};

Hits hitsOf(const Reader& image, const Side& side, const Rgb& ground)
{
    Hits hits;
    for (int ray = 0; ray < rayCount; ++ray) {
        const int position = rayPosition(side, ray);
        const auto distance = [&](int depth) {
            return image.distance(side.at(position, std::min(depth, side.reach - 1)), ground);
        };
        int start = 0;
        while (start < side.reach && distance(start) <= noise)
            ++start;
        if (start == side.reach)
            continue;
        // Ringing begins up to a JPEG block before the edge, which is the first large step.
        int largest = 0;
        for (int depth = start; depth < start + 10; ++depth)
            largest = std::max(largest, distance(depth));
        int depth = start;
        while (2 * distance(depth) < std::min(largest, 4 * ringing))
            ++depth;
        hits.all.emplace_back(position, depth);
        if (depth > 0 &&
            distance(depth + 1) - distance(std::max(0, depth - 3)) > std::max(noise, largest / 3))
            hits.sharp.emplace_back(position, depth);
    }
    return hits;
}

/// The straight line that most rays end on, if next to none ends before it.
std::optional<Edge> edgeOf(const Hits& hits, const Side& side)
{
    const double slack = 1 + side.length / 1500.0;
    Edge best;
    const auto consider = [&](cv::Point through, double slope, int handicap) {
        Edge edge{through.y - slope * through.x, slope, -handicap};
        for (const cv::Point hit : hits.sharp)
            edge.support += std::abs(hit.y - edge.depthAt(hit.x)) <= slack ? 1 : 0;
        if (edge.support > best.support && std::abs(slope) < 0.6)
            best = edge;
    };
    std::vector<cv::Point> byDepth = hits.sharp;
    std::ranges::sort(byDepth, {}, &cv::Point::y);
    for (const cv::Point hit : byDepth) {
        // Of level lines, that on which rays end exactly is the right one.
        if (3 * std::ranges::count(byDepth, hit.y, &cv::Point::y) >= std::ssize(byDepth))
            consider(hit, 0, 0);
    }
    for (std::size_t k = 0; k < hits.sharp.size(); ++k) {
        for (std::size_t other = k + 8; other < hits.sharp.size(); other += 8) {
            const cv::Point step = hits.sharp[other] - hits.sharp[k];
            consider(hits.sharp[k], double(step.y) / step.x, 3);
        }
    }
    const auto early = std::ranges::count_if(
        hits.all, [&](cv::Point hit) { return hit.y < best.depthAt(hit.x) - 2 * slack - 8; });
    if (best.support < std::max<Index>(rayCount / 8, std::ssize(hits.all) / 3) || early > rayCount / 32)
        return std::nullopt;
    return best;
}

struct Border {
    Side side;
    Rgb ground;
    Edge edge;
};

std::optional<Border> borderOf(const Reader& image, const Side& side)
{
    const std::optional<Rgb> ground = groundOf(image, side);
    const std::optional<Edge> edge = ground ? edgeOf(hitsOf(image, side, *ground), side) : std::nullopt;
    return edge ? std::optional(Border{side, *ground, *edge}) : std::nullopt;
}

/// Clears the pixels of a row that lie before the edge.
void clear(const Border& border, int y, std::span<std::uint8_t> row)
{
    const auto outside = [&](int x) {
        const cv::Point offset = cv::Point(x, y) - border.side.origin;
        return offset.dot(border.side.inward) < border.edge.depthAt(offset.dot(border.side.along)) - 0.5;
    };
    const bool first = outside(0);
    const auto columns = std::views::iota(0, static_cast<int>(row.size()));
    const auto change =
        std::ranges::partition_point(columns, [&](int x) { return outside(x) == first; }) - columns.begin();
    std::ranges::fill(first ? row.first(change) : row.subspan(change), 0);
}

} // namespace

std::vector<std::uint8_t> pictureMask(const Pixels& pixels)
{
    const Reader image(pixels);
    const auto [width, height] = image.size;
    if (std::min(width, height) < 16)
        return {};
    const std::array<std::array<Side, 2>, 2> opposites{
        {{{{{0, 0}, {1, 0}, {0, 1}, width, height}, {{0, height - 1}, {1, 0}, {0, -1}, width, height}}},
         {{{{0, 0}, {0, 1}, {1, 0}, height, width}, {{width - 1, 0}, {0, 1}, {-1, 0}, height, width}}}}};

    std::vector<Border> borders;
    for (const auto& [near, far] : opposites) {
        const std::optional<Border> one = borderOf(image, near);
        const std::optional<Border> other = one ? borderOf(image, far) : std::nullopt;
        if (!other || cv::norm(one->ground - other->ground, cv::NORM_INF) > 2 * noise)
            continue;
        const double middle = near.length / 2.0;
        const double between = near.reach - one->edge.depthAt(middle) - other->edge.depthAt(middle);
        if (std::abs(one->edge.slope + other->edge.slope) < 0.04 && between > near.reach / 8.0)
            borders.insert(borders.end(), {*one, *other});
    }
    if (borders.empty())
        return {};

    std::vector<std::uint8_t> mask(std::size_t(width) * height, 255);
    for (int y = 0; y < height; ++y) {
        for (const Border& border : borders)
            clear(border, y, std::span(mask).subspan(std::size_t(y) * width, width));
    }
    return mask;
}

} // namespace otlab::color
