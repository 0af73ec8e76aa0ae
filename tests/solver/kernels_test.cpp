#include "kernels/colors.h"
#include "kernels/exponentials.h"
#include "kernels/mixing.h"
#include "kernels/parallel.h"
#include "kernels/search.h"
#include "support/checks.h"
#include "support/problems.h"

#include <algorithm>
#include <hwy/targets.h>
#include <thread>

using namespace otlab;
using namespace otlab::kernels;
using namespace otlab::testing;

namespace {

constexpr Index columns = 40;
constexpr std::array<std::int32_t, 3> someTiles{0, 2, 4};
constexpr Index listed = 3 * tileSize;
constexpr Index row = 1;

Index columnOf(Index k)
{
    return someTiles.at(k / tileSize) * tileSize + k % tileSize;
}

Buffer randomBuffer(unsigned seed, Index count, double low = 0, double high = 1)
{
    const std::vector<double> values = uniform(seed, count, low, high);
    return {values.begin(), values.end()};
}

/// Each form that a cost can take, and its scalar definition.
struct Costs {
    [[nodiscard]] std::vector<CostView> views() const
    {
        std::vector<CostView> all{{.stride = columns, .matrix = numbers.data()}};
        for (const Formula formula :
             {Formula{.power = 2}, Formula{.power = 1}, Formula{.cityblock = true, .power = 1}}) {
            for (const Index dimension : {1, 2, 3, 5})
                all.push_back({columns, nullptr, sources.data(), numbers.data(), dimension, formula});
        }
        return all;
    }

    static double at(const CostView& view, Index j)
    {
        if (view.matrix)
            return view.matrix[row * columns + j];
        double sum = 0;
        for (Index k = 0; k < view.dimension; ++k) {
            const double step = view.sources[row * view.dimension + k] - view.targets[k * columns + j];
            sum += view.formula.cityblock ? std::abs(step) : step * step;
        }
        return view.formula.cityblock ? sum : std::pow(sum, view.formula.power / 2);
    }

    Buffer sources = randomBuffer(1, 10);
    Buffer numbers = randomBuffer(2, 5 * columns);
};

} // namespace

