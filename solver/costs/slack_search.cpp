#include "costs/slack_search.h"

namespace otlab {

SlackSearch::SlackSearch(const Cost& cost, const Vector& g)
    : cost_(cost), g_(paddedWith(g, -HUGE_VAL)), tieScale_(g.isFinite().select(g.abs(), 0).maxCoeff())
{
    if (const Cost& real = cost.withoutSpares(); &real != &cost)
        withoutSpares_ = std::make_unique<SlackSearch>(real, g.head(real.cols()));
    planes_.reserve(cost.boxes().size());
    for (const Boxes& boxes : cost.boxes()) {
        const Planes& planes = planes_.emplace_back(planesUnder(boxes));
        levels_.push_back({boxes.center.rows(), boxes.center.data(), boxes.halfWidth.data(),
                           planes.slope.data(), planes.offset.data()});
    }
}

/// Any slope is valid, as the offset is then lowered to fit; least squares makes the bound tight.
SlackSearch::Planes SlackSearch::planesUnder(const Boxes& boxes) const
{
    const Index axes = cost_.view().dimension;
    Planes planes{Eigen::ArrayXXd::Zero(boxes.center.rows(), axes),
                  Vector::Constant(boxes.center.rows(), HUGE_VAL)};
    const Eigen::Map<const Eigen::ArrayXXd> targets(cost_.view().targets, cost_.view().stride, axes);
    Vector heights;
    Vector residual;
    Eigen::ArrayXXd steps;
    for (Index box = 0; box * boxes.columnsEach < cost_.cols(); ++box) {
        const Index first = box * boxes.columnsEach;
        const Index count = std::min(boxes.columnsEach, cost_.cols() - first);
        steps.resize(count, axes);
        heights = -Eigen::Map<const Vector>(&g_[first], count);
        for (Index k = 0; k < axes; ++k) {
            steps.col(k) = targets.col(k).segment(first, count) - boxes.center(box, k);
            if (cost_.formula()->isSquared())
                heights += steps.col(k).square();
        }
        residual = heights - heights.mean();
        for (int round = 0; round < 2 && std::isfinite(residual[0]); ++round) {
            for (Index k = 0; k < axes; ++k) {
                const auto centered = steps.col(k) - steps.col(k).mean();
                const double change = (centered * residual).sum() / (centered.square().sum() + 1e-300);
                planes.slope(box, k) += change;
                residual -= change * centered;
            }
        }
        for (Index k = 0; k < axes; ++k)
            heights -= planes.slope(box, k) * steps.col(k);
        const double lowest = heights.minCoeff();
        planes.offset[box] = lowest * (lowest > 0 ? 1 - 1e-14 : 1 + 1e-14);
    }
    return planes;
}

double SlackSearch::rowWithSpares(Index i, kernels::Reach reach, kernels::TileRow& out) const
{
    const Cost& real = cost_.withoutSpares();
    if (i == real.rows())
        return kernels::searchRow(cost_.view(), {}, g_.data(), i, reach, out);
    if (real.cols() == cost_.cols())
        return withoutSpares_->row(i, reach, out);

    const double spareSlack = -g_[real.cols()];
    reach.limit = std::min(reach.limit, spareSlack + reach.window);
    const double least = std::min(spareSlack, withoutSpares_->row(i, reach, out));
    if (spareSlack <= std::min(reach.limit, least + reach.window)) {
        const auto tile = static_cast<std::int32_t>(real.cols() / kernels::tileSize);
        if (out.count == 0 || out.ids[out.count - 1] != tile) {
            std::fill_n(&out.values[out.count * kernels::tileSize], kernels::tileSize, HUGE_VAL);
            out.ids[out.count++] = tile;
        }
        out.values[(out.count - 1) * kernels::tileSize + real.cols() % kernels::tileSize] = spareSlack;
    }
    return least;
}

Vector cTransform(const Cost& cost, const Vector& g)
{
    if (const Placement* placement = cost.placement())
        return placement->cTransform(g);
    const SlackSearch search(cost, g);
    Vector f(cost.rows());
    forRows(cost, [&](Index i, kernels::TileRow& row) {
        const double least = search.row(i, {.window = 0, .tieScale = search.tieScale()}, row);
        f[i] = std::min(least, row.skipped);
    });
    return f;
}

Vector cTransformOfColumns(const Cost& cost, const Vector& f)
{
    if (!cost.view().matrix)
        return cTransform(cost.transposed(), f);
    return leastOfRows(cost.rows(), cost, [&](Index i, Vector& least, Vector& scratch) {
        least = least.min(cost.row(i, scratch) - f[i]);
    });
}

} // namespace otlab
