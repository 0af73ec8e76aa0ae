#pragma once

#include "costs/slack_search.h"
#include "methods/euclidean/center.h"
#include "methods/method.h"

namespace otlab {

/// Minimizes <C,X> + weight/2 |X - S|^2 over the plans, which is to project S - C/weight on them, by a
/// semismooth Newton method on the dual: X = max(S + (f + g - C) / weight, 0). It holds only the support.
class Projector {
public:
    explicit Projector(const Instance& instance);

    /// Begins a problem, from the present potentials.
    void begin(double weight, Center center = {});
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
    template <class Visit>
    void forSlacks(Index i, const Vector& g, const kernels::TileRow& found, double limit,
                   const Visit& visit) const;
    void lift();
    void findGradient();

    const Instance& instance_;
    Center center_;
    double weight_ = 1;
    double damping_ = 1;
    Vector f_;
    Vector g_;
    std::vector<Flow> support_;
    Vector gradient_; ///< the sources, and then the targets
};

} // namespace otlab
