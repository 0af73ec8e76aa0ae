#include "core/inputs/glyphs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

namespace otlab {

namespace {

using Point = std::complex<double>;
constexpr Index side = 10;

/// Each is one stroke through the keys of a telephone, where 1 is top left and 9 is bottom right.
constexpr std::array<std::string_view, 10> strokes{"13971",  "28",     "136479", "1365697", "14639",
                                                   "314697", "317964", "138",    "4139746", "641397"};

double distanceToSegment(Point at, Point from, Point to)
{
    const double along = std::clamp(((at - from) / (to - from)).real(), 0.0, 1.0);
    return std::abs(at - from - along * (to - from));
}

} // namespace

Measure digitGlyphs(Index count, std::mt19937_64& random)
{
    std::normal_distribution<double> normal;
    std::vector<double> pixels;
    for (Index k = 0; k < count; ++k) {
        const double slant = 0.5 * normal(random);
        std::array<Point, 9> keys;
        for (int key = 0; key < 9; ++key) {
            const int row = key / 3 - 1;
            const double x = 4.5 + 2 * (key % 3 - 1) - slant * row + 0.2 * normal(random);
            keys[key] = {x, 4.5 + 3.2 * row + 0.2 * normal(random)};
        }
        const std::string_view stroke = strokes[k % strokes.size()];
        for (Index pixel = 0; pixel < side * side; ++pixel) {
            const Index row = pixel / side;
            double nearest = HUGE_VAL;
            for (std::size_t t = 1; t < stroke.size(); ++t)
                nearest =
                    std::min(nearest, distanceToSegment({double(pixel % side), double(row)},
                                                        keys[stroke[t - 1] - '1'], keys[stroke[t] - '1']));
            pixels.push_back(std::clamp(1.3 - nearest, 0.0, 1.0));
        }
    }
    return Measure::points(std::move(pixels), side * side);
}

} // namespace otlab
