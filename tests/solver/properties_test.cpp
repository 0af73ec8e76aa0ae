// OTLAB_CASES sets the number of random cases, and OTLAB_FIRST_SEED the first one's seed.

#include "random_problems.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::testing;

namespace {

bool forbidsPairs(const Problem& problem)
{
    return problem.costs && std::ranges::max(problem.costs->values) == HUGE_VAL;
}

/// Whether the forbidden pairs leave no plan: with a cost of 1 for those alone, some point must use them.
bool isInfeasible(Problem problem)
{
    CostMatrix forbidden = *problem.costs;
    for (double& cost : forbidden.values)
        cost = std::isinf(cost) ? 1 : 0;
    problem.costs = std::make_shared<CostMatrix>(std::move(forbidden));
    if (problem.kind == Kind::Quadratic)
        problem.kind = Kind::Plain;
    if (problem.kind == Kind::Unbalanced) {
        if (!std::isinf(problem.sourcePenalty + problem.targetPenalty))
            problem.sourcePenalty = HUGE_VAL;
        problem.absolute = true;
        (std::isinf(problem.sourcePenalty) ? problem.targetPenalty : problem.sourcePenalty) = 1e-6;
    }
    const Result result = solve(problem);
    return flawIn(problem, result).isEmpty() && result.transportCost > 0;
}

/// An error must name a cause that the problem really has.
QString flawInRefusal(const Problem& problem, const QString& message)
{
    if (!problem.costs)
        return message;
    const bool isRight = message.contains("overflows") ? std::ranges::min(problem.costs->values) < 0
                                                       : message.contains("infeasible") &&
                                                             forbidsPairs(problem) && isInfeasible(problem);
    return isRight ? "" : message;
}

QString flawInStatus(const Summary& result, const Options& options)
{
    const bool isExact = result.method == "exact";
    if (result.status == Status::Converged && !(result.last.gap <= (isExact ? 1e-9 : options.stop.tolerance)))
        return QString("it converged with a gap of %1").arg(result.last.gap);
    if (isExact && result.status != Status::Converged)
        return QString("%1: %2").arg(name(result.status).data(), result.reason.c_str());
    return {};
}

Options anyMethod(RandomProblems& random, const Problem& problem)
{
    Options options{.method = "exact", .threads = 1 + int(random.below(2))};
    if (forbidsPairs(problem) || problem.source.size() * problem.target.size() > 20'000 || !random.oneIn(4))
        return options;
    const bool holdsSide = std::isinf(problem.sourcePenalty + problem.targetPenalty);
    for (bool fits = false; !fits;) {
        const MethodInfo& info = methods()[random.below(std::ssize(methods()))];
        fits = info.solves(problem.kind) && info.id != "exact" && !(holdsSide && info.id == "mm");
        options.method = info.id;
    }
    options.stop = {
        .tolerance = 1e-3, .maxIterations = random.anyOf({1, 20, 100}), .maxInnerIterations = 300};
    return options;
}

QString flawInRun(RandomProblems& random, const Problem& problem, const Options& options, bool isWarm)
{
    random.traits << QString::fromStdString(options.method);
    Result start;
    if (isWarm)
        thrown<InputError>([&] { start = solve(random.changed(problem), options); }); // or else no start
    try {
        const Result result = PreparedProblem(problem).solve(options, {}, {}, &start);
        if (result.reason.starts_with("The plan misses the mass") && forbidsPairs(problem))
            return flawInStatus(result, options);
        const QString flaw = flawIn(problem, result);
        return flaw.isEmpty() ? flawInStatus(result, options)
                              : flaw + " (" + name(result.status).data() + ")";
    } catch (const InputError& error) {
        return flawInRefusal(problem, error.what());
    }
}

/// Each plan is one of plain transport from the barycenter, whose potentials follow from the barycenter's.
QString flawInBarycenter(const BarycenterProblem& problem, const BarycenterResult& result)
{
    const double total = std::reduce(problem.weights.begin(), problem.weights.end());
    const Index count = result.barycenter.size();
    double objective = 0;
    double bound = 0;
    std::vector<double> sumOfPotentials(count);
    for (std::size_t k = 0; k < problem.measures.size(); ++k) {
        const Problem pair{.source = result.barycenter,
                           .target = problem.measures[k],
                           .metric = problem.metric,
                           .parameters = problem.parameters};
        const double weight = problem.weights[k] / total;
        const std::vector<double> costs = costsOf(pair);
        Result part{{.method = result.method, .scale = result.scale},
                    result.plans[k],
                    {},
                    std::vector<double>(count),
                    std::vector<double>(count)};
        part.plan.forEach([&](const Plan::Entry& entry) {
            part.last.objective += entry.mass * costs[entry.source * count + entry.target];
        });
        if (const QString flaw = flawIn(pair, part); !flaw.isEmpty())
            return flaw;
        objective += weight * part.last.objective;
        for (Index j = 0; j < count; ++j) {
            double g = HUGE_VAL;
            for (Index i = 0; i < count; ++i)
                g = std::min(g, costs[i * count + j] - result.potentials[k][i]);
            bound += weight * g * pair.target.weights[j] / pair.target.total();
            sumOfPotentials[j] += weight * result.potentials[k][j];
        }
    }
    bound += std::ranges::min(sumOfPotentials);
    const double noise = 1e-11 * result.scale;
    if (!(std::abs(objective - result.last.objective) <= noise && bound >= result.last.lowerBound - noise))
        return QString("the optimum is between %1 and %2").arg(bound).arg(objective);
    return {};
}

QString flawInCase(RandomProblems& random, unsigned seed)
{
    if (seed % 25 == 24) {
        const BarycenterProblem problem = random.barycenter();
        const Options options{.method = hasExactBarycenter(problem) && !random.oneIn(3)
                                            ? "exact"
                                            : random.anyOf({"ipot-wb", "entropic"}),
                              .stop = {.tolerance = 1e-2, .maxIterations = 60}};
        random.traits << "barycenter" << QString::fromStdString(options.method);
        const BarycenterResult result = barycenter(problem, options);
        return flawInBarycenter(problem, result) + flawInStatus(result, options);
    }
    // Kinds and costs go in turn, so that a short run crosses them all. Matrices get several turns.
    const auto kinds = unsigned(problemKinds().size());
    const unsigned cost = seed / kinds % (groundCosts().size() + 3);
    const auto metric = cost < groundCosts().size() ? std::optional(Metric(cost)) : std::nullopt;
    const Index rows = random.size();
    const Problem problem =
        random.problem(Kind(seed % kinds), metric, rows, random.oneIn(3) ? rows : random.size());
    const Options options = anyMethod(random, problem);
    return flawInRun(random, problem, options, random.oneIn(4));
}

} // namespace

class PropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void everyAnswerIsProved()
    {
        const unsigned first = qEnvironmentVariable("OTLAB_FIRST_SEED", "0").toUInt();
        const unsigned cases = qEnvironmentVariable("OTLAB_CASES", "2000").toUInt();
        int failures = 0;
        unsigned stalls = 0;
        for (unsigned seed = first; seed < first + cases; ++seed) {
            RandomProblems random(seed);
            if (const QString flaw = flawInCase(random, seed); !flaw.isEmpty()) {
                if (random.isExtreme && flaw.startsWith("stalled: "))
                    ++stalls;
                else
                    ++failures;
                qWarning("seed %u: %s [%s]", seed, qPrintable(flaw), qPrintable(random.traits.join("; ")));
            }
        }
        QCOMPARE(failures, 0);
        // Where double precision cannot close the proof, `exact` says so. That must stay rare.
        QCOMPARE_LE(stalls, 1 + cases / 500);
    }

