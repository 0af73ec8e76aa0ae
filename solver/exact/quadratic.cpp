#include "exact/exact.h"
#include "exact/multiscale.h"
#include "methods/euclidean/projector.h"

namespace otlab {

namespace {

/// Newton's method on the dual. It starts from the plain optimum, the limit as nu vanishes, which
/// is close exactly when the problem is hard; that also finds out whether there is any plan.
class ExactQuadratic final : public Method {
public:
    explicit ExactQuadratic(const Instance& instance)
        : instance_(instance), plain_(instance, instance.a, instance.b), projector_(instance)
    {
    }

    void step(Index /*k*/, Meter& meter) override
    {
        if (!plain_.finished()) {
            plain_.advance(meter);
            plain_.requireFeasible();
            finished_ = plain_.finished() && isTermLost();
            return;
        }
        if (steps_++ == 0) {
            const auto [f, g] = plain_.potentials();
            projector_.setPotentials(f + instance_.nu / 4 * instance_.a, g + instance_.nu / 4 * instance_.b);
            projector_.begin(instance_.nu);
        }
        const double before = projector_.residual();
        const bool moved = projector_.step(meter);
        const double after = projector_.residual();
        finished_ = !moved || after < 1e-16 || (after < 1e-14 && after > before / 2) || steps_ >= mostSteps;
    }

    [[nodiscard]] Iterate iterate() const override
    {
        if (steps_ == 0)
            return plain_.iterate();
        return {std::make_shared<SparseCoupling>(projector_.support(), instance_.cost), projector_.f(),
                projector_.g(), projector_.residual() < 1e-14};
    }

    [[nodiscard]] bool finished() const override { return finished_; }

private:
    /// Whether the quadratic term is below the last digit of the plain optimum, as beside huge costs. The
    /// potentials then have no digits to place mass with.
    [[nodiscard]] bool isTermLost() const
    {
        const Totals totals =
            plain_.plan()->totals(Vector::Ones(instance_.rows()), Vector::Ones(instance_.cols()));
        return instance_.nu * totals.squares < 1e-16 * std::abs(totals.cost);
    }

    static constexpr Index mostSteps = 5000;

    const Instance& instance_;
    Multiscale plain_;
    Projector projector_;
    Index steps_ = 0;
    bool finished_ = false;
};

} // namespace

std::unique_ptr<Method> makeExactQuadratic(const Instance& instance)
{
    return std::make_unique<ExactQuadratic>(instance);
}

} // namespace otlab
