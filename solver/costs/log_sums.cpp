#include "costs/log_sums.h"

#include "costs/slack_search.h"
#include "kernels/exponentials.h"

namespace otlab {

namespace {

/// log of the kernel along one axis, by offset from -(from - 1) to `to` - 1. With `timesCost`, the
/// kernel is multiplied by that axis's share of the cost.
Vector axisKernel(bool squared, double width, Index from, Index to, double s, bool timesCost)
{
    Vector share = width * Vector::LinSpaced(from + to - 1, double(1 - from), double(to - 1)).round().abs();
    if (squared)
        share = share.square();
    return timesCost ? Vector(logOf(share) - s * share) : Vector(-s * share);
}

/// Sums over the rows of `lines`, for each of `count` positions along the same axis.
Matrix alongAxis(const Matrix& lines, Index count, const Vector& kernel)
{
    Matrix sums(count, lines.cols());
    kernels::forEach(count, lines.entries() * double(count), [&](Index position) {
        kernels::logSumLines(lines.data(), lines.rows(), kernels::padded(lines.cols()),
                             &kernel[count - 1 - position], sums.row(position).data());
    });
    return sums;
}

enum class CostOn : std::uint8_t { Neither, Rows, Cols };

Vector separableLogSums(const Cost& cost, const Vector& psi, double s, CostOn weighted)
{
    // NOLINTBEGIN(bugprone-unchecked-optional-access): separableWork has checked
    const GridCells& from = *cost.sources().grid;
    const GridCells& to = *cost.targets().grid;
    // NOLINTEND(bugprone-unchecked-optional-access)
    Matrix image(to.rows, to.cols);
    for (Index row = 0; row < to.rows; ++row)
        image.row(row) = -HUGE_VAL;
    for (Index j = 0; j < psi.size(); ++j)
        image.row(to.cells[j] / to.cols)[to.cells[j] % to.cols] = psi[j];

    const bool squared = cost.formula()->isSquared();
    image = alongAxis(image, from.rows,
                      axisKernel(squared, from.width, from.rows, to.rows, s, weighted == CostOn::Rows));
    image = alongAxis(image.transposed(), from.cols,
                      axisKernel(squared, from.width, from.cols, to.cols, s, weighted == CostOn::Cols));

    Vector sums(cost.rows());
    for (Index i = 0; i < sums.size(); ++i)
        sums[i] = image.row(from.cells[i] % from.cols)[from.cells[i] / from.cols];
    return sums;
}

} // namespace

std::optional<double> separableWork(const Cost& cost)
{
    const auto& from = cost.sources().grid;
    const auto& to = cost.targets().grid;
    const kernels::Formula* formula = cost.formula();
    if (!from || !to || from->width != to->width || !formula ||
        !(formula->isSquared() || (formula->cityblock && formula->isPlainDistance())))
        return std::nullopt;
    const double work = double(from->rows * to->cols) * double(to->rows + from->cols);
    return work < cost.entries() ? std::optional(work) : std::nullopt;
}

Vector logRowSums(const Cost& cost, const Vector& psi, double s)
{
    if (s == 0)
        return Vector::Constant(cost.rows(), logSumExp(psi));
    if (separableWork(cost))
        return separableLogSums(cost, psi, s, CostOn::Neither);

    const SlackSearch search(cost, psi / s);
    Vector sums(cost.rows());
    Vector shifts(cost.rows());
    forRows(cost, [&](Index i, kernels::TileRow& row) {
        shifts[i] = s * search.row(i, {.window = negligibleLog / s}, row);
        double* values = row.values.data();
        sums[i] = kernels::expOf(values, row.count * kernels::tileSize, -s, shifts[i], -HUGE_VAL, values);
    });
    return logOf(sums) - shifts;
}

double separableCost(const Cost& cost, const Vector& phi, const Vector& psi, double s)
{
    return expOf(phi + separableLogSums(cost, psi, s, CostOn::Rows)).sum() +
           expOf(phi + separableLogSums(cost, psi, s, CostOn::Cols)).sum();
}

} // namespace otlab