    void largeProblemsAreProvedToo_data()
    {
        QTest::addColumn<Kind>("kind");
        QTest::addColumn<Index>("rows");
        QTest::addColumn<Index>("cols");
        QTest::addColumn<Index>("dimension");
        const auto around = [](const char* threshold, Kind kind, Index rows, Index cols, Index dimension) {
            QTest::addRow("below %s", threshold) << kind << rows << cols - 1 << dimension;
            QTest::addRow("above %s", threshold) << kind << rows << cols + 1 << dimension;
        };
        around("a tree for the farthest pair", Kind::Quadratic, 1000, 1000, 3);
        around("2,048 buckets on a line", Kind::Plain, 50, 4096, 1);
        around("boxes of boxes", Kind::Partial, 40, 8192, 2);
        around("a coarse unbalanced guess", Kind::Unbalanced, 2000, 2500, 2);
        QTest::newRow("costs too many to store") << Kind::Plain << Index(5000) << Index(6001) << Index(9);
    }

    void largeProblemsAreProvedToo()
    {
        QFETCH(Kind, kind);
        QFETCH(Index, rows);
        QFETCH(Index, cols);
        QFETCH(Index, dimension);
        RandomProblems random(qEnvironmentVariable("OTLAB_FIRST_SEED", "0").toUInt() + unsigned(cols));
        Problem problem = random.problem(kind, Metric::SquaredEuclidean, rows, cols, dimension);
        for (Measure* measure : {&problem.source, &problem.target}) // an empty point would not count
            std::ranges::replace(measure->weights, 0.0, 1.0);
        const QString flaw = flawInRun(random, problem, {"exact"}, false);
        QVERIFY2(flaw.isEmpty(), qPrintable(flaw + " [" + random.traits.join("; ") + "]"));
    }
};

QTEST_APPLESS_MAIN(PropertiesTest)
#include "properties_test.moc"
