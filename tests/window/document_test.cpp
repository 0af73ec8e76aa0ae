#include "io/files.h"
#include "support/checks.h"
#include "support/transport_desk.h"
#include "support/workspaces.h"
#include "widgets/compare_view.h"
#include "window/document.h"
#include "window/inputs/input_picker.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

using namespace otlab;
using namespace otlab::testing;

namespace {

constexpr auto firstVersion = OTLAB_FIXTURES "/version-1.otlab";

QJsonObject manifestOf(const QString& path)
{
    return QJsonDocument::fromJson(io::ZipReader(path, io::readFile(path)).read("workspace.json")).object();
}

QStringList copiesOf(const Desk& page)
{
    return QDir(page.files().path("home/otlab/recovery")).entryList({"*.otlab"});
}

} // namespace

class DocumentTest : public QObject {
    Q_OBJECT

private slots:
    void lookingAtTheExamplesLeavesNothingToSave()
    {
        const Desk page("transport");
        page.window().start();
        page.window().showPage("color");
        QTRY_VERIFY_WITH_TIMEOUT(!page.find<CompareView>("Before and after").whole().after.isNull(), 60'000);
        for (const char* name : {"barycenter", "generator", "studies"})
            page.window().showPage(name);
        QVERIFY(!page.window().isWindowModified());
        QVERIFY(page.window().close());
    }

    void workComesBackWithoutItsFiles()
    {
        const Transport page;
        const QString path = page.files().path("work.otlab");
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        page.run("sinkhorn");
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "settled"}));
        page.find<QLineEdit>("The tolerance").setText("not a number");
        QVERIFY(page.command("Save workspace", {Desk::choose({path})}));
        QTRY_VERIFY(!page.window().isWindowModified());
        QVERIFY(page.window().windowTitle().startsWith("work"));

        QVERIFY(QFile::remove(page.files().path("a.csv")));
        QVERIFY(page.command("New workspace"));
        QCOMPARE(page.statuses(), QStringList());
        QVERIFY(page.command("Open workspace…", {Desk::choose({path})}));
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "settled"}));
        QCOMPARE(page.find<InputPicker>("Source").input()->title(), "a.csv");
        QTRY_VERIFY(page.find<ConvergencePlot>().curves().size() == 2 && !page.heatmap().empty());
        QVERIFY(!page.window().isWindowModified());
        page.run("exact");
        QTRY_COMPARE(page.find<ConvergencePlot>().curves().size(), 3);
    }

    void aReadOnlyWorkspaceIsSavedUnderANewName()
    {
        const Desk page("transport");
        const QString kept = page.files().path("kept.otlab");
        const QString own = page.files().path("own.otlab");
        QVERIFY(QFile::copy(firstVersion, kept) && QFile::setPermissions(kept, QFile::ReadOwner));
        page.window().start({kept});
        QTRY_COMPARE(page.window().page()->objectName(), "barycenter");
        QVERIFY(page.command("Save workspace", {Desk::choose({own})}));
        QTRY_VERIFY(QFile::exists(own));
    }

    void everyPageGivesBackWhatItWasGiven()
    {
        const Desk page("transport");
        page.window().start({firstVersion});
        QTRY_COMPARE(page.window().page()->objectName(), "barycenter");
        page.window().showPage("color");
        QTRY_VERIFY(!page.find<CompareView>("Before and after").whole().after.isNull());
        for (const char* name : {"generator", "studies", "barycenter"})
            page.window().showPage(name);
        QVERIFY(!page.window().isWindowModified());
        QCOMPARE(page.notices(), "");

        const QString path = page.files().path("again.otlab");
        QVERIFY(page.command("Save workspace as…", {Desk::choose({path})}));
        QTRY_VERIFY(QFile::exists(path));
        QCOMPARE(StoredWorkspace(firstVersion).lostIn(StoredWorkspace(path)).join(' '), "");
    }

    void closingOffersToSave()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0);
        const auto close = [&] { page.window().close(); };
        QVERIFY(Desk::answering({Desk::press("Cancel")}, close));
        QVERIFY(page.window().isVisible());

        const QString path = page.files().path("work.otlab");
        QVERIFY(Desk::answering({Desk::press("Save"), Desk::choose({path})}, close));
        QTRY_VERIFY(!page.window().isVisible());
        QCOMPARE(manifestOf(path).value("transport")["runs"][0]["name"], "IPOT β=0.1");
    }

    void aRunInHandIsAskedAboutEvenAfterASave()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0);
        page.window().showPage("color");
        page.window().showPage("transport");
        const QString path = page.files().path("work.otlab");
        QVERIFY(page.command("Save workspace", {Desk::choose({path})}));
        QTRY_VERIFY(!page.window().isWindowModified());
        QVERIFY(!manifestOf(path).contains("color"));
        QVERIFY(Desk::answering({Desk::press("Cancel")}, [&] { page.window().close(); }));
        QVERIFY(page.command("Unbalanced Gaussians"));
        QVERIFY(page.window().isWindowModified());
    }

    void aSaveThatFailsKeepsTheWindowOpen()
    {
        const Transport page;
        const QString path = page.files().path("gone/work.otlab");
        QVERIFY(QDir().mkdir(page.files().path("gone")));
        QTRY_VERIFY(page.window().isWindowModified());
        QVERIFY(page.command("Save workspace", {Desk::choose({path})}));
        QTRY_VERIFY(QFile::exists(path) && page.window().windowTitle().startsWith("work"));
        QVERIFY(QDir(page.files().path("gone")).removeRecursively());
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        QVERIFY(Desk::answering({Desk::press("Save")}, [&] { page.window().close(); }));
        QTRY_VERIFY(page.notices().contains("cannot be written"));
        QVERIFY(page.window().isVisible() && page.window().isWindowModified());
    }

    void aWorkspaceThatWasSavedElsewhereIsNotReplacedUnasked()
    {
        const Transport page;
        const QString path = page.files().path("work.otlab");
        const auto isSaved = [&] { return !page.window().isWindowModified(); };
        QTRY_VERIFY(!isSaved());
        QVERIFY(page.command("Save workspace", {Desk::choose({path})}));
        QTRY_VERIFY(isSaved());
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        QVERIFY(page.command("Save workspace")); // its own last save is no reason to ask
        QTRY_VERIFY(isSaved());

        io::writeFile(path, "theirs");
        page.run("sinkhorn");
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "settled"}));
        QVERIFY(page.command("Save workspace", {Desk::press("Cancel")}));
        QVERIFY(!isSaved());
        QCOMPARE(page.files().read("work.otlab"), "theirs");
        QVERIFY(page.command("Save workspace", {Desk::press("Replace")}));
        QTRY_VERIFY(isSaved());
        QCOMPARE(manifestOf(path).value("transport")["runs"].toArray().size(), 2);

        io::writeFile(path, "theirs again");
        QVERIFY(page.command("Save workspace",
                             {Desk::press("Save as…"), Desk::choose({page.files().path("mine.otlab")})}));
        QTRY_VERIFY(page.window().windowTitle().startsWith("mine"));
        QCOMPARE(page.files().read("work.otlab"), "theirs again");
    }

    void aBadWorkspaceCostsNothing()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        const QString path = page.files().write("bad.otlab", QByteArray("words"));
        QVERIFY(page.command("Open workspace…", {Desk::choose({path}), Desk::press("Discard")}));
        QTRY_VERIFY(page.notices().contains("bad.otlab"));
        QCOMPARE(page.statuses(), QStringList("converged"));
        QVERIFY(page.window().isWindowModified());
    }

    void unsavedWorkIsCopiedUntilItIsDropped()
    {
        const Transport page;
        QTRY_COMPARE_WITH_TIMEOUT(copiesOf(page).size(), 1, 60'000);
        QVERIFY(Desk::answering({Desk::press("Discard")}, [&] { page.window().close(); }));
        QCOMPARE(copiesOf(page), QStringList());
    }

    void whatACrashLeftIsRecovered()
    {
        const Desk page("transport");
        QVERIFY(QDir().mkpath(page.files().path("home/otlab/recovery")));
        QVERIFY(QFile::copy(firstVersion, page.files().path("home/otlab/recovery/left.otlab")));
        const auto offer = [&] { page.window().start({page.files().write("other.csv", "1\n2\n")}); };
        QVERIFY(Desk::answering({Desk::press("Later")}, [&] { page.window().start(); }));
        QVERIFY(Desk::answering({Desk::press("Recover")}, offer));
        QTRY_COMPARE(page.window().page()->objectName(), "barycenter");
        QVERIFY(page.window().isWindowModified());
        QCOMPARE(copiesOf(page).size(), 1);
    }

    void recoveredWorkKeepsItsNameUnlessTheFileIsNewer()
    {
        const Transport page;
        QFile file(page.files().path("work.otlab"));
        QVERIFY(page.command("Save workspace", {Desk::choose({file.fileName()})}));
        QTRY_VERIFY(page.window().windowTitle().startsWith("work"));
        page.run("exact");
        QTRY_COMPARE_WITH_TIMEOUT(copiesOf(page).size(), 1, 60'000);
        const QByteArray copy = page.files().read("home/otlab/recovery/" + copiesOf(page).front());

        for (const auto& [days, title] : {std::pair(1, "Untitled"), std::pair(-1, "work")}) {
            QVERIFY(page.command("New workspace", {Desk::press("Discard")}));
            QVERIFY(QFile::exists(page.files().write("home/otlab/recovery/left.otlab", copy)));
            QVERIFY(file.open(QIODevice::Append));
            QVERIFY(
                file.setFileTime(QDateTime::currentDateTime().addDays(days), QFile::FileModificationTime));
            file.close();
            QVERIFY(Desk::answering({Desk::press("Recover")}, [&] { page.window().start(); }));
            QTRY_VERIFY(page.window().isWindowModified());
            QVERIFY(page.window().windowTitle().startsWith(title));
        }
    }
};

QTEST_MAIN(DocumentTest)
#include "document_test.moc"
