#include "core/inputs/together.h"
#include "core/runs/answer.h"
#include "features/barycenter/model/shared_bins.h"
#include "features/distances/model/state.h"
#include "features/transport/model/destinations.h"
#include "features/transport/model/shipments.h"
#include "io/sheet_writer.h"
#include "io/table_reader.h"
#include "picture/arrangement.h"
#include "support/checks.h"
#include "support/problems.h"
#include "support/scratch.h"

#include <numeric>

using namespace otlab;
using namespace otlab::testing;

namespace {

std::shared_ptr<const Problem> plantsAndShops(std::vector<double> demands, Kind kind)
{
    Problem problem{.source = Measure::histogram({350, 600'000}),
                    .target = Measure::histogram(std::move(demands)),
                    .costs = std::make_shared<CostMatrix>(CostMatrix{2, 3, {4, 0.1, 7, 5, 6, 3}}),
                    .kind = kind};
    problem.source.labels = {"North", "=South"};
    problem.target.labels = {"Bay", "Lake", "Hill"};
    return std::make_shared<Problem>(problem);
}

DistanceMatrix solved(const DistancesState& state, const std::function<bool(Index)>& takes = {})
{
    DistancesState::Task task = state.task(takes);
    distances(task.problem, state.options, [&](const PairResult& pair) { task.matrix.take(pair); });
    return task.matrix;
}

double meanOf(const Measure& measure)
{
    return std::inner_product(measure.weights.begin(), measure.weights.end(), measure.positions.begin(),
                              0.0) /
           measure.total();
}

} // namespace

class AnswersTest : public QObject {
    Q_OBJECT

private slots:
    void shipmentsAreWholeAndNamed()
    {
        const auto problem = plantsAndShops({500'047, 303, 100'000}, Kind::Plain);
        const Shipments shipments(problem, solve(*problem).plan, 100);
        shipments.write(files_.path("s.csv"));
        QCOMPARE(files_.read("s.csv"),
                 "from,to,amount,unit_cost,cost\nNorth,Bay,47,4,188\nNorth,Lake,303,0.1,30.3\n"
                 "\"'=South\",Bay,500000,5,2500000\n\"'=South\",Hill,100000,3,300000\n");
        QCOMPARE(shipments.summary(), "4 shipments move 600,350 at a total cost of 2,800,218.");
    }

    void whatIsLeftOverHasItsOwnSheet()
    {
        const auto problem = plantsAndShops({325, 300, 275}, Kind::Partial);
        const Shipments shipments(problem, solve(*problem).plan, 100);
        shipments.write(files_.path("s.xlsx"));
        const io::DataTable rest = io::readTable(files_.path("s.xlsx") + ":Left over");
        QCOMPARE(rest.rows, 1);
        QCOMPARE(rest.columns[1].texts[0], "=South");
        QCOMPARE(rest.at(0, 2), 599'450);
        VERIFY_CONTAINS(shipments.summary(), "The sources keep 599,450.");
    }

    void aScaledTargetIsSaid()
    {
        const auto problem = plantsAndShops({1, 1, 1}, Kind::Plain);
        VERIFY_CONTAINS(Shipments(problem, solve(*problem).plan, 100).summary(), "The targets want 3 in all");
    }

    void aLongListKeepsTheLargestAndCountsAll()
    {
        const auto problem = std::make_shared<const Problem>(
            Problem{Measure::histogram(uniform(1, 30)), Measure::histogram(uniform(2, 30))});
        const Plan plan = solve(*problem, {.method = "sinkhorn", .parameters = {{"epsilon", 0.5}}}).plan;
        const Shipments all(problem, plan, 1000);
        const Shipments some(problem, plan, 20);
        QCOMPARE(some.lines.size(), 20);
        QCOMPARE(some.unlisted, 880);
        QCOMPARE(some.totalCost, all.totalCost);
        const double least = std::ranges::min(some.lines, {}, &Shipments::Line::amount).amount;
        QCOMPARE(std::ranges::count_if(all.lines, [&](const auto& line) { return line.amount >= least; }),
                 20);
    }

    void aSheetKeepsAnyText()
    {
        const std::vector<std::string> texts{"=1+1", "<b>&\"", "007", "a\x01z", "_x0041_", "Zürich"};
        const auto row = [&](Index k) { return io::Sheet::Row{texts[k], double(k)}; };
        io::writeSheets(files_.path("t.xlsx"), {{"Texts", {"name", "value"}, std::ssize(texts), row}});
        const std::vector<std::string> read = io::readTable(files_.path("t.xlsx")).columns[0].texts;
        for (const std::size_t k : {0, 1, 2, 5})
            QCOMPARE(read.at(k), texts[k]);
        const auto tooLong = [&] {
            io::writeSheets(files_.path("t.xlsx"), {{"Long", {"name"}, 1 << 20, row}});
        };
        VERIFY_CONTAINS(thrown<InputError>(tooLong), "write it as .csv");
    }

    void aDestinationIsTheShortWayRound()
    {
        Problem clock{Measure::points({1}, 1), Measure::points({23, 3}, 1)};
        clock.set("period", "24");
        writeDestinations(files_.path("m.csv"), clock, solve(clock).plan);
        QCOMPARE(files_.read("m.csv"), "from,x\n0,1\n");

        const Problem globe{Measure::points({0, 170}, 2), Measure::points({0, 178, 0, -176}, 2),
                            Metric::GreatCircle};
        writeDestinations(files_.path("m.csv"), globe, solve(globe).plan);
        VERIFY_NEAR(files_.lines("m.csv")[1].section(',', 2).toDouble(), -179, 1e-9);
    }

    void aDistanceThatIsNotSharpShowsItsInterval()
    {
        const InputPtr image = generatedInput(Measure::grid({1}, 1, 1), "Dot");
        const ReadyProblem problem({image, image});
        Result result;
        result.last = {.objective = 9, .lowerBound = 4};
        QCOMPARE(answerLines(problem, result, 6).at(0),
                 std::pair(QString("W2 distance"), QString("between 2 and 3 pixels")));
        result.last.lowerBound = 9;
        QCOMPARE(answerLines(problem, result, 6).at(0).second, "3 pixels");
    }

    void rowsLieWhereTheirColumnsSay_data()
    {
        QTest::addColumn<double>("distance");
        QTest::newRow("town,0-9,10-19,20-29") << 20.0;
        QTest::newRow("town,5,6,105") << 100.0;
        QTest::newRow("town,small,medium,large") << 2.0;
    }

    void rowsLieWhereTheirColumnsSay()
    {
        QFETCH(double, distance);
        const QString path =
            files_.write("rows.csv", QTest::currentDataTag() + QByteArray("\nA,4,0,0\nB,0,0,7\nC,0,0,0\n"));
        const DistancesState state{Collection::ofRows(io::readTable(path), {}, {})};
        const DistanceMatrix matrix = solved(state);
        QCOMPARE(matrix.rows, (QStringList{"A", "B", "C"}));
        VERIFY_NEAR(matrix.values[1], distance, 1e-12);
        QVERIFY(std::isnan(matrix.values[2]));
        VERIFY_CONTAINS(state.faults().join(' '), "C");
    }

    void groupsShareTheirLabeledBins()
    {
        const QString path = files_.write(
            "long.csv",
            "year,size,count\n2001,small,1\n2001,medium,0\n2001,large,0\n2002,large,5\n2002,small,0\n");
        const DistanceMatrix matrix = solved({Collection::ofGroups(io::readTable(path), "year", {})});
        QCOMPARE(matrix.rows, (QStringList{"2001", "2002"}));
        VERIFY_NEAR(matrix.values[1], 2, 1e-12);
    }

    void shardsMakeTheWholeOnce()
    {
        DistancesState state{.formulation = {.kind = Kind::Unbalanced, .targetPenalty = 3}};
        for (unsigned seed = 0; seed < 5; ++seed)
            state.compared.members.push_back(
                {QString::number(seed), generatedInput(Measure::histogram(uniform(seed, 12)), "h"), {}});
        const DistanceMatrix whole = solved(state);
        QCOMPARE(whole.done, 25);
        DistanceMatrix joined = solved(state, [](Index k) { return k % 2 == 0; });
        joined.absorb(solved(state, [](Index k) { return k % 2 == 1; }));
        QCOMPARE(joined.done, 25);
        QCOMPARE(joined.values, whole.values);
    }

    void anArrangementKeepsAPlaneAndItsClusters()
    {
        constexpr Index n = 30;
        const std::vector<double> noise = uniform(5, 2 * n);
        const auto between = [&](Index i, Index j) {
            return std::hypot(noise[i] - noise[j] + 10.0 * double(i % 3 - j % 3),
                              3 * (noise[n + i] - noise[n + j]));
        };
        std::vector<double> distances(n * n);
        for (Index k = 0; k < n * n; ++k)
            distances[k] = between(k / n, k % n);
        const Arrangement arranged(distances, n);
        for (Index k = 1; k < n; ++k) {
            QCOMPARE(arranged.order[k] % 3 == arranged.order[k - 1] % 3, k % 10 != 0);
            VERIFY_NEAR(std::hypot(arranged.x[k] - arranged.x[0], arranged.y[k] - arranged.y[0]),
                        between(k, 0), 1e-6);
        }
        QCOMPARE(Arrangement(std::vector<double>(16, 0.0), 4).order.size(), 4);
        QCOMPARE(Arrangement(std::vector<double>(16, NAN), 4).x, std::vector<double>(4));
    }

    void sharedBinsKeepMassesAndMeans()
    {
        const std::vector<Measure> given{Measure::points(uniform(1, 300), 1),
                                         Measure::histogram({1, 2, 3}, {5, 7, 9})};
        std::vector<Measure> binned = given;
        QVERIFY(putOnSharedBins(binned, 0));
        QCOMPARE(binned[0].positions, binned[1].positions);
        for (const std::size_t k : {0, 1}) {
            VERIFY_NEAR(binned[k].total(), given[k].total(), 1e-9);
            VERIFY_NEAR(meanOf(binned[k]), meanOf(given[k]), 1e-6);
        }
        QVERIFY(!putOnSharedBins(binned, 0));

        std::vector<Measure> shifted{Measure::histogram({1, 2}, {0, 1}), Measure::histogram({3, 4}, {2, 3})};
        QVERIFY(putOnSharedBins(shifted, 0));
        QCOMPARE(shifted[1].weights, (std::vector<double>{0, 0, 3, 4}));
    }

    void aRouteCrossesTheDateLine()
    {
        const Chart chart(std::make_shared<Problem>(
            Problem{Measure::points({60, 170}, 2), Measure::points({60, -170}, 2), Metric::GreatCircle}));
        QVERIFY(chart.isMap);
        VERIFY_NEAR(chart.target.x[0] - chart.source.x[0], 20, 1e-9);
        const auto [x, y] = chart.underway(0, 0, 0.5);
        VERIFY_NEAR(x, chart.source.x[0] + 10, 1e-9);
        QCOMPARE_GT(y, 60.3);
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(AnswersTest)
#include "answers_test.moc"
