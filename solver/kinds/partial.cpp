#include "exact/exact.h"
#include "kernels/parallel.h"
#include "kinds/kind.h"
#include "methods/parameter_builders.h"
#include "plan/marginals.h"

namespace otlab {

namespace {

/// The mass that "all", "60%" or "7.5" stands for. Not above 0 for any other text.
double massIn(std::string_view text, double most)
{
    if (text == "all")
        return most;
    const bool isShare = text.ends_with('%');
    const double number = numberIn(std::string(text.substr(0, text.size() - (isShare ? 1 : 0)))).value_or(0);
    return isShare ? (number <= 100 ? number / 100 * most : 0) : number;
}

double massToMove(const Problem& problem)
{
    return massIn(toText(problem.settings().at("moved")),
                  std::min(problem.source.total(), problem.target.total()));
}

/// The least potential up to which the points have the mass that is moved. Lowering the others to it gives
/// the best bound. A point that has all that mass is then at the top, where it does not matter how much more
/// it has.
double bestCeiling(const Vector& potentials, const Vector& masses, double moved)
{
    std::vector<std::pair<double, double>> points(potentials.size());
    for (Index k = 0; k < potentials.size(); ++k)
        points[k] = {potentials[k], masses[k]};
    std::ranges::sort(points);
    long double sum = 0;
    for (const auto& [potential, mass] : points) {
        sum += mass;
        if (sum >= (1 - 1e-15) * moved)
            return potential;
    }
    return points.back().first;
}

/// A plan without its spare row and column, times a factor.
class Cropped final : public Coupling {
public:
    Cropped(CouplingPtr whole, const Instance& instance, double factor)
        : whole_(std::move(whole)), wholeRows_(instance.rows()), wholeCols_(instance.cols()),
          cols_(std::ssize(instance.targets->original)), factor_(factor)
    {
    }

    [[nodiscard]] Totals totals(const Vector& x, const Vector& y) const override
    {
        Vector allX = Vector::Zero(wholeRows_);
        Vector allY = Vector::Zero(wholeCols_);
        allX.head(x.size()) = factor_ * x;
        allY.head(y.size()) = y;
        Totals totals = whole_->totals(allX, allY);
        totals.rows.conservativeResize(x.size());
        totals.cols.conservativeResize(y.size());
        return totals;
    }

    void row(Index i, PlanRow& out) const override
    {
        whole_->row(i, out);
        if (!out.targets.empty() && out.targets.back() == cols_) {
            out.targets.pop_back();
            out.masses.pop_back();
        }
        for (double& mass : out.masses)
            mass *= factor_;
    }

    [[nodiscard]] double memory() const override { return whole_->memory(); }

private:
    CouplingPtr whole_;
    Index wholeRows_;
    Index wholeCols_;
    Index cols_;
    double factor_;
};

/// min <C,X> with X1 <= a, X'1 <= b and a total of M. Methods see it as plain transport, with a spare
/// target that takes what the sources keep, and a spare source that gives what the targets go without.
/// With F and G the largest potentials, its dual is max a.(f - F) + b.(g - G) + M (F + G) with f + g <= C.
class Partial final : public KindRules {
public:
    void validate(const Problem& problem) const override
    {
        const double most = std::min(problem.source.total(), problem.target.total());
        if (massToMove(problem) > most * (1 + 1e-12))
            throw InputError("partial transport cannot move " + toText(massToMove(problem)) +
                             ", which is more than the smaller total, " + toText(most));
    }

