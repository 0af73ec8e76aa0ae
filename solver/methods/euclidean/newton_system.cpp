#include "methods/euclidean/newton_system.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>

namespace otlab {

namespace {

using Sparse = Eigen::SparseMatrix<double>;

/// The lower triangle.
Sparse hessianOf(const std::vector<Flow>& support, Index rows, Index size, double shift)
{
    Vector diagonal = Vector::Constant(size, shift);
    for (const Flow& flow : support) {
        ++diagonal[flow.source];
        ++diagonal[rows + flow.target];
    }
    Sparse hessian(size, size);
    hessian.reserve(std::ssize(support) + size);
    auto flow = support.begin();
    for (Index node = 0; node < size; ++node) {
        hessian.startVec(node);
        hessian.insertBack(node, node) = diagonal[node];
        for (; flow != support.end() && flow->source == node; ++flow)
            hessian.insertBack(rows + flow->target, node) = 1;
    }
    hessian.finalize();
    return hessian;
}

} // namespace

Vector solveNewtonSystem(const std::vector<Flow>& support, Index rows, double shift, const Vector& rhs,
                         double tolerance, Meter& meter)
{
    const Sparse hessian = hessianOf(support, rows, rhs.size(), shift);
    const auto entries = double(hessian.nonZeros());
    // Near a vertex the support is almost a forest. That is the worst case for conjugate gradients,
    // and the best for elimination, which then has almost no fill.
    constexpr double mostArcsPerPoint = 1.5;
    if (double(support.size()) <= mostArcsPerPoint * double(rhs.size())) {
        meter.charge(400 * entries);
        return Eigen::VectorXd(Eigen::SimplicialLDLT<Sparse>(hessian).solve(rhs.matrix()));
    }
    Eigen::ConjugateGradient<Sparse> solver(hessian);
    solver.setTolerance(tolerance).setMaxIterations(1000);
    const Eigen::VectorXd solution = solver.solve(rhs.matrix());
    meter.charge(6 * entries * double(solver.iterations()));
    return solution;
}

} // namespace otlab
