#include "core/runs/sweep.h"
#include "core/storage/json.h"
#include "core/storage/recovery.h"
#include "features/barycenter/model/state.h"
#include "features/color/model/state.h"
#include "features/generator/model/state.h"
#include "features/list.h"
#include "features/studies/model/state.h"
#include "features/transport/model/state.h"
#include "io/files.h"
#include "support/checks.h"
#include "support/full_disk.h"
#include "support/problems.h"
#include "support/scratch.h"
#include "support/workspaces.h"

#include <QDir>
#include <QJsonDocument>

using namespace otlab;
using namespace otlab::testing;

namespace {

constexpr auto firstVersion = OTLAB_FIXTURES "/version-1.otlab";
/// These have the keys that are left out where there is nothing to say.
constexpr auto withNames = OTLAB_FIXTURES "/version-1-names.otlab";
constexpr auto withUnits = OTLAB_FIXTURES "/version-1-units.otlab";

ReadyProblemPtr clouds(Kind kind, Index size = 23)
{
    return std::make_shared<ReadyProblem>(Setup{generatedInput(cloud(1, size, 2, true), "from"),
                                                generatedInput(cloud(2, size + 4, 2, true), "to"),
                                                {.kind = kind}});
}

Workspace solved(std::vector<RunPtr> runs)
{
    for (const RunPtr& run : runs)
        run->finish(run->task()({}, {}));
    return Workspace::of(TransportState{runs[0]->problem->setup, runs[0]->options, {}, runs});
}

TransportState transportOf(const Workspace& workspace)
{
    return workspace.get<TransportState>();
}

/// Each part of a zip by its name.
QMap<QString, QByteArray> partsOf(const QByteArray& bytes)
{
    const io::ZipReader zip("", bytes);
    QMap<QString, QByteArray> parts;
    for (const QString& entry : zip.entries())
        parts[entry] = zip.read(entry);
    return parts;
}

QByteArray edited(const QByteArray& from, const QByteArray& to,
                  const QByteArray& file = io::readFile(firstVersion))
{
    const auto parts = partsOf(file);
    QList<std::pair<QString, QByteArray>> list(parts.keyValueBegin(), parts.keyValueEnd());
    for (auto& [name, bytes] : list)
        bytes = name == "workspace.json" ? bytes.replace(from, to) : bytes;
    return io::zipOf(list);
}

} // namespace

class StorageTest : public QObject {
    Q_OBJECT

private slots:
    void everyMethodsResultComesBackToTheBit()
    {
        for (const Kind kind : {Kind::Plain, Kind::Quadratic, Kind::Unbalanced}) {
            const Workspace saved = solved(allMethods(clouds(kind), {.maxIterations = 15}));
            saveWorkspace(files_.path("all.otlab"), saved);
            const std::vector<RunPtr> before = transportOf(saved).runs;
            const std::vector<RunPtr> after = transportOf(loadWorkspace(files_.path("all.otlab"))).runs;
            QCOMPARE(after.size(), before.size());
            for (std::size_t k = 0; k < before.size(); ++k) {
                const Result ours = before[k]->result.value_or(Result());
                const Result theirs = after[k]->result.value_or(Result());
                QCOMPARE(after[k]->name, before[k]->name);
                QCOMPARE(after[k]->problem, after[0]->problem);
                QCOMPARE(json::of(theirs), json::of(ours));
                QVERIFY2(dense(theirs.plan) == dense(ours.plan), qPrintable(before[k]->name));
                QVERIFY(theirs.sourcePotentials == ours.sourcePotentials);
                QVERIFY(std::ranges::equal(theirs.history, ours.history, {}, &Record::gap, &Record::gap));
                QCOMPARE(flawIn(after[k]->problem->problem(), theirs), "");
            }
        }
    }