    void pose(const Problem& problem, const Geometry& /*geometry*/, Instance& instance) const override
    {
        const auto totalOf = [](const Vector& masses) { return double(masses.cast<long double>().sum()); };
        const double most = std::min(totalOf(instance.a), totalOf(instance.b));
        if (massToMove(problem) > most * (1 + 1e-12))
            throw InputError("the problem is infeasible: the forbidden pairs leave less than " +
                             toText(massToMove(problem)) + " to move");
        const double moved = std::min(massToMove(problem), most);
        // No point can use more, and an "unlimited" one would leave the others no digits.
        instance.a = instance.a.min(moved);
        instance.b = instance.b.min(moved);
        const double supply = totalOf(instance.a);
        const double demand = totalOf(instance.b);
        const auto addSpare = [&](Vector& masses, double spare) {
            if (spare <= 1e-15 * moved)
                return;
            masses.conservativeResize(masses.size() + 1);
            masses[masses.size() - 1] = spare;
        };
        addSpare(instance.a, demand - moved);
        addSpare(instance.b, supply - moved);
        instance.moved = moved;
        instance.massUnit = supply + demand - moved;
        instance.a /= instance.massUnit;
        instance.b /= instance.massUnit;
        const Spares spares{instance.rows() > instance.cost->rows(), instance.cols() > instance.cost->cols(),
                            1.5 * instance.scale};
        const kernels::Deadline none({}); // what is stored is small
        instance.cost = storedIfQuicker(withSpares(instance.cost, spares));
    }

    [[nodiscard]] CouplingPtr presented(const Instance& instance, CouplingPtr plan) const override
    {
        return std::make_shared<Cropped>(std::move(plan), instance, instance.massUnit);
    }

    void makeFeasible(const Instance& instance, const Iterate& iterate, const Totals& totals,
                      Certificate& certificate) const override
    {
        KindRules::makeFeasible(instance, iterate, totals, certificate);
        const Totals real = presented(instance, certificate.plan)
                                ->totals(Vector::Ones(std::ssize(instance.sources->original)),
                                         Vector::Ones(std::ssize(instance.targets->original)));
        // Whatever goes from spare to spare is moved in excess between the others.
        const double share =
            real.rows.sum() > (1 + 1e-13) * instance.moved ? instance.moved / real.rows.sum() : 1;
        certificate.plan = std::make_shared<Cropped>(certificate.plan, instance, share * instance.massUnit);
        certificate.objective = certificate.transportCost = share * real.cost;
        certificate.moved = instance.moved;
        certificate.work += real.work;
        const auto fits = [&](const Vector& sums, const Vector& masses) {
            const Vector most = instance.massUnit * masses.head(sums.size());
            return (share * sums - most <= instance.massUnit * toleranceOf(masses).head(sums.size())).all();
        };
        certificate.feasible = fits(real.rows, instance.a) && fits(real.cols, instance.b) &&
                               real.rows.sum() >= (1 - massTolerance) * instance.moved;
    }

    [[nodiscard]] Bound bound(const Instance& instance, const Vector& f, const Vector& /*g*/) const override
    {
        Bound bound = feasiblePotentials(instance, f);
        long double value = 0;
        const auto addSide = [&](Vector& potentials, const Vector& masses, const Numbering& numbering) {
            potentials.conservativeResize(std::ssize(numbering.original));
            const double largest = bestCeiling(potentials, masses, instance.moved / instance.massUnit);
            potentials = potentials.min(largest);
            value += instance.massUnit * (masses.head(potentials.size()) * (potentials - largest)).sum() +
                     static_cast<long double>(instance.moved) * largest;
        };
        addSide(bound.f, instance.a, *instance.sources);
        addSide(bound.g, instance.b, *instance.targets);
        bound.value = double(value);
        return bound;
    }

    [[nodiscard]] double highestPotential(const Vector& side) const override { return side.maxCoeff(); }

    [[nodiscard]] std::unique_ptr<Method> exactSolver(const Instance& instance) const override
    {
        return makeExactPlain(instance);
    }
};

} // namespace

KindEntry partialKind()
{
    return {
        {.id = "partial",
         .title = "Partial",
         .description =
             "Keeps the masses as given, and moves a part of them: all that the smaller side has, a share of that such as 60%, or an amount. No point sends or takes more than it has.",
         .parameters = {{.name = "moved",
                         .help = "How much is moved.",
                         .type = ParameterInfo::Type::Text,
                         .defaultValue = "all",
                         .title = "Move",
                         .form = "all, a share of the smaller total such as 60%, or an amount above 0",
                         .accepts = [](std::string_view text) { return massIn(text, 1) > 0; },
                         .whenEmpty = "all"}},
         .keepsMasses = true},
        std::make_shared<Partial>()};
}

} // namespace otlab
