#include "solver/statements.h"
#include "support/checks.h"
#include "support/problems.h"

using namespace otlab;
using namespace otlab::statements;
using namespace otlab::testing;

namespace {

struct Statement {
    Steps (*run)(const Terms&);
    int steps;
    /// Tried as well as the defaults and every choice.
    std::vector<Parameters> variants;
};

/// 24 steps are enough for tau to double in the inertial methods.
const std::map<std::string, Statement>& stated()
{
    static const std::map<std::string, Statement> all{
        {"sinkhorn", {sinkhorn, 30, {{{"epsilon", 0.2}}}}},
        {"scaling", {sinkhorn, 30, {{{"epsilon", 0.2}}}}},
        {"mm", {majorization, 30}},
        {"ipot", {entropicProximal, 30, {{{"beta", 0.3}, {"inner", 3.0}}}}},
        {"ieppa", {entropicProximal, 10, {{{"upsilon", 1e-3}, {"p", 1.1}}}}},
        {"bhpe", {entropicProximal, 10, {{{"sigma", 0.3}}}}},
        {"ibpuot", {entropicProximal, 24, {{{"inner", 3.0}}, {{"inner", 0.0}, {"upsilon", 0.01}}}}},
        {"v-ieppa", {inertialEntropicProximal, 6, {{{"upsilon", 1e-3}, {"p", 1.1}}}}},
        {"aibpuot", {inertialEntropicProximal, 24, {{{"t", 0.5}}, {{"inner", 0.0}, {"upsilon", 0.01}}}}},
        {"ibpgm", {proximalGradient, 10, {{{"upsilon", 1e-3}}, {{"criterion", "relative"}, {"sigma", 0.1}}}}},
        {"v-ibpgm",
         {inertialProximalGradient,
          8,
          {{{"alpha", 3.0}, {"lambda", 0.5}}, {{"criterion", "relative"}, {"sigma", 0.1}}}}},
        {"ippa", {euclideanProximal, 5, {{{"gamma", 20.0}}}}},
        {"hpe", {euclideanProximal, 5, {{{"gamma", 20.0}, {"sigma", 0.3}}}}},
        {"v-ippa", {inertialEuclideanProximal, 5, {{{"gamma", 20.0}}}}},
        {"ahpe", {acceleratedHpe, 5, {{{"gamma", 20.0}, {"sigma", 0.3}}}}},
        {"bdrs", {douglasRachford, 5}},
        {"bprs", {peacemanRachford, 5, {{{"eta", 1.0}}}}},
        {"bdbm", {doubleBackward, 5}}};
    return all;
}

Table tableOf(const Plan& plan)
{
    Table table = Table::Zero(plan.rows(), plan.cols());
    plan.forEach([&](const Plan::Entry& entry) { table(entry.source, entry.target) += entry.mass; });
    return table;
}

} // namespace

/// However a method is made quick, it must keep its paper's iterates.
class StatementsTest : public QObject {
    Q_OBJECT

private slots:
    void everyMethodIsStated()
    {
        for (const MethodInfo& info : methods())
            QVERIFY2(info.id == "exact" || stated().contains(info.id), info.id.c_str());
    }

    void firstStepsAreAsStated_data()
    {
        QTest::addColumn<Problem>("problem");
        QTest::addColumn<Options>("options");
        for (const auto& entry : stated()) {
            const MethodInfo& info = method(entry.first);
            const auto add = [&](const Parameters& parameters, Index targets, int count) {
                std::string title =
                    info.id + ", " + std::to_string(count) + " steps to " + std::to_string(targets);
                for (const auto& [name, value] : parameters)
                    title += " " + name + "=" + toText(value);
                const Problem problem{.source = cloud(1, 19),
                                      .target = cloud(2, targets),
                                      .kind = info.kinds.front(),
                                      .nu = 0.1,
                                      .sourcePenalty = 0.7,
                                      .targetPenalty = 1.6};
                QTest::newRow(title.c_str()) << problem << steps(info.id, count, parameters);
            };
            const int count = entry.second.steps;
            add({}, 270, count); // wide enough for the search by boxes
            add({}, 29, count);
            if (info.id == "v-ieppa")
                add({}, 29, 24);
            for (const Parameters& variant : entry.second.variants)
                add(variant, 29, count);
            for (const ParameterInfo& parameter : info.parameters) {
                for (const std::string& choice : parameter.choices) {
                    if (Value(choice) != parameter.defaultValue)
                        add({{parameter.name, choice}}, 29, count);
                }
            }
        }
    }

    void firstStepsAreAsStated()
    {
        QFETCH(Problem, problem);
        QFETCH(Options, options);
        Steps found;
        solve(problem, options, [&](Progress& progress) {
            progress.certify();
            found.push_back({tableOf(progress.iterate()), progress.history().back().innerIterations});
        });
        const Terms terms(problem, method(options.method).completed(options.parameters),
                          int(options.stop.maxIterations));
        const Steps expected = stated().at(options.method).run(terms);
        QCOMPARE(found.size(), expected.size());
        for (std::size_t k = 0; k < found.size(); ++k) {
            const double apart = (found[k].plan - expected[k].plan).abs().sum() / expected[k].plan.sum();
            QVERIFY2(apart <= 1e-9 && found[k].innerIterations == expected[k].innerIterations,
                     qPrintable(QString("step %1 is off by %2, after %3 inner iterations for the stated %4")
                                    .arg(k + 1)
                                    .arg(apart)
                                    .arg(found[k].innerIterations)
                                    .arg(expected[k].innerIterations)));
        }
    }
};

QTEST_APPLESS_MAIN(StatementsTest)
#include "statements_test.moc"
