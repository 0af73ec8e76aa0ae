#include "support/checks.h"
#include "support/desk.h"
#include "support/problems.h"
#include "widgets/compare_view.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/plan_plot.h"
#include "window/input_picker.h"
#include "window/photo_picker.h"

#include <QComboBox>
#include <QLineEdit>
#include <QListWidget>
#include <QSlider>
#include <QTableView>
#include <QTimer>

using namespace otlab;
using namespace otlab::testing;

namespace {

QByteArray histogram(unsigned seed, Index bins)
{
    QByteArray text;
    for (const double weight : uniform(seed, bins))
        text += QByteArray::number(weight) + '\n';
    return text;
}

/// The Transport page with two files opened.
struct Transport : Desk {
    Transport() : Desk("transport")
    {
        window().start({files().write("a.csv", histogram(1, 60)), files().write("b.csv", histogram(2, 70))});
    }

    void run(const QString& method) const
    {
        auto& methods = find<QComboBox>("Method");
        methods.setCurrentIndex(methods.findData(method));
        click("Run");
    }

    /// It is paced, and ends only when it is stopped.
    void runSlowly() const
    {
        find<QSlider>("Pace").setValue(3);
        find<QLineEdit>("The tolerance").setText("0");
        run("ipot");
    }

    [[nodiscard]] QStringList statuses() const
    {
        const QAbstractItemModel& runs = *find<QTableView>("Runs").model();
        QStringList all;
        for (int row = 0; row < runs.rowCount(); ++row)
            all << runs.index(row, RunList::State).data().toString();
        return all;
    }

    [[nodiscard]] std::size_t curveLength() const
    {
        const auto& curves = find<ConvergencePlot>().curves();
        return curves.empty() ? 0 : curves.back().records.size();
    }

    [[nodiscard]] std::vector<float> heatmap() const
    {
        const auto& picture = find<PlanPlot>().picture();
        return picture ? picture->cells : std::vector<float>();
    }
};

/// The Color page with two photos opened.
struct Color : Desk {
    explicit Color(QSize size = {240, 160}) : Desk("color")
    {
        window().open({files().write("warm.png", warmPhoto(size)), files().write("cool.png", coolPhoto())});
    }

    [[nodiscard]] const CompareView::Layer& preview() const { return find<CompareView>().whole(); }

    [[nodiscard]] bool previewIsCool() const
    {
        return !window().page()->progress() && !preview().after.isNull() &&
               difference(meanColor(preview().after), meanColor(coolPhoto())) <= 6;
    }
};

} // namespace

