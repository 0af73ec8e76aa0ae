#include "problem/arrays.h"

#include "kernels/exponentials.h"
#include "kernels/parallel.h"

namespace otlab {

Vector expOf(const Vector& x)
{
    Vector result(x.size());
    kernels::expOf(x.data(), x.size(), 1, 0, -HUGE_VAL, result.data());
    return result;
}

Vector logOf(const Vector& x)
{
    Vector result(x.size());
    kernels::logOf(x.data(), x.size(), result.data());
    return result;
}

double logSumExp(const Vector& x)
{
    const double largest = x.maxCoeff();
    return largest + std::log(expOf(x - largest).sum());
}

kernels::Buffer paddedWith(const Vector& x, double filler)
{
    kernels::Buffer result(kernels::padded(x.size()));
    std::fill(std::copy_n(x.data(), x.size(), result.data()), result.data() + result.size(), filler);
    return result;
}

double divergence(const Vector& x, const Vector& y)
{
    double sum = 0;
    for (Index i = 0; i < x.size(); ++i) {
        const double excess = x[i] - y[i];
        if (x[i] <= 0)
            sum += y[i];
        else if (std::abs(excess) < y[i] / 2)
            sum += x[i] * std::log1p(excess / y[i]) - excess;
        else
            sum += x[i] * (std::log(x[i]) - std::log(y[i])) - excess;
    }
    return sum;
}

Matrix::Matrix(Index rows, Index cols)
    : rows_(rows), cols_(cols), stride_(kernels::padded(cols)), values_(rows * stride_)
{
    for (Index i = 0; i < rows && stride_ > cols; ++i)
        std::fill_n(values_.begin() + i * stride_ + cols, stride_ - cols, 0.0);
}

Matrix::Matrix(const Table& table) : Matrix(table.rows(), table.cols())
{
    for (Index i = 0; i < rows_; ++i)
        row(i) = table.row(i);
}

Matrix Matrix::transposed() const
{
    Matrix result(cols_, rows_);
    kernels::forEach(kernels::tileCount(cols_), entries(), [&](Index tile) {
        const Index first = tile * kernels::tileSize;
        const Index last = std::min(first + kernels::tileSize, cols_);
        for (Index i = 0; i < rows_; ++i) {
            for (Index j = first; j < last; ++j)
                result.row(j)[i] = row(i)[j];
        }
    });
    return result;
}

} // namespace otlab
