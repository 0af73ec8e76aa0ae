#pragma once

#include "methods/method.h"

namespace otlab {

/// Minimizes <D,X> + weight/2 |X|^2 over the plans, which is to project -D/weight on them, by a
/// semismooth Newton method on the dual: X = max(f + g - D, 0) / weight. It holds only the support.
class Projector {
public:
    explicit Projector(const Instance& instance);

    /// Begins a problem, from the present potentials. `cost` must last while it is solved.
    void begin(const Cost& cost, double weight);
    void setPotentials(Vector f, Vector g);
    /// One Newton step. Returns whether it could move.
    bool step(Meter& meter);

    /// |(X1 - a, X'1 - b)|
    [[nodiscard]] double residual() const { return gradient_.matrix().norm(); }
    /// By source, and then by target.
    [[nodiscard]] const std::vector<Flow>& support() const { return support_; }
    [[nodiscard]] const Vector& f() const { return f_; }
    [[nodiscard]] const Vector& g() const { return g_; }

private:
    [[nodiscard]] std::vector<Flow> positiveAt(const Vector& f, const Vector& g) const;
    void findGradient();

    const Instance& instance_;
    const Cost* cost_ = nullptr;
    double weight_ = 1;
    double damping_ = 1;
    Vector f_;
    Vector g_;
    std::vector<Flow> support_;
    Vector gradient_; ///< the sources, and then the targets
};

} // namespace otlab
