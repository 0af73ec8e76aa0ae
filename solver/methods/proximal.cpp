#include "methods/proximal.h"

namespace otlab {

Schedule constant(double gamma)
{
    return [gamma](Index /*k*/) { return gamma; };
}

Schedule gammaSchedule(const Settings& settings)
{
    const double gamma = settings.weight("gamma");
    if (settings.choice("schedule") == "harmonic")
        return [gamma](Index k) { return gamma / double(1 + k); };
    if (settings.choice("schedule") == "constant")
        return constant(gamma);
    // Below the floor, C / gamma has no digits left for the plan.
    return [gamma, rho = settings.number("rho")](Index k) {
        return gamma * std::max(std::pow(rho, double(k)), 1e-10);
    };
}

Inertia::Weights Inertia::next(double ratio)
{
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 80; ++halving) {
        const double middle = (low + high) / 2;
        (tau_ * std::pow(middle, 1 + t_) < ratio * c_ * (1 - middle) ? low : high) = middle;
    }
    const double stride = tau_ * std::pow(low, t_);
    c_ *= 1 - low;
    tau_ *= stride < least_ ? 2 : 1;
    return {low, 1 / stride};
}

} // namespace otlab
