#include "color/census.h"

#include "color/gamut.h"
#include "kernels/parallel.h"

#include <algorithm>
#include <cmath>

namespace otlab::color {

namespace {

constexpr std::size_t cellCount = std::size_t{1} << 18;

struct Cell {
    std::uint32_t key = 0;
    std::uint64_t weight = 0;
    std::array<std::uint64_t, 3> sums{};
};

/// Photos fill few of the cells, so those are kept in a list of their own.
struct Tally {
    Cell& cell(std::uint32_t key)
    {
        std::uint32_t& slot = slots[key];
        if (slot == 0) {
            cells.push_back({key});
            slot = static_cast<std::uint32_t>(cells.size());
        }
        return cells[slot - 1];
    }

    Tally& operator+=(const Tally& other)
    {
        for (const Cell& theirs : other.cells) {
            Cell& ours = cell(theirs.key);
            ours.weight += theirs.weight;
            for (int c = 0; c < 3; ++c)
                ours.sums[c] += theirs.sums[c];
        }
        for (std::size_t k = 0; k < levels.size(); ++k)
            levels[k] += other.levels[k];
        return *this;
    }

    std::vector<std::uint32_t> slots;
    std::vector<Cell> cells;
    std::array<std::uint64_t, std::size_t{3} * 256> levels{};
};

template <class Channel>
Tally tallyRows(const Pixels& pixels, kernels::Part rows)
{
    constexpr int toByte = 8 * (sizeof(Channel) - 1);
    constexpr int red = sizeof(Channel) == 1 ? 2 : 0;
    Tally tally{std::vector<std::uint32_t>(cellCount)};
    for (Index y = rows.begin; y < rows.end; ++y) {
        const auto* pixel =
            reinterpret_cast<const Channel*>(static_cast<const char*>(pixels.data) + y * pixels.bytesPerLine);
        const std::uint8_t* mask = pixels.mask ? pixels.mask + y * pixels.maskBytesPerLine : nullptr;
        for (Index x = 0; x < pixels.width; ++x, pixel += 4) {
            const std::uint64_t weight = std::uint64_t(pixel[3] >> toByte) * (mask ? mask[x] : 1);
            if (weight == 0)
                continue;
            const std::uint32_t r = pixel[red];
            const std::uint32_t g = pixel[1];
            const std::uint32_t b = pixel[2 - red];
            Cell& cell = tally.cell(r >> (toByte + 2) << 12 | g >> (toByte + 2) << 6 | b >> (toByte + 2));
            cell.weight += weight;
            cell.sums[0] += weight * r;
            cell.sums[1] += weight * g;
            cell.sums[2] += weight * b;
            tally.levels[r >> toByte] += weight;
            tally.levels[256 + (g >> toByte)] += weight;
            tally.levels[512 + (b >> toByte)] += weight;
        }
    }
    return tally;
}

void convertToSrgb(Census& census)
{
    const Gamut gamut(census.space);
    census.levels = {};
    for (Swatch& bin : census.bins) {
        bin.color = gamut.toSrgb(bin.color);
        for (int c = 0; c < 3; ++c) {
            // A cell is four levels wide, and a histogram with gaps would make a jagged curve.
            for (const float offset : {-1.5F, -0.5F, 0.5F, 1.5F})
                census.levels[c][std::lround(std::clamp(255 * bin.color[c] + offset, 0.0F, 255.0F))] +=
                    bin.mass / 4;
        }
    }
}

} // namespace

Census censusOf(const Pixels& pixels, const RgbSpace& space)
{
    const bool deep = pixels.format == Pixels::Format::Rgba16;
    Tally tally =
        kernels::sumParts(pixels.height, double(pixels.width * pixels.height) / 8, [&](kernels::Part rows) {
            return deep ? tallyRows<std::uint16_t>(pixels, rows) : tallyRows<std::uint8_t>(pixels, rows);
        });
    std::ranges::sort(tally.cells, {}, &Cell::key);

    double total = 0;
    for (const Cell& cell : tally.cells)
        total += double(cell.weight);
    Census census{.space = space};
    for (const Cell& cell : tally.cells) {
        const double unit = double(cell.weight) * (deep ? 65535 : 255);
        const auto mean = [&](int c) { return static_cast<float>(double(cell.sums[c]) / unit); };
        census.bins.push_back({{mean(0), mean(1), mean(2)}, double(cell.weight) / total});
    }
    for (std::size_t k = 0; k < tally.levels.size() && total > 0; ++k)
        census.levels[k / 256][k % 256] = double(tally.levels[k]) / total;
    if (!sameColors(space, {}))
        convertToSrgb(census);
    return census;
}

Census blended(const Census& first, const Census& second, double share)
{
    Census both{.space = first.bins.empty() ? second.space : first.space};
    for (const auto& [census, factor] : {std::pair(&first, 1 - share), std::pair(&second, share)}) {
        for (const Swatch& bin : census->bins)
            both.bins.push_back({bin.color, factor * bin.mass});
        for (std::size_t k = 0; k < std::size_t{3} * 256; ++k)
            both.levels[k / 256][k % 256] += factor * census->levels[k / 256][k % 256];
    }
    return both;
}

} // namespace otlab::color
