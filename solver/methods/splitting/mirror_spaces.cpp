#include "methods/splitting/mirror_spaces.h"

namespace otlab {

namespace {

constexpr int mostNewtonSteps = 200;
/// Keeps -1/Z and its square finite where a b' is vanishingly small.
constexpr double leastBurgMass = 1e-70;

using Line = Eigen::Map<Vector>;

/// The shift at which sum_j weights_j max(line_j + shift, 0) = mass. Newton's method on this convex
/// broken line overshoots at most once, and ends when its support stops changing.
double quadraticShift(const Line& line, const Vector& weights, double mass, double shift)
{
    if (!(line.maxCoeff() + shift > 0))
        shift = mass / weights.sum() - line.maxCoeff();
    double lastSlope = -1;
    for (int step = 0; step < mostNewtonSteps; ++step) {
        double slope = 0;
        double sum = 0;
        for (Index j = 0; j < line.size(); ++j) {
            const double weight = weights[j] * double(line[j] + shift > 0);
            slope += weight;
            sum += weight * line[j];
        }
        if (slope == std::exchange(lastSlope, slope) || !(slope > 0))
            break;
        shift = (mass - sum) / slope;
    }
    return shift;
}

/// Shifts the line until sum_j -1/line_j = mass. The reciprocal of that sum is concave and nearly
/// straight, so Newton's method on it converges from the largest entry's own bound.
double applyBurgShift(Line line, double mass)
{
    const double top = line.maxCoeff();
    line -= top;
    double depth = 1 / mass;
    for (int step = 0; step < mostNewtonSteps; ++step) {
        const double sum = (depth - line).inverse().sum();
        depth += (sum / mass - 1) * sum / (depth - line).inverse().square().sum();
        if (!(std::abs(sum / mass - 1) > 1e-9))
            break;
    }
    line -= depth;
    return -top - depth;
}

} // namespace

EntropySpace::EntropySpace(const Instance& instance)
    : instance_(instance), logA_(logOf(instance.a)), logB_(logOf(instance.b))
{
}

Gibbs EntropySpace::start() const
{
    return Gibbs::product(instance_.a, instance_.b, instance_.cost);
}

Gibbs EntropySpace::rows(const Gibbs& z, double eta, Vector& shifts, Meter& meter)
{
    last_ = z.tilted(eta);
    PassSums pass = pass_.run(z.energy, z.psi, last_.s, logA_, 1, logB_, meter);
    shifts = pass.phi - z.phi;
    last_.phi = std::move(pass.phi);
    lastColSums_ = std::move(pass.logColSums);
    return last_;
}

Gibbs EntropySpace::cols(const Gibbs& z, Vector& shifts, Meter& meter)
{
    // The last pass has the column sums already, unless the rows have moved since.
    const bool known =
        last_.energy && std::abs(z.s - last_.s) <= 1e-15 * z.s && z.phi.isApprox(last_.phi, 1e-14);
    const Vector guess = shifts.size() > 0 ? Vector(z.psi + shifts) : z.psi;
    Gibbs x = known ? last_ : z;
    x.psi =
        logB_ - (known ? lastColSums_ : pass_.run(z.energy, guess, z.s, z.phi, 0, logB_, meter).logColSums);
    shifts = x.psi - z.psi;
    return x;
}

double EntropySpace::movement(const Gibbs& from, const Gibbs& to) const
{
    // On some rows, as all of them would cost many passes.
    const Index stride = 1 + instance_.rows() / 32;
    Vector first;
    Vector second;
    double moved = 0;
    double mass = 0;
    for (Index i = 0; i < instance_.rows(); i += stride) {
        moved += (expOf(to.logRow(i, first)) - expOf(from.logRow(i, second))).abs().sum();
        mass += instance_.a[i];
    }
    return moved / mass;
}

Table MatrixSpace::start() const
{
    const Table product = instance_.a.matrix() * instance_.b.matrix().transpose();
    if (kernel_ == Kernel::Burg)
        return -product.max(leastBurgMass).inverse();
    return kernel_ == Kernel::Weighted ? Table(Table::Ones(product.rows(), product.cols())) : product;
}

void MatrixSpace::project(Table& lines, const Vector& masses, const Vector& others, Vector& shifts,
                          Meter& meter) const
{
    const bool weighted = kernel_ == Kernel::Weighted;
    const Vector weights = weighted ? others : Vector(Vector::Ones(others.size()));
    if (shifts.size() == 0)
        shifts = Vector::Zero(masses.size());
    const double work = 15.0 * double(lines.size());
    kernels::forEach(lines.rows(), work, [&](Index i) {
        Line line(&lines(i, 0), lines.cols());
        if (kernel_ == Kernel::Burg) {
            shifts[i] = applyBurgShift(line, std::max(masses[i], leastBurgMass));
        } else {
            shifts[i] = quadraticShift(line, weights, weighted ? 1 : masses[i], shifts[i]);
            line = (line + shifts[i]).max(0);
        }
    });
    meter.charge(work);
}

Table MatrixSpace::rows(Table z, double eta, Vector& shifts, Meter& meter) const
{
    Vector scratch;
    for (Index i = 0; i < z.rows(); ++i)
        z.row(i) -= (instance_.cost->row(i, scratch) * (1 / eta)).transpose();
    project(z, instance_.a, instance_.b, shifts, meter);
    return z;
}

Table MatrixSpace::cols(const Table& z, Vector& shifts, Meter& meter) const
{
    Table lines = z.transpose();
    project(lines, instance_.b, instance_.a, shifts, meter);
    return lines.transpose();
}

Table MatrixSpace::massesOf(const Table& x) const
{
    if (kernel_ == Kernel::Burg)
        return -x.inverse();
    return kernel_ == Kernel::Weighted
               ? Table((x.colwise() * instance_.a).rowwise() * instance_.b.transpose())
               : x;
}

double MatrixSpace::movement(const Table& from, const Table& to) const
{
    return (massesOf(to) - massesOf(from)).abs().sum();
}

CouplingPtr MatrixSpace::planOf(const Table& x) const
{
    return std::make_shared<DenseCoupling>(Matrix(massesOf(x)), instance_.cost);
}

} // namespace otlab