/// Every test runs once on each instruction set that this machine has.
class KernelsTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data()
    {
        QTest::addColumn<qint64>("target");
        for (const qint64 target : hwy::SupportedAndGeneratedTargets())
            QTest::newRow(hwy::TargetName(target)) << target;
    }

    void init()
    {
        QFETCH_GLOBAL(qint64, target);
        hwy::SetSupportedTargetsForTest(target);
    }

    void cleanup() { hwy::SetSupportedTargetsForTest(0); }

    void exponentialsAndLogarithms()
    {
        for (const Index count : {1, 7, 8, 1003}) {
            const std::vector<double> x = uniform(1, count, -300, 300);
            std::vector<double> powers(count);
            std::vector<double> logs(count);
            const double total = expOf(x.data(), count, 2, 1, -500, powers.data());
            logOf(powers.data(), count, logs.data());
            double expectedTotal = 0;
            for (Index k = 0; k < count; ++k) {
                const double power = 2 * x[k] < -500 ? 0 : std::exp(1 + 2 * x[k]);
                expectedTotal += power;
                VERIFY_NEAR(powers[k], power, 1e-12 * power);
                QCOMPARE(logs[k], std::log(power));
            }
            VERIFY_NEAR(total, expectedTotal, 1e-12 * expectedTotal);
        }
    }

    void mixedRowsFollowTheirFormulas()
    {
        constexpr Index count = 512;
        const Buffer costs = randomBuffer(1, count, 0, 1);
        const Buffer psi = randomBuffer(2, count, -60, 0);
        const Buffer energy = randomBuffer(3, count, 0, 40);
        const Buffer before = randomBuffer(4, count, 0, 1);
        const CostView view{.stride = count, .matrix = costs.data()};
        const LogRow x{-1, psi.data(), energy.data()};
        Buffer mixed(count);
        Buffer descended(count);
        Buffer mean = before;
        mixRow(view, 0, x, {-2, psi.data(), 30}, 0.5, mixed.data());
        gradientRow(view, 0, x, {}, {mean.data(), 0.7, 0.2, 0.1, costs.data(), 0.25}, 3, 0.5,
                    descended.data());
        for (Index j = 0; j < count; ++j) {
            const double logX = psi[j] - 1 - energy[j];
            VERIFY_NEAR(mixed[j],
                        2 * costs[j] - std::log(std::exp(logX) + std::exp(psi[j] - 2 - 30 * costs[j])),
                        5e-14);
            VERIFY_NEAR(mean[j], 0.7 * before[j] + 0.2 * std::exp(logX) + 0.1 * costs[j], 1e-15);
            VERIFY_NEAR(descended[j], 2 * (costs[j] + 3 * (0.75 * mean[j] + 0.25 * std::exp(logX))) - logX,
                        5e-14);
        }
    }

    void logSumsDoNotUnderflow()
    {
        const Buffer lines = randomBuffer(1, 5 * columns, -2010, -2000);
        const Buffer weights = randomBuffer(2, 5);
        Buffer out(columns);
        logSumLines(lines.data(), 5, columns, weights.data(), out.data());
        for (Index c = 0; c < columns; ++c) {
            double sum = 0;
            for (Index k = 0; k < 5; ++k)
                sum += std::exp(lines[k * columns + c] + 2000 + weights[k]);
            VERIFY_NEAR(out[c], std::log(sum) - 2000, 1e-11);
        }
    }

    void costsAndTheirExponentials()
    {
        const Costs costs;
        const Buffer psi = randomBuffer(3, columns);
        for (const CostView& view : costs.views()) {
            Buffer plain(listed);
            Buffer powers(listed);
            tileCosts(view, row, someTiles, plain.data());
            const Exponentials found = gibbsTiles(view, row, someTiles, psi.data(), 4, powers.data());
            double sum = 0;
            for (Index k = 0; k < listed; ++k) {
                const double cost = Costs::at(view, columnOf(k));
                VERIFY_NEAR(plain[k], cost, 1e-14);
                VERIFY_NEAR(powers[k], std::exp(psi[columnOf(k)] - 4 * cost - found.shift), 1e-13);
                sum += powers[k];
            }
            QCOMPARE(std::ranges::max(powers), 1.0);
            QCOMPARE(found.sum, sum);
        }
    }

    void sumsOverTiles()
    {
        const Costs costs;
        const Buffer values = randomBuffer(3, 2 * listed);
        const Buffer v = randomBuffer(4, columns);
        for (const CostView& view : costs.views()) {
            Buffer added(columns, 1);
            Buffer tallied(columns, 1);
            addTiles(someTiles, values.data(), 3, added.data());
            const Tally tally = tallyTiles(view, row, someTiles, values.data(), 2, v.data(), tallied.data());
            Tally expected;
            for (Index k = 0; k < listed; ++k) {
                const Index j = columnOf(k);
                const double entry = 2 * values[k] * v[j];
                expected.mass += entry;
                expected.cost += entry * Costs::at(view, j);
                expected.squares += entry * entry;
                QCOMPARE(added[j], 1 + 3 * values[k]);
                QCOMPARE(tallied[j], 1 + entry);
            }
            QCOMPARE(added[tileSize], 1.0); // a tile that is not listed
            QCOMPARE(dotTiles(someTiles, values.data(), v.data()), expected.mass / 2);
            QCOMPARE(tally.mass, expected.mass);
            QCOMPARE(tally.cost, expected.cost);
            QCOMPARE(tally.squares, expected.squares);
        }
    }

    void divergenceOverTiles()
    {
        const auto flooredKl = [](double x, double y) {
            x = std::max(x, divergenceFloor);
            y = std::max(y, divergenceFloor);
            return x * std::log(x / y) - x + y;
        };
        // The smallest entries lie on both sides of the floor.
        for (const double size : {1.0, 1e-8, 4 * divergenceFloor}) {
            Buffer values = randomBuffer(1, listed, 0, size);
            Buffer other = randomBuffer(2, listed, 0, size);
            Buffer c = randomBuffer(3, columns, 0, size);
            values[0] = values[1] = other[1] = other[2] = c[0] = c[3] = 0;
            Buffer logC(columns);
            std::ranges::transform(c, logC.begin(), [](double x) { return std::log(std::max(x, 1e-300)); });
            for (const double w : {0.0, 0.6}) {
                double expected = 0;
                for (Index k = 0; k < listed; ++k) {
                    const double correction = w * c[columnOf(k)];
                    expected += flooredKl(0.9 * values[k] + correction, other[k]) - flooredKl(correction, 0);
                }
                const RoundedRow rounded{values.data(), 0.9, w, c.data(), logC.data()};
                VERIFY_NEAR(divergenceTiles(someTiles, rounded, other.data()), expected, 1e-11 * size);
            }
        }
    }

    void searchFindsEveryWantedSlack()
    {
        const Costs costs;
        const Buffer g = randomBuffer(3, columns);
        for (const CostView& view : costs.views()) {
            std::vector<double> slacks(columns);
            for (Index j = 0; j < columns; ++j)
                slacks[j] = Costs::at(view, j) - g[j];
            const double least = std::ranges::min(slacks);
            TileRow out(columns);
            VERIFY_NEAR(searchRow(view, {}, g.data(), row, {.window = 0.1}, out), least, 1e-14);
            std::vector<double> found(columns, HUGE_VAL);
            out.forEach([&](Index j, double slack) { found[j] = slack; });
            for (Index j = 0; j < columns; ++j) {
                if (slacks[j] <= least + 0.1)
                    VERIFY_NEAR(found[j], slacks[j], 1e-14);
            }
        }
    }

    /// Tetrahedral interpolation reproduces a linear map.
    void colorLookUp()
    {
        constexpr int side = 5;
        std::vector<float> table;
        for (int node = 0; node < side * side * side; ++node) {
            const std::array place{node % side, node / side % side, node / (side * side)};
            table.insert(table.end(), {float(place[2]) / 4, float(place[0]) / 4, 1 - float(place[1]) / 4, 0});
        }
        std::vector<double> before = uniform(1, 148);
        std::fill_n(before.begin(), 4, 1); // white is on the table's far corner
        std::vector<float> pixels(before.begin(), before.end());
        lookUpColors(table.data(), side, pixels.data(), std::ssize(pixels) / 4);
        for (std::size_t k = 0; k < pixels.size(); k += 4) {
            VERIFY_NEAR(pixels[k], before[k + 2], 1e-5);
            VERIFY_NEAR(pixels[k + 1], before[k], 1e-5);
            VERIFY_NEAR(pixels[k + 2], 1 - before[k + 1], 1e-5);
            VERIFY_NEAR(pixels[k + 3], before[k + 3], 1e-7);
        }
    }

    /// The box search is checked through the proofs that rest on it.
    void wholeSolvesHold()
    {
        for (const Metric metric : {Metric::SquaredEuclidean, Metric::Euclidean, Metric::Cityblock}) {
            const Problem problem{cloud(1, 70), cloud(2, 601), metric};
            for (const Options& options : {Options{}, steps("ipot", 30, {{"beta", 0.01}}), steps("bhpe", 5)})
                QCOMPARE(flawIn(problem, solve(problem, options)), "");
        }
    }

    void threadsShareALoopAndPassOnExceptions()
    {
        const ThreadLimit limit(2);
        std::vector<int> visits(1001);
        forEach(1001, 1e9, [&](Index i) { ++visits[i]; });
        QCOMPARE(std::ranges::count(visits, 1), 1001);
        const auto failing = [](Part /*any*/) { throw InputError("from a thread"); };
        QCOMPARE(thrown<InputError>([&] { forParts(10, 2, failing); }), "from a thread");
    }

    void sharesDependOnTheLimitAloneAndDoNotNest()
    {
        const ThreadLimit limit(7);
        const auto ends = mapParts(70, 1e9, [](Part part) { return std::pair(part.end, partsFor(1e9)); });
        QCOMPARE(ends.size(), 7);
        for (Index k = 0; k < 7; ++k)
            QCOMPARE(ends[k], std::pair(10 * (k + 1), 1));
        QCOMPARE(partsFor(1e9), 7);
    }

    void aLimitOfOneKeepsEveryShareOnTheCaller()
    {
        const ThreadLimit limit(1);
        std::vector<std::thread::id> threads(5);
        forParts(100, 5, [&](Part part) { threads[part.index] = std::this_thread::get_id(); });
        QCOMPARE(std::ranges::count(threads, std::this_thread::get_id()), 5);
    }
};

QTEST_APPLESS_MAIN(KernelsTest)
#include "kernels_test.moc"
