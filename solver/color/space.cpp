#include "color/space.h"

#include "color/gamut.h"
#include "problem/names.h"

#include <cmath>
#include <opencv2/core.hpp>

// OpenCV has no Oklab, and its Lab conversion spends longer on tables at first use than a whole
// transfer takes. Both spaces are a matrix, a cube root and a matrix.
namespace otlab::color {

namespace {

constexpr Names<Space, 3> spaceNames{{"rgb", "lab", "oklab"}};

struct Opponent {
    Opponent(const cv::Matx33f& cones, const cv::Matx33f& axes, float knee)
        : toCones(cones), fromCones(cones.inv()), toAxes(axes), fromAxes(axes.inv()), toe(knee)
    {
    }

    /// The cube root, continued below `toe` by its tangent, and moved to pass through 0.
    [[nodiscard]] float compress(float x) const
    {
        return x > toe * toe * toe || toe == 0 ? std::cbrt(x) - 2 * toe / 3 : x / (3 * toe * toe);
    }

    [[nodiscard]] float expand(float y) const
    {
        const float root = y + 2 * toe / 3;
        return root > toe || toe == 0 ? root * root * root : 3 * toe * toe * y;
    }

    cv::Matx33f toCones;
    cv::Matx33f fromCones;
    cv::Matx33f toAxes;
    cv::Matx33f fromAxes;
    float toe;
};

const Opponent& opponent(Space space)
{
    // clang-format off
    static const Opponent lab({0.433953F, 0.376219F, 0.189828F,   // XYZ over the D65 white
                               0.212671F, 0.715160F, 0.072169F,
                               0.017758F, 0.109477F, 0.872765F},
                              {0, 1.16F, 0,   5, -5, 0,   0, 2, -2}, 6.0F / 29);
    static const Opponent oklab({0.4122215F, 0.5363325F, 0.0514460F,
                                 0.2119035F, 0.6806995F, 0.1073970F,
                                 0.0883025F, 0.2817188F, 0.6299787F},
                                {0.2104543F,  0.7936178F, -0.0040720F,
                                 1.9779985F, -2.4285922F,  0.4505937F,
                                 0.0259040F,  0.7827718F, -0.8086758F}, 0);
    // clang-format on
    return space == Space::Lab ? lab : oklab;
}

cv::Vec3f linear(Color rgb)
{
    for (float& x : rgb)
        x = srgbToLight(x);
    return cv::Vec3f(rgb.data());
}

Color encoded(const cv::Vec3f& light)
{
    return {srgbFromLight(light[0]), srgbFromLight(light[1]), srgbFromLight(light[2])};
}

} // namespace

std::string_view name(Space space)
{
    return spaceNames.of(space);
}

std::optional<Space> spaceNamed(std::string_view text)
{
    return spaceNames.find(text);
}

Color fromRgb(Space space, Color rgb)
{
    if (space == Space::Rgb)
        return rgb;
    const Opponent& model = opponent(space);
    const cv::Vec3f cones = model.toCones * linear(rgb);
    const cv::Vec3f axes = model.toAxes * cv::Vec3f(model.compress(cones[0]), model.compress(cones[1]),
                                                    model.compress(cones[2]));
    return {axes[0], axes[1], axes[2]};
}

Color toRgb(Space space, Color color)
{
    if (space == Space::Rgb)
        return color;
    const Opponent& model = opponent(space);
    const cv::Vec3f roots = model.fromAxes * cv::Vec3f(color.data());
    return encoded(model.fromCones *
                   cv::Vec3f(model.expand(roots[0]), model.expand(roots[1]), model.expand(roots[2])));
}

} // namespace otlab::color
