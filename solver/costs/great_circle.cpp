#include "costs/ground_cost.h"
#include "otlab/internal/geography.h"

#include <numbers>

namespace otlab {

namespace {

constexpr double radiansPerDegree = std::numbers::pi / 180;

/// 1 for a latitude's name, -1 for a longitude's, and 0 for any other.
int leaningOf(std::string name)
{
    std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
    const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
    return (has("lat") || has("breit") ? 1 : 0) - (has("lon") || has("lng") || has("ngengrad") ? 1 : 0);
}

class GreatCircle final : public FormulaCost {
public:
    explicit GreatCircle(double power) : FormulaCost({.power = power, .radius = earthRadius}) {}

    void validate(const Measure& measure) const override
    {
        const std::string title = measure.name.empty() ? "" : measure.name + ": ";
        if (measure.dimension != 2 || measure.layout == Measure::Layout::Grid)
            throw InputError(
                title +
                "the great-circle cost needs places with two coordinates, a latitude and a longitude");
        for (Index i = 0; i < measure.size(); ++i) {
            const auto [latitude, longitude] = Place::of(measure, i);
            const bool isLatitude = std::abs(latitude) > 90;
            if (isLatitude || std::abs(longitude) > 360)
                throw InputError(
                    title + (isLatitude ? "the latitude of " : "the longitude of ") +
                    (measure.labels.empty() ? "point " + std::to_string(i + 1) : measure.labels[i]) + " is " +
                    (isLatitude
                         ? toText(latitude) +
                               "; it must be from -90 to 90 degrees. Unless their names say otherwise, the latitude comes before the longitude"
                         : toText(longitude) + "; it must be from -360 to 360 degrees"));
        }
    }

    [[nodiscard]] Index dimensionFor(const Measure& /*measure*/) const override { return 3; }

    void place(const Measure& measure, Index i, double* out) const override
    {
        std::ranges::copy(Place::of(measure, i).unitVector(), out);
    }

    [[nodiscard]] std::string unit() const override { return "km"; }
};

} // namespace

Index latitudeAxis(const Measure& measure)
{
    return measure.axes.size() == 2 && leaningOf(measure.axes[1]) > leaningOf(measure.axes[0]) ? 1 : 0;
}

Place Place::of(const Measure& measure, Index i)
{
    const Index axis = latitudeAxis(measure);
    return {measure.position(i)[axis], measure.position(i)[1 - axis]};
}

Place Place::toward(const std::array<double, 3>& vector)
{
    const auto [x, y, z] = vector;
    return {std::atan2(z, std::hypot(x, y)) / radiansPerDegree, std::atan2(y, x) / radiansPerDegree};
}

std::array<double, 3> Place::unitVector() const
{
    const double ring = std::cos(latitude * radiansPerDegree);
    const double angle = std::remainder(longitude, 360) * radiansPerDegree;
    return {ring * std::cos(angle), ring * std::sin(angle), std::sin(latitude * radiansPerDegree)};
}

CostEntry greatCircleCost()
{
    return {{"greatcircle",
             "Kilometers on the Earth",
             "The great-circle distance between latitudes and longitudes, in degrees.",
             {powerParameter()}},
            [](const Parameters& parameters) {
                return std::make_shared<GreatCircle>(std::get<double>(parameters.at("power")));
            }};
}

} // namespace otlab