    void aDenseEntropicPlanTakesLittleRoom()
    {
        const Workspace saved = solved(
            {std::make_shared<Run>(clouds(Kind::Plain, 500), steps("sinkhorn", 3, {{"epsilon", 1.0}}))});
        QCOMPARE_GT(transportOf(saved).runs[0]->plan.nonzeros(), 150'000);
        saveWorkspace(files_.path("dense.otlab"), saved);
        QCOMPARE_LT(files_.read("dense.otlab").size(), 100'000);
    }

    void versionOneOpensWhole()
    {
        const Workspace workspace = loadWorkspace(firstVersion);
        QCOMPARE(workspace.page, "barycenter");
        const TransportState transport = transportOf(workspace);
        QCOMPARE(transport.setup.source->measure.labels,
                 std::vector<std::string>({"Zürich", "=Bern", "<b>Basel"}));
        QCOMPARE(transport.setup.source->reading.weight, "people");
        QCOMPARE(transport.setup.formulation.costs->values, std::vector<double>({1, 2, 3, HUGE_VAL, 5, 6}));
        QCOMPARE(transport.view.quantity, ConvergenceView::Quantity::TrueGap);
        QCOMPARE(transport.runs.size(), 4);
        for (const RunPtr& run : std::span(transport.runs).first(3))
            QCOMPARE(flawIn(run->problem->problem(), run->result.value_or(Result())), "");
        QCOMPARE(transport.runs[1]->name, "renamed");
        QVERIFY(!transport.runs[1]->visible);
        QCOMPARE(transport.runs[3]->status(), "failed");

        const ColorState color = workspace.get<ColorState>();
        QCOMPARE(difference(color.photo.image, warmPhoto({12, 8})), 0);
        QCOMPARE(color.photo.mask.size(), QSize(3, 2));
        QCOMPARE(color.reference.image.depth(), 64);
        QCOMPARE(color.recipe.matching,
                 color::Matching({color::Mode::Channels, 64, color::Space::Oklab, 0.5}));
        QCOMPARE(color.recipe.look, color::Look({0.75, 2, true, true}));

        const BarycenterState barycenter = workspace.get<BarycenterState>();
        QCOMPARE(barycenter.weights, std::vector({0.25, 0.75}));
        QCOMPARE(barycenter.inputs[1]->measure.gridCols, 5);
        QCOMPARE_GT(barycenter.answer.value_or(BarycenterState::Answer()).masses.at(3), 0.99);

        const GeneratorState generator = workspace.get<GeneratorState>();
        QCOMPARE(generator.data, transport.setup.source);
        QCOMPARE(generator.training.hidden, 3);
        QCOMPARE(generator.fits.at(1).method, "sinkhorn");
        QCOMPARE(generator.fits[1].history.size(), 4);

        QCOMPARE(workspace.get<StudiesState>().chosen, "acceptance-tests");
        QCOMPARE(workspace.get<StudiesState>().studies.at(0).runs.at(0)->findings.traces.at(1).name,
                 "Bregman test");
        QCOMPARE(workspace.get<StudiesState>().studies[0].runs[0]->setting("epsilon"), "0.01");
    }

    void versionOneKeepsNamesAndUnits()
    {
        const RunPtr run = transportOf(loadWorkspace(withNames)).runs.at(0);
        QCOMPARE(run->problem->setup.target->measure.axes, std::vector<std::string>({"lat", "lon"}));
        QCOMPARE(run->problem->problem().costs->values, std::vector<double>({1, 2, 3, 4, 5, 7}));
        QCOMPARE(flawIn(run->problem->problem(), run->result.value_or(Result())), "");
        const GeneratorState state = loadWorkspace(withUnits).get<GeneratorState>();
        VERIFY_NEAR(state.fits.at(0).generator.units.at(1), 1e-3, 1e-15);
    }

    void savingWhatWasOpenedLosesNothing()
    {
        for (const char* fixture : {firstVersion, withNames, withUnits}) {
            saveWorkspace(files_.path("again.otlab"), loadWorkspace(fixture));
            QCOMPARE(StoredWorkspace(fixture).lostIn(StoredWorkspace(files_.path("again.otlab"))).join(' '),
                     "");
        }
    }

    void aFaultyFileIsRefusedByName_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QString>("message");
        QTest::newRow("newer") << edited("\"version\": 1", "\"version\": 99") << "newer OT Lab, in format 99";
        QTest::newRow("a newer method")
            << edited("\"ipot\"", "\"opti\"", edited("\"1.0.0\"", "\"99.1.0\"")) << "newer OT Lab, 99.1.0";
        QTest::newRow("empty") << QByteArray() << "not a workspace";
        QTest::newRow("cut short") << io::readFile(firstVersion).chopped(40) << "truncated";
        QTest::newRow("another zip") << io::zipOf({{"a.txt", "a"}}) << "not a workspace";
        QTest::newRow("broken JSON") << edited("\"version\":", "\"version\"") << "workspace.json is damaged";
        QTest::newRow("a part is missing") << edited("arrays/0.npy", "arrays/none.npy") << "lacks its part";
        QTest::newRow("a part is named twice") << edited("arrays/1.npy", "arrays/0.npy") << "list of parts";
        QTest::newRow("a false reference") << edited("\"problem\": 0", "\"problem\": 70") << "a reference";
        QTest::newRow("an unknown method") << edited("\"ipot\"", "\"opti\"") << "no method 'opti'";
    }

    void aFaultyFileIsRefusedByName()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QString, message);
        const QString said =
            thrown<InputError>([&] { parseWorkspace("work.otlab", bytes, allPartReaders()); });
        QVERIFY2(said.startsWith("work.otlab: ") && said.contains(message), qPrintable(said));
    }

    void aRunInHandKeepsItsHistoryAndClaimsNoAnswer()
    {
        const std::vector<RunPtr> runs =
            plannedRuns(clouds(Kind::Plain), {"ipot"}, {Variation::parse("beta=1,2")});
        runs[0]->state = Run::State::Running;
        runs[0]->history = {{.iteration = 7, .gap = 0.5}};
        saveWorkspace(files_.path("busy.otlab"), Workspace::of(TransportState{.runs = runs}));
        const std::vector<RunPtr> back = transportOf(loadWorkspace(files_.path("busy.otlab"))).runs;
        QCOMPARE(back.size(), 1);
        QCOMPARE(back[0]->iteration, 7);
        QVERIFY(!back[0]->result);
        VERIFY_CONTAINS(back[0]->error, "still running");
    }

    void aFullDiskOrACancelLeavesTheEarlierFile()
    {
        const Scratch folder;
        const QString path = folder.write("work.otlab", QByteArray("earlier"));
        const Workspace workspace = loadWorkspace(firstVersion);
        const QString said = thrown<InputError>([&] {
            const FullDisk full(2000);
            saveWorkspace(path, workspace);
        });
        VERIFY_CONTAINS(said, "cannot be written");

        std::stop_source stop;
        stop.request_stop();
        QVERIFY_THROWS_EXCEPTION(io::Cancelled, saveWorkspace(path, workspace, stop.get_token()));
        QCOMPARE(folder.read("work.otlab"), "earlier");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files | QDir::Hidden), QStringList("work.otlab"));
    }

    void shardsMergeIntoTheirSweep()
    {
        const std::vector<RunPtr> runs =
            plannedRuns(clouds(Kind::Plain), steps("ipot", 2), {Variation::parse("beta=1,2,3,4")});
        saveWorkspace(files_.path("odd.otlab"), solved({runs[0], runs[2]}));
        saveWorkspace(files_.path("even.otlab"), solved({runs[1], runs[3]}));
        const TransportState all = transportOf(
            merged({loadWorkspace(files_.path("even.otlab")), loadWorkspace(files_.path("odd.otlab"))}));
        QVERIFY(std::ranges::equal(all.runs, runs, {}, &Run::name, &Run::name));
        QCOMPARE(std::ranges::count(all.runs, all.runs[0]->problem, &Run::problem), 4);
        QVERIFY(all.setup == all.runs[0]->problem->setup);
    }

    void onlyACopyWhoseProgramIsGoneIsOffered()
    {
        qputenv("XDG_DATA_HOME", files_.path("home").toLocal8Bit());

        const auto copies = [&] {
            return QDir(files_.path("home/otlab/recovery")).entryList({"*.otlab"}).size();
        };
        Recovery next;
        {
            Recovery crashing;
            crashing.keep(loadWorkspace(firstVersion));
            QTRY_COMPARE(copies(), 1);
            QCOMPARE(next.orphans(), QStringList());
        }
        QCOMPARE(loadWorkspace(next.orphans().value(0)).page, "barycenter");
        next.adopt(next.orphans().value(0));
        QCOMPARE(Recovery().orphans(), QStringList());
        QCOMPARE(copies(), 1);
        next.discard();
        QCOMPARE(copies(), 0);
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(StorageTest)
#include "storage_test.moc"
