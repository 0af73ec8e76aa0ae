#include "io/images/cube_stages.h"

#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

using color::Color;

constexpr float videoBlack = 64.0F / 1023;
constexpr float videoSpan = 876.0F / 1023;

struct Place {
    int node;
    float share; ///< of the way to the next
};

Place placeOf(float value, const CubeStage& stage, int channel)
{
    const float along = (value - stage.low[channel]) / (stage.high[channel] - stage.low[channel]);
    const float at = std::clamp(along, 0.0F, 1.0F) * float(stage.size - 1);
    const int node = std::min(static_cast<int>(at), stage.size - 2);
    return {node, at - float(node)};
}

float shaped(float value, const CubeStage& shaper, int channel)
{
    const auto [node, share] = placeOf(value, shaper, channel);
    return std::lerp(shaper.nodes[node][channel], shaper.nodes[node + 1][channel], share);
}

/// Tetrahedral, so that grays depend on the gray nodes alone.
Color lookedUp(const std::array<Place, 3>& places, const CubeStage& cube)
{
    const std::array strides{1, cube.size, cube.size * cube.size};
    std::array axes{0, 1, 2};
    std::ranges::sort(axes, std::greater(), [&](int axis) { return places[axis].share; });
    int at = places[0].node + places[1].node * strides[1] + places[2].node * strides[2];
    Color result = cube.nodes[at];
    for (const int axis : axes) {
        for (int c = 0; c < 3; ++c)
            result[c] += places[axis].share * (cube.nodes[at + strides[axis]][c] - cube.nodes[at][c]);
        at += strides[axis];
    }
    return result;
}

bool isOnUnitRange(const CubeStage& stage)
{
    return stage.low == Color{0, 0, 0} && stage.high == Color{1, 1, 1};
}

int sideFor(const CubeStages& stages)
{
    constexpr int fine = 129; // a shaper is often steep near black
    constexpr int usual = 65;
    const auto& [shaper, cube, takesVideoRange, givesVideoRange] = stages;
    if (cube.size == 0)
        return isOnUnitRange(shaper) && !takesVideoRange ? std::min(shaper.size, fine) : fine;
    return std::max(cube.size, shaper.size > 0 ? fine : usual);
}

} // namespace

color::Table tableOf(CubeStages stages)
{
    auto& [shaper, cube, takesVideoRange, givesVideoRange] = stages;
    color::Table table;
    if (shaper.size == 0 && isOnUnitRange(cube) && !takesVideoRange) {
        table.side = cube.size;
        table.nodes = std::move(cube.nodes);
    } else {
        const int side = table.side = sideFor(stages);
        std::vector<Color> ramp(side);
        for (int k = 0; k < side; ++k) {
            const float value = float(k) / float(side - 1);
            const float input = takesVideoRange ? videoBlack + videoSpan * value : value;
            for (int c = 0; c < 3; ++c)
                ramp[k][c] = shaper.size > 0 ? shaped(input, shaper, c) : input;
        }
        table.nodes.resize(std::size_t(side) * side * side);
        for (int k = 0; Color& node : table.nodes) {
            node = {ramp[k % side][0], ramp[k / side % side][1], ramp[k / side / side][2]};
            if (cube.size > 0)
                node = lookedUp(
                    {placeOf(node[0], cube, 0), placeOf(node[1], cube, 1), placeOf(node[2], cube, 2)}, cube);
            ++k;
        }
    }
    if (givesVideoRange) {
        for (Color& node : table.nodes)
            for (float& value : node)
                value = (value - videoBlack) / videoSpan;
    }
    return table;
}

} // namespace otlab::io
