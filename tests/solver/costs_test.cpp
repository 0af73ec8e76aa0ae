#include "otlab/solve.h"
#include "support/checks.h"
#include "support/problems.h"

#include <numbers>

using namespace otlab;
using namespace otlab::testing;

namespace {

Measure places(unsigned seed, Index count, double spread)
{
    Measure measure = cloud(seed, count);
    for (Index i = 0; i < count; ++i) {
        measure.positions[2 * i] = spread * (180 * measure.positions[2 * i] - 90);
        measure.positions[2 * i + 1] = 175 + spread * (360 * measure.positions[2 * i + 1] - 180);
    }
    return measure;
}

Problem between(Measure source, Measure target, Metric metric, Parameters parameters = {})
{
    return {.source = std::move(source),
            .target = std::move(target),
            .metric = metric,
            .parameters = std::move(parameters)};
}

Problem asMatrix(Problem problem)
{
    CostMatrix costs{problem.source.size(), problem.target.size()};
    for (Index k = 0; k < costs.rows * costs.cols; ++k)
        costs.values.push_back(problem.cost(k / costs.cols, k % costs.cols));
    problem.costs = std::make_shared<CostMatrix>(std::move(costs));
    problem.parameters.clear();
    return problem;
}

} // namespace

Q_DECLARE_METATYPE(otlab::Problem)

class CostsTest : public QObject {
    Q_OBJECT

private slots:
    void eachHasItsValue()
    {
        const auto point = [](std::vector<double> position) {
            const Index dimension = std::ssize(position);
            return Measure::points(std::move(position), dimension);
        };
        const double quarter = 6371.0088 * std::numbers::pi / 2;
        VERIFY_NEAR(between(point({0, 170}), point({0, -100}), Metric::GreatCircle).cost(0, 0), quarter,
                    1e-9);
        Problem named = between(point({20, 90}), point({0, 33}), Metric::GreatCircle, {{"power", 2.0}});
        named.source.axes = {"Lng", "Lat"};
        VERIFY_NEAR(named.cost(0, 0), quarter * quarter, 1e-5);
        VERIFY_NEAR(between(point({23}), point({-47}), Metric::Euclidean, {{"period", "24"}}).cost(0, 0), 2,
                    1e-15);
        QCOMPARE(
            between(point({350, 350}), point({10, 10}), Metric::Cityblock, {{"period", "360,0"}}).cost(0, 0),
            360);
        VERIFY_NEAR(between(point({2, 0}), point({-3, 3}), Metric::Cosine).cost(0, 0), 1 + std::sqrt(0.5),
                    1e-15);
        VERIFY_NEAR(between(point({0, 0}), point({3, 4}), Metric::Euclidean, {{"power", 3.0}}).cost(0, 0),
                    125, 1e-12);
    }

    void shortcutsAgreeWithTheMatrix_data()
    {
        QTest::addColumn<Problem>("problem");
        for (const double power : {0.4, 1.0, 2.0, 2.5}) {
            const auto add = [&](const char* name, Index dimension, Metric metric, Parameters parameters) {
                parameters["power"] = power;
                QTest::addRow("%s, %g", name, power)
                    << between(cloud(1, 400, dimension), cloud(2, 600, dimension, true), metric, parameters);
            };
            add("line", 1, Metric::Euclidean, {});
            add("circle", 1, Metric::Euclidean, {{"period", "0.7"}});
            add("cylinder", 2, Metric::Euclidean, {{"period", "1,0"}});
            add("city blocks on a torus", 2, Metric::Cityblock, {{"period", "1"}});
            for (const double spread : {0.01, 1.0})
                QTest::addRow("sphere of %g, %g", spread, power)
                    << between(places(1, 1100, spread), places(2, 1000, spread), Metric::GreatCircle,
                               {{"power", power}});
        }
        QTest::newRow("cosine") << between(cloud(1, 300, 3), cloud(2, 400, 3), Metric::Cosine);
        QTest::newRow("periodic grids")
            << between(Measure::grid(uniform(1, 400), 20, 20), Measure::grid(uniform(2, 400), 20, 20),
                       Metric::SquaredEuclidean, {{"period", "20"}});
    }

    void shortcutsAgreeWithTheMatrix()
    {
        QFETCH(const Problem, problem);
        const Problem matrix = asMatrix(problem);
        const Result exact = solve(problem);
        QCOMPARE(exact.status, Status::Converged);
        QCOMPARE(flawIn(matrix, exact), "");
        VERIFY_NEAR(exact.scale, std::ranges::max(matrix.costs->values), 1e-9 * exact.scale);
        const Options sharp = steps("ipot", 4, {{"beta", 0.002}});
        QVERIFY(distance(dense(solve(problem, sharp).iterate), dense(solve(matrix, sharp).iterate)) < 1e-8);
    }

    void theDistanceIsTheRootOfTheObjective()
    {
        const Measure from = Measure::histogram({1}, {0});
        const Measure to = Measure::histogram({1}, {4});
        for (const auto& [power, name, value] :
             {std::tuple(3.0, "W3 distance", 4.0), std::tuple(0.5, "W0.5 distance", 2.0)}) {
            const Problem problem = between(from, to, Metric::Euclidean, {{"power", power}});
            const Distance found = distanceOf(problem, solve(problem).last).value_or(Distance());
            QCOMPARE(found.name, name);
            VERIFY_NEAR(found.value, value, 1e-14);
            VERIFY_NEAR(found.lowerBound, value, 1e-14);
        }
        QVERIFY(!distanceOf({.source = from, .target = to, .kind = Kind::Partial}, {}));
    }

    void badValuesAreNamed()
    {
        const Measure good = Measure::points({10, 20}, 2);
        const auto said = [&](const Measure& bad, Metric metric, const Parameters& parameters = {}) {
            return thrown<std::runtime_error>([&] { solve(between(good, bad, metric, parameters)); });
        };
        VERIFY_CONTAINS(said(Measure::points({120, 20}, 2), Metric::GreatCircle),
                        "latitude of point 1 is 120");
        VERIFY_CONTAINS(said(Measure::points({1, 1, 0, 0}, 2), Metric::Cosine), "point 2 is a zero vector");
        VERIFY_CONTAINS(said(good, Metric::Euclidean, {{"period", "1,2,3"}}), "3 periods");
        VERIFY_CONTAINS(said(good, Metric::Euclidean, {{"period", "-1"}}), "period is '-1'");
        VERIFY_CONTAINS(said(Measure::points({1e60, 0}, 2), Metric::Euclidean, {{"power", 9.0}}),
                        "lower power");
    }
};

QTEST_GUILESS_MAIN(CostsTest)
#include "costs_test.moc"
