#pragma once

#include "kernels/tiles.h"

#include <Eigen/Core>

namespace otlab {

/// Arithmetic on these acts entry by entry, as in the papers.
using Vector = Eigen::ArrayXd;
using Table = Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

Vector expOf(const Vector& x);
Vector logOf(const Vector& x);
double logSumExp(const Vector& x);

/// `x`, lengthened to whole tiles and aligned to them: a tile that straddles two cache lines takes
/// twice as long to read.
kernels::Buffer paddedWith(const Vector& x, double filler);

/// KL(x|y) = sum x log(x/y) - x + y, accurate also where x is close to y.
double divergence(const Vector& x, const Vector& y);

/// A matrix that the kernels can read: each row is padded with zeros to whole tiles.
class Matrix {
public:
    Matrix() = default;
    /// The entries are left unset.
    Matrix(Index rows, Index cols);
    explicit Matrix(const Table& table);

    [[nodiscard]] Index rows() const { return rows_; }
    [[nodiscard]] Index cols() const { return cols_; }
    [[nodiscard]] double entries() const { return double(rows_) * double(cols_); }
    [[nodiscard]] const double* data() const { return values_.data(); }

    [[nodiscard]] Eigen::Map<Vector> row(Index i) { return {&values_[i * stride_], cols_}; }
    [[nodiscard]] Eigen::Map<const Vector> row(Index i) const { return {&values_[i * stride_], cols_}; }

    [[nodiscard]] Matrix transposed() const;

private:
    Index rows_ = 0;
    Index cols_ = 0;
    Index stride_ = 0;
    kernels::Buffer values_;
};

} // namespace otlab
