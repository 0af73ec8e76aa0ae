#include "costs/ground_cost.h"

#include <numbers>

namespace otlab {

namespace {

/// 1 - cos is the squared distance between the two directions, each scaled to a length of sqrt(1/2).
class Cosine final : public FormulaCost {
public:
    Cosine() : FormulaCost({.power = 2}) {}

    void validate(const Measure& measure) const override
    {
        for (Index i = 0; i < measure.size(); ++i) {
            if ((vectorOf(measure, i).array() == 0).all())
                throw InputError((measure.name.empty() ? "" : measure.name + ": ") + "point " +
                                 std::to_string(i + 1) +
                                 " is a zero vector, which has no direction for the cosine cost");
        }
    }

    void place(const Measure& measure, Index i, double* out) const override
    {
        Eigen::Map<Eigen::VectorXd>(out, measure.dimension) =
            vectorOf(measure, i).stableNormalized() / std::numbers::sqrt2;
    }

    [[nodiscard]] double order() const override { return 1; }

private:
    static Eigen::Map<const Eigen::VectorXd> vectorOf(const Measure& measure, Index i)
    {
        return {measure.position(i), measure.dimension};
    }
};

} // namespace

CostEntry cosineCost()
{
    return {{"cosine", "Cosine distance",
             "1 minus the cosine of the angle between two vectors, as for embeddings."},
            [](const Parameters& /*none*/) { return std::make_shared<Cosine>(); }};
}

} // namespace otlab
