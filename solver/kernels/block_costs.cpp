#include "kernels/block_costs.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/block_costs.cpp"
#include <hwy/foreach_target.h>
// Must follow foreach_target.h.
#include "kernels/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace otlab::kernels::HWY_NAMESPACE {

/// Five rows by two vectors of columns: ten sums that stay in registers over all the axes.
constexpr Index rowsAtOnce = 5;

enum class Term : std::uint8_t { Product, SquaredStep, Step };

/// `rows` and `columns` go axis by axis.
template <Term Kind>
HWY_INLINE void sumTerms(const double* rows, const double* columns, Index dimension, double* sums)
{
    Vec left[rowsAtOnce]{all(0), all(0), all(0), all(0), all(0)};
    Vec right[rowsAtOnce]{all(0), all(0), all(0), all(0), all(0)};
    const auto add = [](Vec p, Vec q, Vec sum) HWY_ATTR {
        if constexpr (Kind == Term::Product)
            return hn::MulAdd(p, q, sum);
        const Vec step = hn::Sub(q, p);
        return Kind == Term::Step ? hn::Add(hn::Abs(step), sum) : hn::MulAdd(step, step, sum);
    };
    for (Index k = 0; k < dimension; ++k) {
        const Vec first = load(columns + 2 * lanes() * k);
        const Vec second = load(columns + 2 * lanes() * k + lanes());
#pragma GCC unroll 5
        for (Index r = 0; r < rowsAtOnce; ++r) {
            const Vec point = all(rows[rowsAtOnce * k + r]);
            left[r] = add(point, first, left[r]);
            right[r] = add(point, second, right[r]);
        }
    }
#pragma GCC unroll 5
    for (Index r = 0; r < rowsAtOnce; ++r) {
        store(left[r], sums + 2 * lanes() * r);
        store(right[r], sums + 2 * lanes() * r + lanes());
    }
}

/// |p - q|^2 = |p|^2 + |q|^2 - 2 p.q takes half the arithmetic. Returns false if it lost digits.
HWY_INLINE bool squaresByProducts(const double* rows, const double* rowNorms, const double* columns,
                                  const double* columnNorms, Index dimension, double* sums)
{
    sumTerms<Term::Product>(rows, columns, dimension, sums);
    bool sound = true;
    for (Index k = 0; k < 2 * rowsAtOnce; ++k) {
        const Vec norms = hn::Add(all(rowNorms[k / 2]), load(columnNorms + k % 2 * lanes()));
        const Vec square = hn::NegMulAdd(all(2), load(sums + k * lanes()), norms);
        sound = sound && hn::AllTrue(tag, hn::Ge(square, hn::Mul(norms, all(1.0 / 16))));
        store(square, sums + k * lanes());
    }
    return sound;
}

/// Coordinates are taken from the first row's point, which keeps whole numbers whole and, as the rows
/// are neighbors, the norms small.
void blockCosts(const CostView& cost, Index firstRow, Index rows, double* out)
{
    const Index width = 2 * lanes();
    const Index dimension = cost.dimension;
    const double* origin = cost.sources + firstRow * dimension;
    std::vector<double> points((rows + rowsAtOnce) * dimension);
    std::vector<double> rowNorms(rows + rowsAtOnce);
    const auto pack = [&](std::vector<double>& packed, bool centered) {
        for (Index i = 0; i < rows; ++i) {
            double* to = &packed[(i - i % rowsAtOnce) * dimension + i % rowsAtOnce];
            for (Index k = 0; k < dimension; ++k) {
                to[k * rowsAtOnce] = origin[i * dimension + k] - (centered ? origin[k] : 0);
                rowNorms[i] += centered ? to[k * rowsAtOnce] * to[k * rowsAtOnce] : 0;
            }
        }
    };
    std::vector<double> centeredPoints = points;
    pack(points, false);
    pack(centeredPoints, true);

    const double power = cost.formula.cityblock ? cost.formula.power : cost.formula.power / 2;
    Buffer columns(width * dimension);
    Buffer centeredColumns(width * dimension);
    double sums[2 * rowsAtOnce * tileSize];
    for (Index j = 0; j < cost.stride; j += width) {
        const std::array starts{j, std::min(j + lanes(), cost.stride - lanes())};
        double columnNorms[2 * tileSize]{};
        for (Index k = 0; k < dimension; ++k) {
            for (const Index half : {0, 1}) {
                const Vec values = load(cost.targets + k * cost.stride + starts[half]);
                const Vec centered = hn::Sub(values, all(origin[k]));
                store(values, &columns[width * k + half * lanes()]);
                store(centered, &centeredColumns[width * k + half * lanes()]);
                double* norms = columnNorms + half * lanes();
                store(hn::MulAdd(centered, centered, load(norms)), norms);
            }
        }
        for (Index i = 0; i < rows; i += rowsAtOnce) {
            if (cost.formula.cityblock)
                sumTerms<Term::Step>(&points[i * dimension], columns.data(), dimension, sums);
            else if (!squaresByProducts(&centeredPoints[i * dimension], &rowNorms[i], centeredColumns.data(),
                                        columnNorms, dimension, sums))
                sumTerms<Term::SquaredStep>(&points[i * dimension], columns.data(), dimension, sums);
            for (Index k = 0; k < 2 * std::min(rowsAtOnce, rows - i); ++k)
                store(raised(load(sums + k * lanes()), power),
                      out + (i + k / 2) * cost.stride + starts[k % 2]);
        }
    }
}

} // namespace otlab::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace otlab::kernels {

HWY_EXPORT(blockCosts);

void blockCosts(const CostView& cost, Index firstRow, Index rows, double* out)
{
    HWY_DYNAMIC_DISPATCH(blockCosts)(cost, firstRow, rows, out);
}

} // namespace otlab::kernels
#endif
