#pragma once

#include "kernels/buffer.h"
#include "otlab/problem.h"

#include <array>
#include <functional>
#include <span>

/// The solver's inner loops work on tiles: eight neighboring columns of one row, which is one cache
/// line and one AVX-512 vector. Points are stored in k-d order, so the entries of a row that matter
/// fall into few tiles, and a sparse row needs no gather. A dense row just lists every tile.
///
/// Vectors with an entry per column are padded to whole tiles. Values that belong to a list of
/// tiles are packed, eight per listed tile.
namespace otlab::kernels {

inline constexpr Index tileSize = 8;

constexpr Index tileCount(Index columns)
{
    return (columns + tileSize - 1) / tileSize;
}

constexpr Index padded(Index columns)
{
    return tileCount(columns) * tileSize;
}

using Tiles = std::span<const std::int32_t>;

/// The costs that the kernels compute themselves: a power of a distance.
struct Formula {
    /// Whether space neither wraps nor curves.
    [[nodiscard]] bool isFlat() const { return periods.empty() && radius == 0; }
    [[nodiscard]] bool isSquared() const { return isFlat() && !cityblock && power == 2; }
    [[nodiscard]] bool isPlainDistance() const { return isFlat() && power == 1; }
    [[nodiscard]] bool isConvex() const { return isFlat() && power >= 1; }
    /// 0 for an axis that does not wrap.
    [[nodiscard]] double periodOf(Index axis) const
    {
        return periods.empty() ? 0 : periods[std::min<std::size_t>(axis, periods.size() - 1)];
    }

    bool cityblock = false; ///< the distance is the sum of the steps along the axes
    double power = 2;
    double radius = 0; ///< above 0, points are unit vectors, and the distance is along a sphere of this size
    std::span<const double> periods; ///< one for all axes, or one each; coordinates lie within one period
};

/// Where the kernels find costs: in a matrix, by a function, or else by a formula between points.
struct CostView {
    Index stride = 0; ///< the padded number of columns
    const double* matrix = nullptr;
    const double* sources = nullptr; ///< point by point
    const double* targets = nullptr; ///< axis by axis, `stride` apart
    Index dimension = 0;
    Formula formula;
    const std::function<double(Index, Index)>* custom = nullptr; ///< also asked about padding
};

/// Room for some tiles of one row and their values.
struct TileRow {
    explicit TileRow(Index columns) : ids(tileCount(columns)), values(padded(columns)) {}

    [[nodiscard]] Tiles tiles() const { return {ids.data(), static_cast<std::size_t>(count)}; }

    /// Calls visit(column, value) for every listed entry, padding included.
    template <class Visit>
    void forEach(const Visit& visit) const
    {
        for (Index t = 0; t < count; ++t) {
            for (Index k = 0; k < tileSize; ++k)
                visit(ids[t] * tileSize + k, values[t * tileSize + k]);
        }
    }

    std::vector<std::int32_t> ids;
    Buffer values;
    Index count = 0;
    Index hint = 0;     ///< where the last search found its minimum
    double skipped = 0; ///< none of the ties that the last search skipped is below this
};

/// out = C_ij.
void tileCosts(const CostView& cost, Index row, Tiles tiles, double* out);

struct Exponentials {
    double shift; ///< the largest exponent
    double sum;
};

/// out = exp(psi_j - s C_ij - shift).
Exponentials gibbsTiles(const CostView& cost, Index row, Tiles tiles, const double* psi, double s,
                        double* out);

/// The sum of values_j v_j.
double dotTiles(Tiles tiles, const double* values, const double* v);

/// sums_j += weight values_j.
void addTiles(Tiles tiles, const double* values, double weight, double* sums);

/// dotTiles and addTiles for four whole rows that follow each other. They share each read of v and
/// of the sums, which is what otherwise limits a pass over a dense matrix.
using Four = std::array<double, 4>;
Four dotFourRows(const double* values, Index stride, const double* v);
void addFourRows(const double* values, Index stride, Four weights, double* sums);

/// out = x values_j y_j, for the tiles in which one of those is above `least`.
void scaleTiles(Tiles tiles, const double* values, double x, const double* y, double least, TileRow& out);

struct Tally {
    double mass = 0;
    double cost = 0;
    double squares = 0;
};

/// Totals of the entries x values_j y_j, which are also added to `sums`.
Tally tallyTiles(const CostView& cost, Index row, Tiles tiles, const double* values, double x,
                 const double* y, double* sums);

/// Entries below this count as this in an acceptance test.
inline constexpr double divergenceFloor = 1e-16;

/// One row of a rounded plan: R_j = x values_j + w c_j.
struct RoundedRow {
    const double* values;
    double x;
    double w;
    const double* c;
    const double* logC;
};

/// The sum of KL(R_j | other_j) - KL(w c_j | 0), all floored: what these tiles add to the
/// divergence of a row that is empty but for its correction w c.
double divergenceTiles(Tiles tiles, const RoundedRow& rounded, const double* other);

/// log X_j = phi + psi_j - s C_j
struct GibbsRow {
    double phi;
    const double* psi;
    double s;
};

/// The sum of R_j log(X_j / S_j), all floored, which takes no exponential and no logarithm.
double gainTiles(const CostView& cost, Index row, Tiles tiles, const RoundedRow& rounded, GibbsRow plan,
                 GibbsRow center);

} // namespace otlab::kernels
