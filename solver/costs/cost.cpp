#include "costs/cost.h"

#include "kernels/block_costs.h"
#include "kernels/parallel.h"
#include "kernels/search.h"
#include "otlab/internal/grid_cells.h"

#include <numeric>

namespace otlab {

namespace {

/// Boxes rule out little in more dimensions than this.
constexpr Index mostBoxedAxes = 8;

Boxes boxesAround(const Table& points, Index columnsEach)
{
    const Index count = (points.rows() + columnsEach - 1) / columnsEach;
    const auto zeros = Eigen::ArrayXXd::Zero(kernels::padded(count), points.cols());
    Boxes boxes{columnsEach, zeros, zeros};
    for (Index box = 0; box < count; ++box) {
        const Index first = box * columnsEach;
        for (Index k = 0; k < points.cols(); ++k) {
            const auto inside = points.col(k).segment(first, std::min(columnsEach, points.rows() - first));
            const double low = inside.minCoeff();
            const double high = inside.maxCoeff();
            const double center = (low + high) / 2;
            boxes.center(box, k) = center;
            boxes.halfWidth(box, k) = std::max(high - center, center - low);
        }
    }
    return boxes;
}

Support supportOf(const Measure& measure, const Table& points, const std::vector<Index>& kept)
{
    Support support{points(kept, Eigen::indexing::all), std::nullopt};
    if (measure.layout == Measure::Layout::Grid &&
        std::ranges::equal(measure.positions, std::span(points.data(), points.size())))
        support.grid = GridCells{measure.gridRows, measure.gridCols, kept, cellWidthOf(measure)};
    return support;
}

} // namespace

Cost::Cost(Index rows, Index cols) : rows_(rows), cols_(cols), allTiles_(kernels::tileCount(cols))
{
    std::iota(allTiles_.begin(), allTiles_.end(), 0);
    view_.stride = kernels::padded(cols);
}

Cost::Cost(std::shared_ptr<const Matrix> matrix) : Cost(matrix->rows(), matrix->cols())
{
    matrix_ = std::move(matrix);
    view_.matrix = matrix_->data();
}

Cost::Cost(Support sources, Support targets, GroundCostPtr ground)
    : Cost(sources.points.rows(), targets.points.rows())
{
    ground_ = std::move(ground);
    sources_ = std::move(sources);
    targets_ = std::move(targets);
    view_.dimension = targets_.points.cols();
    targetAxes_.assign(view_.stride * view_.dimension, 0);
    Eigen::Map<Eigen::ArrayXXd>(targetAxes_.data(), view_.stride, view_.dimension).topRows(cols_) =
        targets_.points;
    view_.sources = sources_.points.data();
    view_.targets = targetAxes_.data();
    if (const auto formula = ground_->formula()) {
        view_.formula = *formula;
    } else {
        custom_ = [this](Index i, Index j) { return j < cols_ ? at(i, j) : 0; };
        view_.custom = &custom_;
    }

    if (custom_ || view_.dimension > mostBoxedAxes || cols_ <= 4 * kernels::leafColumns)
        return;
    for (Index each = kernels::leafColumns; boxes_.empty() || cols_ > 16 * each; each *= kernels::tileSize)
        boxes_.push_back(boxesAround(targets_.points, each));
}

Cost::Cost(std::shared_ptr<const Cost> real, Spares spares, std::shared_ptr<const Matrix> stored)
    : Cost(real->rows() + (spares.row ? 1 : 0), real->cols() + (spares.column ? 1 : 0))
{
    real_ = std::move(real);
    spares_ = spares;
    if (stored) {
        matrix_ = std::move(stored);
        view_.matrix = matrix_->data();
        return;
    }
    custom_ = [this](Index i, Index j) {
        if (i < real_->rows())
            return j < real_->cols() ? real_->at(i, j) : 0;
        return j == real_->cols() && j < cols_ ? spares_.between : 0;
    };
    view_.custom = &custom_;
}

Eigen::Map<const Vector> Cost::row(Index i, Vector& scratch) const
{
    if (matrix_)
        return matrix_->row(i);
    scratch.resize(view_.stride);
    if (Vector other; real_ && i < real_->rows()) {
        scratch.head(real_->cols()) = real_->row(i, other);
        scratch.tail(view_.stride - real_->cols()) = 0;
        return {scratch.data(), cols_};
    }
    kernels::tileCosts(view_, i, allTiles_, scratch.data());
    return {scratch.data(), cols_};
}

const Cost& Cost::transposed() const
{
    std::call_once(transposing_, [this] {
        const auto stored = matrix_ ? std::make_shared<Matrix>(matrix_->transposed()) : nullptr;
        std::unique_ptr<Cost> other;
        if (real_)
            other = std::make_unique<Cost>(CostPtr(real_, &real_->transposed()),
                                           Spares{spares_.column, spares_.row, spares_.between}, stored);
        else if (stored)
            other = std::make_unique<Cost>(stored);
        else
            other = std::make_unique<Cost>(targets_, sources_, ground_);
        other->transposeOf_ = this;
        transposed_ = std::move(other);
    });
    return *transposed_;
}

const Placement* Cost::placement() const // NOLINT(misc-no-recursion): once, from the transpose
{
    if (!formula() || !formula()->isPlainDistance() || (!formula()->cityblock && view_.dimension > 1))
        return nullptr;
    std::call_once(placing_, [this] {
        if (!transposeOf_)
            placement_ = placeOnLattice(sources_.points, targets_.points);
        else if (const Placement* other = transposeOf_->placement())
            placement_ = Placement{other->lattice, other->targets, other->sources};
    });
    return placement_ ? &*placement_ : nullptr;
}

double Cost::searchWork() const
{
    if (real_)
        return real_->searchWork();
    const double perRow = 0.5 * double(cols_) * std::max(1.0, double(view_.dimension) / 4);
    return double(rows_) * (50 + (boxes_.empty() ? perRow : std::min(perRow, 600.0)));
}

CostSource::CostSource(const Problem& given) : problem(given)
{
    if (problem.costs)
        return;
    ground = groundCostOf(problem);
    sourcePoints = ground->coordinatesOf(problem.source);
    targetPoints = ground->coordinatesOf(problem.target);
}

CostPtr CostSource::between(const std::vector<Index>& sources, const std::vector<Index>& targets) const
{
    if (ground)
        return std::make_shared<Cost>(supportOf(problem.source, sourcePoints, sources),
                                      supportOf(problem.target, targetPoints, targets), ground);
    auto matrix = std::make_shared<Matrix>(std::ssize(sources), std::ssize(targets));
    kernels::forEach(matrix->rows(), matrix->entries(), [&](Index i) {
        const double* given = &problem.costs->values[sources[i] * problem.costs->cols];
        std::ranges::transform(targets, matrix->row(i).begin(), [given](Index j) { return given[j]; });
    });
    return std::make_shared<Cost>(std::move(matrix));
}

CostPtr withSpares(CostPtr cost, Spares spares)
{
    return spares.row || spares.column ? std::make_shared<Cost>(std::move(cost), spares) : std::move(cost);
}

CostPtr storedIfQuicker(const CostPtr& cost)
{
    constexpr double mostStoredEntries = 3e7;
    const bool slow = !cost->formula() || cost->view().dimension > mostBoxedAxes;
    if (cost->view().matrix || !slow || cost->entries() > mostStoredEntries)
        return cost;
    const bool inBlocks = cost->formula() && cost->formula()->isFlat();
    auto matrix = std::make_shared<Matrix>(cost->rows(), cost->cols());
    kernels::forParts(cost->rows(), kernels::partsFor(cost->searchWork()), [&](kernels::Part part) {
        Vector scratch;
        for (Index i = part.begin; i < part.end;) {
            kernels::checkDeadline();
            const Index count = inBlocks ? std::min<Index>(200, part.end - i) : 1;
            if (inBlocks)
                kernels::blockCosts(cost->view(), i, count, matrix->row(i).data());
            else
                matrix->row(i) = cost->row(i, scratch);
            for (const Index end = i + count; i < end; ++i)
                std::fill(matrix->row(i).data() + cost->cols(), matrix->row(i).data() + cost->view().stride,
                          0);
        }
    });
    // The exact solver still wants the points behind the spares.
    if (const Cost& real = cost->withoutSpares(); &real != cost.get() && real.hasPoints())
        return std::make_shared<Cost>(CostPtr(cost, &real), cost->spares(), std::move(matrix));
    return std::make_shared<Cost>(std::move(matrix));
}

} // namespace otlab
