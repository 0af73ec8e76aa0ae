#include "otlab/barycenter.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::testing;

/// What the public headers promise, apart from solving.
class InterfaceTest : public QObject {
    Q_OBJECT

private slots:
    void aPlanHasNoRowsButItsOwn()
    {
        PlanRow row;
        QCOMPARE(thrown<std::out_of_range>([&] { Plan().row(0, row); }), "the plan has no row 0");
        const Plan plan = Plan::fromEntries(2, 2, {{0, 1, 1}});
        QCOMPARE(thrown<std::out_of_range>([&] { plan.row(2, row); }), "the plan has no row 2");
        QCOMPARE(thrown<std::out_of_range>([&] { plan.row(-1, row); }), "the plan has no row -1");
    }

    void anUnknownMetricOrKindIsRefused()
    {
        const Measure measure = cloud(1, 5);
        const auto metric = static_cast<Metric>(groundCosts().size());
        const auto kind = static_cast<Kind>(problemKinds().size());
        const Problem oddMetric{measure, measure, metric};
        const Problem oddKind{.source = measure, .target = measure, .kind = kind};
        VERIFY_CONTAINS(thrown<UsageError>([&] { solve(oddMetric); }), "no metric number");
        VERIFY_CONTAINS(thrown<UsageError>([&] { return oddMetric.cost(0, 1); }), "no metric number");
        VERIFY_CONTAINS(thrown<UsageError>([&] { barycenter({{measure, measure}, {}, metric}); }),
                        "no metric number");
        VERIFY_CONTAINS(thrown<UsageError>([&] { solve(oddKind); }), "no kind number");
        VERIFY_CONTAINS(thrown<UsageError>([&] { validate(oddKind); }), "no kind number");
    }

    void parametersAreSetByName()
    {
        Problem problem;
        QVERIFY(problem.settings().empty());
        VERIFY_CONTAINS(thrown<UsageError>([&] { problem.set("nu", 2.0); }),
                        "no parameter 'nu'; it takes period");

        problem.kind = Kind::Quadratic;
        problem.set("nu", "0.25");
        QCOMPARE(problem.nu, 0.25);
        QVERIFY(problem.settings() == (Parameters{{"nu", 0.25}}));

        problem.kind = Kind::Unbalanced;
        problem.set("l2", 3.0);
        QCOMPARE(problem.targetPenalty, 3.0);
        VERIFY_CONTAINS(thrown<UsageError>([&] { problem.set("l1", -1.0); }), "l1 is '-1'");
        QVERIFY(problem.settings() == (Parameters{{"l1", 1.0}, {"l2", 3.0}}));

        problem.sourcePenalty = 0;
        VERIFY_CONTAINS(thrown<UsageError>([&] { return problem.settings(); }), "l1 is '0'");
        problem.sourcePenalty = 1;
        problem.parameters["radius"] = 1.0;
        VERIFY_CONTAINS(thrown<UsageError>([&] { return problem.settings(); }), "no parameter 'radius'");
    }

    /// A program may have filled these by position, so new fields go last.
    void structsKeepTheFieldsOfTheFirstRelease()
    {
        const Measure source = Measure::histogram({1, 3, 0});
        const Measure target = Measure::histogram({0, 1, 3});
        const Problem problem{source, target, Metric::Cityblock, nullptr, Kind::Unbalanced, 2, 3, 4, true};
        QCOMPARE(std::tuple(problem.nu, problem.sourcePenalty, problem.targetPenalty, problem.absolute),
                 std::tuple(2.0, 3.0, 4.0, true));

        const Options options{"ibpuot", {{"beta", 0.5}}, {0, std::nullopt, 7, 100, 60.0}, 1};
        const Result result = solve(problem, options);
        QCOMPARE(result.last.iteration, 7);
        QCOMPARE(flawIn(problem, result), "");

        const BarycenterProblem middle{{source, target}, {1, 3}, Metric::Euclidean, true};
        QVERIFY(middle.absolute);
        QCOMPARE(barycenter(middle, steps("ipot-wb", 2)).plans.size(), 2);

        const ParameterInfo parameter{"side", "s", "Which side.",    ParameterInfo::Type::Choice, "left",
                                      0,      1,   {"left", "right"}};
        const MethodInfo info{"mine",          "Mine",      "Family",
                              "What it does.", "Its paper", {Kind::Quadratic},
                              {parameter},     {"alias"},   true};
        QVERIFY(info.solves(Kind::Quadratic) && info.biased);
        QCOMPARE(info.source, "Its paper");
        QCOMPARE(info.parameter("side").help, "Which side.");
        QVERIFY(info.completed({}) == (Parameters{{"side", "left"}}));
    }
};

QTEST_APPLESS_MAIN(InterfaceTest)
#include "interface_test.moc"
