#include "learning/loss.h"
#include "learning/training.h"
#include "learning/unrolled.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::learning;
using namespace otlab::testing;

namespace {

Measure samples(Index count, Index dimension, double low = 10, double high = 14)
{
    return Measure::points(uniform(1, count * dimension, low, high), dimension);
}

double spreadKept(const Fit& fit, const Measure& data)
{
    return fit.generator.spreadKept(fit.generator.sample(2000, 1), data);
}

} // namespace

class LearningTest : public QObject {
    Q_OBJECT

private slots:
    void theUnrolledGradientMatchesFiniteDifferences()
    {
        const Measure data = samples(9, 2);
        const Measure generated = Measure::points(uniform(4, 14), 2);
        const auto costAt = [&](std::size_t k, double change) {
            Problem problem{.source = generated, .target = data, .absolute = true};
            problem.source.positions[k] += change;
            double cost = 0;
            // The method's own iterate, after three updates from v = 1, with the generated points as rows.
            solve(problem, {"sinkhorn", {{"epsilon", 0.7}}, {.tolerance = 0, .maxIterations = 3}})
                .iterate.forEach([&](const Plan::Entry& entry) {
                    cost += entry.mass * problem.cost(entry.source, entry.target);
                });
            return cost;
        };
        const std::vector<double> gradient = unrolledGradient(generated, data, 0.7, 3);
        for (std::size_t k = 0; k < gradient.size(); ++k)
            VERIFY_NEAR((costAt(k, 1e-5) - costAt(k, -1e-5)) / 2e-5, gradient[k], 1e-6);
    }

    void theEnvelopeGradientMatchesFiniteDifferences_data()
    {
        QTest::addColumn<int>("dimension");
        for (const int dimension : {1, 2, 11})
            QTest::addRow("%d-D", dimension) << dimension;
    }

    void theEnvelopeGradientMatchesFiniteDifferences()
    {
        QFETCH(int, dimension);
        const Measure data = samples(9, dimension);
        Random random(dimension);
        Generator generator = Generator::initial(data, 3, 5, random);
        const std::vector<double> z = generator.drawNoise(12, random);
        const auto generated = [&] { return Measure::points(generator.outputs(z), dimension); };
        const std::vector<double> gradient =
            generator.pulledBack(z, lossOf(generated(), data, {}, 1).value_or(Loss()).gradient);

        constexpr double step = 1e-6;
        for (std::size_t k = 0; k < gradient.size(); ++k) {
            const auto costAt = [&](double change) {
                generator.parameters[k] += change;
                return solve({generated(), data}).last.objective;
            };
            const double above = costAt(step);
            const double below = costAt(-2 * step);
            VERIFY_NEAR((above - below) / (2 * step), gradient[k], 1e-6);
            generator.parameters[k] += step;
        }
    }

    void sinkhornShrinksAndIpotDoesNot()
    {
        const Measure data = samples(1000, 2);
        const auto fits = train(data, {.steps = 200, .batch = 48, .hidden = 24},
                                {{"ipot"}, {"sinkhorn", {{"epsilon", 0.3}}}, {"exact"}});
        VERIFY_NEAR(spreadKept(fits[0], data), 1, 0.12);
        QCOMPARE_LT(spreadKept(fits[1], data), 0.5);
        VERIFY_NEAR(spreadKept(fits[2], data), 1, 0.12);
        QCOMPARE(fits[0].history.size(), 200);
        QCOMPARE_LT(fits[0].last.objective, fits[0].history.front().objective / 2);
    }

    void theSeedDecidesEverythingAndTheUnitsNothing()
    {
        const Training brief{.steps = 10, .batch = 16, .hidden = 8};
        const auto parameters = [](const Measure& data, const Training& training) {
            return train(data, training, {{"ipot"}})[0].generator.parameters;
        };
        QCOMPARE(parameters(samples(50, 3), brief), parameters(samples(50, 3), brief));
        VERIFY_NEAR(distance(parameters(samples(50, 3), brief), parameters(samples(50, 3, 0, 1e-12), brief)),
                    0, 1e-5);
        Training other = brief;
        other.seed = 2;
        QVERIFY(parameters(samples(50, 3), brief) != parameters(samples(50, 3), other));
    }

    void columnsInDifferentUnitsAreEachLearned()
    {
        std::vector<double> people;
        for (const double share : uniform(1, 500))
            people.insert(people.end(), {30'000 + 40'000 * share, 60 - 30 * share, 1});
        const Measure data = Measure::points(people, 3);
        const Fit fit = train(data, {.steps = 200, .batch = 48, .hidden = 24}, {{"ipot"}})[0];
        const Measure made = fit.generator.sample(200, 1);
        double miss = 0;
        for (Index i = 0; i < made.size(); ++i) {
            miss += std::abs(made.position(i)[1] - (60 - 30 * (made.position(i)[0] - 30'000) / 40'000)) / 200;
            QCOMPARE(made.position(i)[2], 1);
        }
        QCOMPARE_LT(miss, 1); // years
        VERIFY_NEAR(spreadKept(fit, data), 1, 0.12);
        QVERIFY(unitsOf(samples(50, 3)).empty());
    }

    void aSquareNumberOfColumnsIsNotEnoughForAnImage()
    {
        Measure table = samples(50, 36);
        QCOMPARE(imageSideOf(table), 6);
        table.positions[0] = 1e6;
        QCOMPARE(unitsOf(table).size(), 36);
        table = samples(50, 36);
        table.axes.assign(36, "pixel1");
        table.axes[1] = "pixel20";
        QCOMPARE(imageSideOf(table), 6);
        table.axes[1] = "age";
        QCOMPARE(imageSideOf(table), 0);
    }

    void pointsAreDrawnByTheirWeights()
    {
        const Fit fit = train(Measure::histogram({0, 1, 0}, {-50, 7, 90}),
                              {.steps = 150, .batch = 8, .hidden = 4}, {{"exact"}})[0];
        QCOMPARE(fit.status, Status::Limit);
        VERIFY_NEAR(fit.generator.sample(1, 0).positions[0], 7, 0.1);
    }

    void aStopEndsItAsCancelled()
    {
        std::stop_source stop;
        const auto stopSoon = [&](const ProgressOf<std::vector<Fit>>& progress) {
            if (progress.iteration() == 3)
                stop.request_stop();
        };
        const Fit fit = train(samples(50, 2), {}, {{"ipot"}}, stopSoon, stop.get_token())[0];
        QCOMPARE(fit.status, Status::Cancelled);
        QCOMPARE(fit.last.iteration, 3);
    }

    void faultsAreNamed()
    {
        VERIFY_CONTAINS(thrown<UsageError>([] { validate(Training{.batch = 1}, {"ipot"}); }), "batch is 1");
        VERIFY_CONTAINS(thrown<UsageError>([] { validate(Training{.rate = 0}, {"ipot"}); }), "rate is 0");
        VERIFY_CONTAINS(thrown<UsageError>([] { validate(Training(), {"ippa"}); }), "ipot, sinkhorn, exact");
    }
};

QTEST_GUILESS_MAIN(LearningTest)
#include "learning_test.moc"
