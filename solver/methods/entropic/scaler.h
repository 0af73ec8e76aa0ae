#pragma once

#include "methods/entropic/scaling_pass.h"
#include "plan/gibbs.h"

namespace otlab {

class Scaler;

/// An inner iterate that may or may not be good enough.
struct Trial {
    const Instance& instance;
    const Gibbs& plan;
    const Vector& rowSums;
    const Vector& f;
    Scaler& scaler;
    Meter& meter;
};

/// When the inner loop ends: once the test passes, or without one after a number of updates.
struct Acceptance {
    Index updates = 1;
    std::function<bool(const Trial&)> test;
};

/// The inner solver of the entropic methods. Given G = S * exp(-C/gamma) for a center S, it repeats
///     u = (a / G v)^(l1 / (l1 + gamma)),   v = (b / G'u)^(l2 / (l2 + gamma)),
/// where both powers are 1 for a balanced problem. The potentials are f = gamma log u and
/// g = gamma log v; g carries over from one solve to the next.
class Scaler {
public:
    explicit Scaler(const Instance& instance);

    /// diag(u) G diag(v)
    Gibbs solve(const Gibbs& kernel, double gamma, const Acceptance& acceptance, Meter& meter);

    /// The logarithms of a plan's row sums and of its column sums.
    std::pair<Vector, Vector> logMarginals(const Gibbs& plan, Meter& meter);

    void startFrom(const WarmStart& start) { g_ = start.g; }

    /// To (f + t, g - t), which changes no plan.
    void shiftPotentials(double t)
    {
        f_ += t;
        g_ -= t;
    }

    [[nodiscard]] const Vector& f() const { return f_; }
    [[nodiscard]] const Vector& g() const { return g_; }
    /// The share of the mass that the last column update moved.
    [[nodiscard]] double movement() const;

private:
    const Instance& instance_;
    Vector logA_;
    Vector logB_;
    ScalingPass pass_;
    Vector f_;
    Vector g_;
    Vector logColMasses_;
    Vector lastChange_;
};

} // namespace otlab