class PagesTest : public QObject {
    Q_OBJECT

private slots:
    void aRunIsDrawnWhileItGoesAndCanBeStopped()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0 && !page.heatmap().empty());
        const std::size_t length = page.curveLength();
        const std::vector<float> heatmap = page.heatmap();
        const QImage drawn = page.find<PlanPlot>().grab().toImage();
        bool timersFire = false;
        QTimer::singleShot(0, &page.window(), [&] { timersFire = true; });
        QTRY_VERIFY(timersFire && page.curveLength() > length + 3 && page.heatmap() != heatmap);
        QTRY_VERIFY(page.find<PlanPlot>().grab().toImage() != drawn);
        QCOMPARE(page.statuses(), QStringList("running"));

        QVERIFY(page.command("Stop"));
        QTRY_COMPARE(page.statuses(), QStringList("cancelled"));
    }

    void exportsGoThroughTheFileDialog()
    {
        const Transport page;
        const Scratch& files = page.files();
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));

        QVERIFY(page.command("Plan…", {Desk::choose({files.path("plan.csv")})}));
        QTRY_COMPARE(files.lines("plan.csv").value(0), "source,target,mass");
        double mass = 0;
        for (const QString& line : files.lines("plan.csv").mid(1))
            mass += line.section(',', 2).toDouble();
        VERIFY_NEAR(mass, 1, 1e-12);

        QVERIFY(page.command("Convergence plot…", {Desk::choose({files.path("plot.png")}), Desk::accept}));
        QTRY_COMPARE(QImage(files.path("plot.png")).size(), QSize(1440, 960));
        QVERIFY(page.command("Plan plot…", {Desk::choose({files.path("plan.pdf")})}));
        QTRY_VERIFY(files.read("plan.pdf").startsWith("%PDF"));
    }

    void aBadFileCostsNothing()
    {
        const Transport page;
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList("converged"));
        const InputPtr source = page.find<InputPicker>("Source").input();

        QVERIFY(page.command("Open source…", {Desk::choose({page.files().write("bad.csv", "1\n2\n-3\n")})}));
        QTRY_VERIFY(page.notices().contains("bad.csv: line 3"));
        QCOMPARE(page.find<InputPicker>("Source").input(), source);
        page.run("exact");
        QTRY_COMPARE(page.statuses(), QStringList({"converged", "converged"}));
    }

    void onlyFittingMethodsAreOffered()
    {
        const Transport page;
        QStringList statuses;
        for (const Kind kind : {Kind::Unbalanced, Kind::Quadratic, Kind::Plain}) {
            page.find<QComboBox>("Kind of problem").setCurrentIndex(static_cast<int>(kind));
            for (const MethodInfo& info : methods()) {
                const bool offered =
                    page.find<QComboBox>("Method").findData(QString::fromStdString(info.id)) >= 0;
                QVERIFY2(offered == info.solves(kind), info.id.c_str());
            }
            page.run("exact");
            statuses << "converged";
            QTRY_COMPARE(page.statuses(), statuses);
        }
    }

    void theWindowClosesInTheMiddleOfARun()
    {
        const Transport page;
        page.runSlowly();
        QTRY_VERIFY(page.curveLength() > 0);
        QVERIFY(page.command("Pause"));
        QCOMPARE(page.statuses(), QStringList("running"));
        QVERIFY(page.window().close());
    }

    void thePreviewFollowsTheStrength()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        page.find<QSlider>("Strength").setValue(0);
        QTRY_COMPARE(difference(page.preview().after, page.preview().before), 0);
        QTest::keyClick(&page.find<QSlider>("Strength"), Qt::Key_End);
        QTRY_VERIFY(page.previewIsCool());
    }

    void theDetailsOpenOnARunThatFinishedUnseen()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        const auto& plan = page.find<PlanPlot>();
        QTRY_VERIFY(plan.picture() && !plan.picture()->cells.empty());
        QVERIFY(page.command("Details"));
        QTRY_VERIFY(plan.isVisible());
        QCOMPARE(page.find<ConvergencePlot>().curves().size(), 1);
    }

    void aPaintedMaskLimitsTheChange()
    {
        const Color page({900, 600});
        QTRY_VERIFY(page.previewIsCool());
        QVERIFY(page.command("Mask"));
        QTest::mouseClick(&page.find<CompareView>(), Qt::LeftButton);
        QTRY_VERIFY(!page.find<PhotoPicker>("Photo").print()->photo.mask.isNull());
        page.click("Done");

        const auto changeAt = [&](QPoint place) {
            return difference(page.preview().after.pixelColor(place),
                              page.preview().before.pixelColor(place));
        };
        QTRY_VERIFY(changeAt({0, 0}) == 0 && changeAt(page.preview().before.rect().center()) > 50);
    }

    void thePhotoIsSavedAtItsFullSize()
    {
        const QSize size(4200, 300);
        const Color page(size);
        QTRY_VERIFY(page.previewIsCool());
        QCOMPARE_LT(page.preview().after.width(), size.width());
        const QString path = page.files().path("result.png");
        QVERIFY(page.command("Photo…", {Desk::choose({path})}));
        QTRY_COMPARE(QImage(path).size(), size);
        QCOMPARE_LE(difference(meanColor(QImage(path)), meanColor(coolPhoto())), 6);
    }

    void aBatchGoesThroughItsDialog()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        const QStringList photos{page.files().write("bad.png", "words"),
                                 page.files().write("good.png", warmPhoto())};
        QStringList log;
        const auto readTheLog = [&](QDialog& dialog) {
            const auto* list = dialog.findChild<QListWidget*>();
            log.clear();
            for (int row = 0; list && row < list->count(); ++row)
                log << list->item(row)->text();
            return list && Desk::accept(dialog);
        };
        QVERIFY(page.command("Batch of photos…", {Desk::choose(photos), Desk::accept, readTheLog}));
        QCOMPARE(log.size(), 2);
        VERIFY_CONTAINS(log[0], "bad.png: it is damaged");
        const QImage written(page.files().path("graded/good.png"));
        QCOMPARE(written.size(), warmPhoto().size());
        QCOMPARE_LE(difference(meanColor(written), meanColor(coolPhoto())), 6);
    }
};

QTEST_MAIN(PagesTest)
#include "pages_test.moc"
