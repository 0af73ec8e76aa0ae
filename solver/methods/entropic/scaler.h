#pragma once

#include "methods/entropic/scaling_pass.h"
#include "plan/gibbs.h"

namespace otlab {

/// An inner iterate that may or may not be good enough.
struct Trial {
    const Instance& instance;
    const SummedPlan& x;
    const Vector& f;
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

    /// For the plan that solve() has just returned.
    SummedPlan sumRows(const Gibbs& plan, Meter& meter);

    /// Takes the start's potentials, made to fit this problem, if they prove more than zeros do.
    bool startFrom(const WarmStart& start);

    /// To (f + t, g - t), which changes no plan.
    void shiftPotentials(double t)
    {
        f_ += t;
        g_ -= t;
    }

    /// From now on, kernels are made from C - f - g in place of C. That changes no plan and no potential.
    void reduceCost(const Vector& f, const Vector& g);

    [[nodiscard]] Vector f() const { return f_ + fTaken_; }
    [[nodiscard]] Vector g() const { return g_ + gTaken_; }
    /// Over the last solves. Where each is rough, f swings about the optimum, and this proves more.
    [[nodiscard]] const Vector& meanF() const { return meanF_; }
    /// The share of the mass that the last column update moved.
    [[nodiscard]] double movement() const;

private:
    const Instance& instance_;
    Vector logA_;
    Vector logB_;
    ScalingPass pass_;
    Vector f_;
    Vector g_;
    Vector fTaken_;
    Vector gTaken_;
    Vector meanF_;
    double solves_ = 0;
    Vector logColMasses_;
    Vector lastChange_;
    Vector acceptedLogSums_; ///< of the rows, if a test has ended the last solve
};

} // namespace otlab
