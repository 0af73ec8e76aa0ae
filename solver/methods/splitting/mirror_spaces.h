#pragma once

#include "methods/entropic/scaling_pass.h"
#include "plan/gibbs.h"

/// The spaces in which the splitting methods work: z = grad h(Z) for a kernel h. In each, the
/// Bregman projection on the rows' or the columns' constraint adds one shift per row or column.
namespace otlab {

inline Gibbs operator+(const Gibbs& x, const Gibbs& y)
{
    return {x.energy, x.phi + y.phi, x.psi + y.psi, x.s + y.s};
}

inline Gibbs operator*(double factor, const Gibbs& x)
{
    return {x.energy, factor * x.phi, factor * x.psi, factor * x.s};
}

inline Gibbs operator-(const Gibbs& x, const Gibbs& y)
{
    return x + -1.0 * y;
}

/// z = log Z, which stays two vectors and a number.
class EntropySpace {
public:
    using Point = Gibbs;

    explicit EntropySpace(const Instance& instance);

    [[nodiscard]] Point start() const;
    /// The projection of z - C/eta on the rows' constraint. It sets the shifts.
    Point rows(const Point& z, double eta, Vector& shifts, Meter& meter);
    Point cols(const Point& z, Vector& shifts, Meter& meter);
    /// About the share of the mass that moved between two iterates.
    [[nodiscard]] double movement(const Point& from, const Point& to) const;
    [[nodiscard]] static CouplingPtr planOf(const Point& x)
    {
        return std::make_shared<GibbsCoupling>(x, x.energy);
    }

private:
    const Instance& instance_;
    Vector logA_;
    Vector logB_;
    ScalingPass pass_;
    Point last_; ///< what rows() returned
    Vector lastColSums_;
};

/// z = Z, Z/(a b') or -1/Z.
class MatrixSpace {
public:
    using Point = Table;
    enum class Kernel : std::uint8_t { Euclidean, Weighted, Burg };

    MatrixSpace(const Instance& instance, Kernel kernel) : instance_(instance), kernel_(kernel) {}

    [[nodiscard]] Point start() const;
    Point rows(Point z, double eta, Vector& shifts, Meter& meter) const;
    Point cols(const Point& z, Vector& shifts, Meter& meter) const;
    [[nodiscard]] double movement(const Point& from, const Point& to) const;
    [[nodiscard]] CouplingPtr planOf(const Point& x) const;

private:
    [[nodiscard]] Table massesOf(const Point& x) const;
    void project(Table& lines, const Vector& masses, const Vector& others, Vector& shifts,
                 Meter& meter) const;

    const Instance& instance_;
    Kernel kernel_;
};

} // namespace otlab
