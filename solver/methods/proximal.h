#pragma once

#include "methods/method.h"
#include "methods/parameter_builders.h"

/// What the proximal methods share, whichever distance they use.
namespace otlab {

inline constexpr auto yangToh = "Yang and Toh, Bregman proximal point algorithm revisited";
inline constexpr auto solodovSvaiter = "Solodov and Svaiter, as run by Yang and Toh";

namespace parameter {
ParameterInfo sigma(double fallback);
/// Those that Tolerances and scheduleOf read.
List tolerances(double upsilon, double p);
List schedules();
} // namespace parameter

/// The weight of the proximal term at outer step k.
using Schedule = std::function<double(Index k)>;

Schedule constant(double gamma);
/// From the first step's weight, "schedule" and "rho".
Schedule scheduleOf(const std::string& weight, const Settings& settings);

/// tol_k = max(upsilon / (k + 1)^p, 1e-10)
struct Tolerances {
    static constexpr double least = 1e-10;

    explicit Tolerances(const Settings& settings)
        : upsilon(settings.number("upsilon")), p(settings.number("p"))
    {
    }

    [[nodiscard]] double at(Index k) const { return std::max(upsilon / std::pow(double(k + 1), p), least); }

    double upsilon;
    double p;
};

/// The weights of Nesterov's estimate sequence. Each step's center is theta Z + (1 - theta) X, and
/// Z then repeats that step `gain` times over, in mirror space.
class Inertia {
public:
    struct Weights {
        double theta;
        double gain;
    };

    /// tau doubles whenever tau theta^t falls below `least`.
    Inertia(double t, double tau, double least) : t_(t), tau_(tau), least_(least) {}

    /// theta solves tau theta^(1+t) = ratio c (1 - theta), where ratio is the first gamma over this one.
    Weights next(double ratio);

private:
    double t_;
    double tau_;
    double least_;
    double c_ = 1;
};

} // namespace otlab
