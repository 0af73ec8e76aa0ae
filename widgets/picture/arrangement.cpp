#include "picture/arrangement.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace otlab {

namespace {

using Matrix = Eigen::MatrixXd;
using Cluster = std::vector<Index>;

/// Symmetric, whole and from 0 up. Two things are at least as far apart as their distances to a third
/// differ, and the first rows are the first to be known.
Matrix completed(std::span<const double> distances, Index n)
{
    constexpr Index mostLandmarks = 12;
    const Eigen::Map<const Matrix> given(distances.data(), n, n);
    Matrix whole = Matrix::Zero(n, n);
    for (Index j = 0; j < n; ++j) {
        for (Index i = 0; i < j; ++i) {
            const double known = std::fmax(given(i, j), given(j, i));
            double distance = std::isfinite(known) ? std::max(known, 0.0) : 0;
            for (Index k = 0; !std::isfinite(known) && k < std::min(n, mostLandmarks); ++k)
                distance = std::fmax(distance, std::abs(given(i, k) - given(j, k)));
            whole(i, j) = whole(j, i) = distance;
        }
    }
    return whole;
}

/// End to end, turned so that the two ends that meet are the nearest.
void join(Cluster& first, Cluster second, const Matrix& distances)
{
    const auto gap = [&](Index end) {
        return std::min(distances(end, second.front()), distances(end, second.back()));
    };
    if (gap(first.front()) < gap(first.back()))
        std::ranges::reverse(first);
    if (distances(first.back(), second.back()) < distances(first.back(), second.front()))
        std::ranges::reverse(second);
    first.insert(first.end(), second.begin(), second.end());
}

/// It follows a chain of nearest neighbors until two are each other's, which takes n^2 steps in all.
Cluster clustered(const Matrix& distances)
{
    const Index n = distances.rows();
    Matrix linkage = distances;
    linkage.diagonal().setConstant(HUGE_VAL);
    std::vector<Cluster> clusters(n);
    for (Index k = 0; k < n; ++k)
        clusters[k] = {k};
    std::vector<Index> chain{0};
    while (std::ssize(clusters.front()) < n) {
        const Index last = chain.back();
        Index nearest = 0;
        const double least = linkage.col(last).minCoeff(&nearest);
        if (chain.size() < 2 || least < linkage(chain[chain.size() - 2], last)) {
            chain.push_back(nearest);
            continue;
        }
        const Index kept = std::min(last, chain[chain.size() - 2]);
        const Index gone = std::max(last, chain[chain.size() - 2]);
        const double share =
            double(clusters[gone].size()) / double(clusters[gone].size() + clusters[kept].size());
        const Eigen::VectorXd mean = (1 - share) * linkage.col(kept) + share * linkage.col(gone);
        linkage.col(kept) = mean;
        linkage.row(kept) = mean;
        linkage.row(gone).setConstant(HUGE_VAL);
        join(clusters[kept], std::move(clusters[gone]), distances);
        chain.resize(chain.size() - 2);
        if (chain.empty())
            chain.push_back(0);
    }
    return clusters.front();
}

/// Coordinates along the leading axis, which is then taken out of the inner products.
std::vector<double> takeAxis(Matrix& products)
{
    Eigen::VectorXd axis =
        Eigen::VectorXd::LinSpaced(products.rows(), 1, double(products.rows())).array().sin();
    // Distances that no plane keeps give negative eigenvalues, which a shift lets the positive ones outgrow.
    double shift = 0;
    double value = 0;
    for (int pass = 0; pass < 2 && value <= 0; ++pass) {
        shift = -value;
        for (int round = 0; round < 100; ++round)
            axis = (products * axis + shift * axis).stableNormalized();
        value = axis.dot(products * axis);
    }
    products.noalias() -= value * axis * axis.transpose();
    axis *= std::sqrt(std::max(value, 0.0)) * (axis[0] > 0 ? -1 : 1);
    return {axis.begin(), axis.end()};
}

} // namespace

Arrangement::Arrangement(std::span<const double> distances, Index n)
{
    if (n == 0)
        return;
    const Matrix whole = completed(distances, n);
    order = clustered(whole);
    Matrix products = -0.5 * whole.array().square();
    products.rowwise() -= products.colwise().mean().eval();
    products.colwise() -= products.rowwise().mean().eval();
    x = takeAxis(products);
    y = takeAxis(products);
}

} // namespace otlab
