#include "methods/entropic/mixed_kernel.h"

#include "kernels/exponentials.h"
#include "kernels/mixing.h"

namespace otlab {

namespace {
constexpr double logOfNothing = -1e300; // finite, so that padding subtracts cleanly
} // namespace

RunningMean::RunningMean(const Instance& instance)
    : before(instance.rows(), instance.cols()), rounding{0 * instance.a, 0 * instance.a, 0 * instance.b}
{
    kernels::forEach(before.rows(), before.entries(), [&](Index i) { before.row(i) = 0; });
}

Matrix RunningMean::value(const Gibbs& z) const
{
    Matrix now(before.rows(), before.cols());
    kernels::forParts(now.rows(), kernels::partsFor(5 * now.entries()), [&](kernels::Part part) {
        Vector scratch;
        for (Index i = part.begin; i < part.end; ++i) {
            auto row = z.logRow(i, scratch);
            kernels::expOf(row.data(), row.size(), 1, 0, -HUGE_VAL, row.data());
            now.row(i) =
                (1 - theta) * before.row(i) + theta * (rounding.x[i] * row + rounding.w[i] * rounding.c);
        }
    });
    return now;
}

MixedKernel::MixedKernel(const Instance& instance, bool keepsLast)
    : instance_(instance), matrix_(std::make_shared<Matrix>(instance.rows(), instance.cols())),
      spare_(keepsLast ? std::make_shared<Matrix>(instance.rows(), instance.cols()) : matrix_)
{
}

/// fill(i, row i of the plan times a weight, out) writes row i of the new logarithms.
template <class Fill>
Gibbs MixedKernel::next(const Gibbs& plan, double logWeight, Meter& meter, const Fill& fill)
{
    const kernels::Buffer psi = paddedWith(plan.psi, logOfNothing);
    const kernels::Buffer zeros(psi.size(), 0.0);
    const double work = 4 * matrix_->entries();
    kernels::forEach(matrix_->rows(), work, [&](Index i) {
        kernels::checkDeadline(i);
        double* out = spare_->row(i).data();
        fill(i,
             kernels::LogRow{plan.phi[i] + logWeight, psi.data(),
                             plan.s == 0 ? zeros.data() : matrix_->row(i).data()},
             out);
        std::fill(out + matrix_->cols(), out + psi.size(), 0);
    });
    meter.charge(work);
    std::swap(matrix_, spare_);
    return Gibbs::ones(std::make_shared<Cost>(matrix_)).tilted(1);
}

Gibbs MixedKernel::mixing(const Gibbs& x, const Gibbs& z, double theta, double gamma, Meter& meter)
{
    const kernels::Buffer psi = paddedWith(z.psi, logOfNothing);
    return next(x, std::log1p(-theta), meter,
                [&, logTheta = std::log(theta)](Index i, kernels::LogRow row, double* out) {
                    kernels::mixRow(instance_.cost->view(), i, row, {z.phi[i] + logTheta, psi.data(), z.s},
                                    gamma, out);
                });
}

Gibbs MixedKernel::descending(const Gibbs& z, const SummedPlan* summed, RunningMean* x, double theta,
                              double mu, Meter& meter)
{
    const kernels::Buffer c = x ? paddedWith(x->rounding.c, 0) : kernels::Buffer();
    return next(z, 0, meter, [&](Index i, kernels::LogRow row, double* out) {
        kernels::MeanRow mean{};
        if (x)
            mean = {x->before.row(i).data(),     1 - x->theta, x->theta * x->rounding.x[i],
                    x->theta * x->rounding.w[i], c.data(),     theta};
        kernels::gradientRow(instance_.cost->view(), i, row,
                             summed ? summed->wholeRow(i) : kernels::KnownRow(), mean, instance_.nu, mu, out);
    });
}

CouplingPtr MixedKernel::snapshot(Gibbs plan) const
{
    auto copy = std::make_shared<Matrix>(matrix_->rows(), matrix_->cols());
    kernels::forEach(copy->rows(), copy->entries(), [&](Index i) { copy->row(i) = matrix_->row(i); });
    plan.energy = std::make_shared<Cost>(std::move(copy));
    return std::make_shared<GibbsCoupling>(std::move(plan), instance_.cost);
}

} // namespace otlab
