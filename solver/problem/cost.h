#pragma once

#include "problem/arrays.h"
#include "problem/distance.h"

#include <mutex>

namespace otlab {

/// Which cell of a grid each point is, counted row by row.
struct GridCells {
    Index rows = 0;
    Index cols = 0;
    std::vector<Index> cells;
};

struct Support {
    Table points; ///< a row per point
    std::optional<GridCells> grid;
};

/// Boxes of one size around runs of targets, a column per axis: see kernels::BoxLevel.
struct Boxes {
    Index columnsEach = 0;
    Eigen::ArrayXXd center;
    Eigen::ArrayXXd halfWidth;
};

/// The cost of each pair: a matrix, or a metric on points that never holds m x n numbers.
class Cost {
public:
    explicit Cost(std::shared_ptr<const Matrix> matrix);
    Cost(Support sources, Support targets, Metric metric);

    [[nodiscard]] Index rows() const { return rows_; }
    [[nodiscard]] Index cols() const { return cols_; }
    [[nodiscard]] double entries() const { return double(rows_) * double(cols_); }

    [[nodiscard]] double at(Index i, Index j) const
    {
        if (matrix_)
            return matrix_->row(i)[j];
        return distance(view_.metric, &sources_.points(i, 0), &targets_.points(j, 0), view_.dimension);
    }

    /// Row i. It is either written to `scratch` or read in place.
    [[nodiscard]] Eigen::Map<const Vector> row(Index i, Vector& scratch) const;

    /// Made on first use.
    [[nodiscard]] const Cost& transposed() const;

    /// Roughly the cycles that a search of every row takes.
    [[nodiscard]] double searchWork() const;

    [[nodiscard]] bool hasPoints() const { return !matrix_; }
    [[nodiscard]] Metric metric() const { return view_.metric; }
    [[nodiscard]] const Support& sources() const { return sources_; }
    [[nodiscard]] const Support& targets() const { return targets_; }
    [[nodiscard]] const std::vector<Boxes>& boxes() const { return boxes_; }
    [[nodiscard]] const kernels::CostView& view() const { return view_; }
    [[nodiscard]] kernels::Tiles allTiles() const { return allTiles_; }

private:
    Cost(Index rows, Index cols);

    Index rows_;
    Index cols_;
    std::shared_ptr<const Matrix> matrix_;
    Support sources_;
    Support targets_;
    kernels::Buffer targetAxes_;
    std::vector<Boxes> boxes_;
    std::vector<std::int32_t> allTiles_;
    kernels::CostView view_;
    mutable std::once_flag transposing_;
    mutable std::unique_ptr<const Cost> transposed_;
};

using CostPtr = std::shared_ptr<const Cost>;

/// The problem's cost between the listed sources and targets, in the lists' order.
CostPtr costBetween(const Problem& problem, const std::vector<Index>& sources,
                    const std::vector<Index>& targets);

} // namespace otlab
