#pragma once

#include "methods/method.h"
#include "plan/rounding.h"

namespace otlab {

/// What makes a kind of problem: its masses, its objective, and how an answer is proved. The defaults
/// are those of plain transport.
class KindRules {
public:
    virtual ~KindRules() = default;

    /// Throws InputError or UsageError for what the parameters' own ranges cannot catch.
    virtual void validate(const Problem& /*problem*/) const {}
    /// Completes an instance that has the user's masses. By default each side is scaled to a total of 1.
    virtual void pose(const Problem& problem, const Geometry& geometry, Instance& instance) const;

    /// A method's plan as the user knows the problem, if pose() added to it.
    [[nodiscard]] virtual CouplingPtr presented(const Instance& /*instance*/, CouplingPtr plan) const
    {
        return plan;
    }

    /// Sets the certificate's plan, its objective, its cost and its mass, and checks that the plan is
    /// feasible.
    virtual void makeFeasible(const Instance& instance, const Iterate& iterate, const Totals& totals,
                              Certificate& certificate) const;
    /// What weak duality proves from these finite potentials.
    [[nodiscard]] virtual Bound bound(const Instance& instance, const Vector& f, const Vector& g) const = 0;
    /// Other potentials for the sources that may prove more, from the plan's sums.
    [[nodiscard]] virtual std::optional<Vector> impliedPotentials(const Instance& /*instance*/,
                                                                  const Totals& /*totals*/) const
    {
        return std::nullopt;
    }

    /// The most that a point which was left out may get, beside the potentials of its side in a bound.
    [[nodiscard]] virtual double highestPotential(const Vector& /*side*/) const { return HUGE_VAL; }

    [[nodiscard]] virtual std::unique_ptr<Method> exactSolver(const Instance& instance) const = 0;
};

struct KindEntry {
    KindInfo info;
    std::shared_ptr<const KindRules> rules;
};

/// Throws InputError, naming the first of these points, whose every pair is forbidden.
void requireNone(const std::vector<Index>& stranded, const std::string& side);

/// Throws UsageError.
const KindRules& rulesOf(Kind kind);

} // namespace otlab
