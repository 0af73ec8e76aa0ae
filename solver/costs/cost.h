#pragma once

#include "costs/ground_cost.h"
#include "costs/lattice.h"

#include <mutex>

namespace otlab {

/// Which cell of a grid each point is, counted row by row.
struct GridCells {
    Index rows = 0;
    Index cols = 0;
    std::vector<Index> cells;
    double width = 1; ///< of a cell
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

/// A last row, a last column or both, which cost nothing except with each other.
struct Spares {
    bool row = false;
    bool column = false;
    double between = 0;
};

/// The cost of each pair: a matrix, or a ground cost between points, which never holds m x n numbers.
class Cost {
public:
    explicit Cost(std::shared_ptr<const Matrix> matrix);
    Cost(Support sources, Support targets, GroundCostPtr ground);
    /// It has no points of its own, and no formula. Any `stored` holds the same costs, to be read sooner.
    Cost(std::shared_ptr<const Cost> real, Spares spares, std::shared_ptr<const Matrix> stored = nullptr);

    [[nodiscard]] Index rows() const { return rows_; }
    [[nodiscard]] Index cols() const { return cols_; }
    [[nodiscard]] double entries() const { return double(rows_) * double(cols_); }

    [[nodiscard]] double at(Index i, Index j) const
    {
        if (matrix_)
            return matrix_->row(i)[j];
        if (real_)
            return custom_(i, j);
        const double* p = &sources_.points(i, 0);
        const double* q = &targets_.points(j, 0);
        return custom_ ? ground_->between(p, q, view_.dimension)
                       : FormulaCost::evaluate(view_.formula, p, q, view_.dimension);
    }

    /// Row i. It is either written to `scratch` or read in place.
    [[nodiscard]] Eigen::Map<const Vector> row(Index i, Vector& scratch) const;

    /// Made on first use.
    [[nodiscard]] const Cost& transposed() const;

    /// Null unless the cost is city-block distance, or any plain distance on a line, and the points fill a
    /// lattice. Made on first use.
    [[nodiscard]] const Placement* placement() const;

    /// Roughly the cycles that a search of every row takes.
    [[nodiscard]] double searchWork() const;

    [[nodiscard]] bool hasPoints() const { return ground_ != nullptr; }
    /// Null for a matrix, and for a ground cost that promises none.
    [[nodiscard]] const kernels::Formula* formula() const
    {
        return matrix_ || custom_ ? nullptr : &view_.formula;
    }
    [[nodiscard]] const Cost& withoutSpares() const { return real_ ? *real_ : *this; }
    [[nodiscard]] const Spares& spares() const { return spares_; }
    [[nodiscard]] const GroundCostPtr& ground() const { return ground_; }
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
    std::shared_ptr<const Cost> real_;
    Spares spares_;
    GroundCostPtr ground_;
    std::function<double(Index, Index)> custom_;
    Support sources_;
    Support targets_;
    kernels::Buffer targetAxes_;
    std::vector<Boxes> boxes_;
    std::vector<std::int32_t> allTiles_;
    kernels::CostView view_;
    const Cost* transposeOf_ = nullptr;
    mutable std::once_flag placing_;
    mutable std::optional<Placement> placement_;
    mutable std::once_flag transposing_;
    mutable std::unique_ptr<const Cost> transposed_;
};

using CostPtr = std::shared_ptr<const Cost>;

/// Gives a problem's cost between any of its points.
class CostSource {
public:
    /// The problem must outlive it.
    explicit CostSource(const Problem& problem);

    /// In the lists' order.
    [[nodiscard]] CostPtr between(const std::vector<Index>& sources, const std::vector<Index>& targets) const;

    const Problem& problem;
    GroundCostPtr ground; ///< null for a cost matrix, which leaves the tables empty too
    Table sourcePoints;
    Table targetPoints;
};

/// The cost itself if there are no spares.
CostPtr withSpares(CostPtr cost, Spares spares);

/// As a matrix, if reading a cost is cheaper than computing it again and the matrix is not too large.
CostPtr storedIfQuicker(const CostPtr& cost);

} // namespace otlab
