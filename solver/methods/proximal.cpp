#include "methods/proximal.h"

namespace otlab {

namespace parameter {

ParameterInfo sigma(double fallback)
{
    return real("sigma", "σ", fallback, 0, 1, "The error allowed in a step, relative to its length.");
}

List tolerances(double upsilon, double p)
{
    return {
        real("upsilon", "Υ", upsilon, 0, HUGE_VAL, "Step k is solved to within upsilon/(k+1)^p."),
        real(
            "p", "", p, 0, 100,
            "How fast that tolerance falls. Convergence needs p above 1, and the rates above 2 (3 for V-iPPA).")};
}

List schedules()
{
    return {choice("schedule", {"constant", "harmonic", "geometric"},
                   "The step weight stays, is divided by 1+k, or is multiplied by rho^k."),
            real("rho", "ρ", 0.9, 0, 1, "The ratio of the geometric schedule.")};
}

} // namespace parameter

Schedule constant(double gamma)
{
    return [gamma](Index /*k*/) { return gamma; };
}

Schedule scheduleOf(const std::string& weight, const Settings& settings)
{
    const double gamma = settings.weight(weight);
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
