#include "features/color/model/state.h"
#include "features/color/photo_picker.h"
#include "features/list.h"
#include "support/checks.h"
#include "support/desk.h"
#include "widgets/compare_view.h"
#include "widgets/notice.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/plan_plot.h"

#include <QCheckBox>
#include <QListWidget>
#include <QSlider>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// The Color page with two photos opened.
struct Color : Desk {
    explicit Color(QSize size = {240, 160}) : Desk("color")
    {
        window().open({files().write("warm.png", warmPhoto(size)), files().write("cool.png", coolPhoto())});
    }

    [[nodiscard]] const CompareView::Layer& preview() const
    {
        return find<CompareView>("Before and after").whole();
    }

    [[nodiscard]] bool previewIsCool() const
    {
        return !window().page()->progress() && !preview().after.isNull() &&
               difference(meanColor(preview().after), meanColor(coolPhoto())) <= naturalSlack;
    }
};

} // namespace

class ColorTest : public QObject {
    Q_OBJECT

private slots:
    void undoBringsBackThePhotosThatAnExampleReplaced()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        const QRect own = page.preview().region;
        QVERIFY(page.command("Two generated scenes"));
        QTRY_VERIFY(page.preview().region != own);
        QVERIFY(page.command("Undo"));
        QTRY_VERIFY(page.preview().region == own && page.previewIsCool());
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

    void undoTakesBackASetting()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        for (const int strength : {60, 30, 0}) // one drag
            page.find<QSlider>("Strength").setValue(strength);
        QTRY_COMPARE(difference(page.preview().after, page.preview().before), 0);
        QVERIFY(page.command("Undo"));
        QCOMPARE(page.find<QSlider>("Strength").value(), 100);
        QTRY_VERIFY(page.previewIsCool());
    }

    void aSavedLookStandsInForTheReference()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        page.window().open({page.files().write(
            "swap.cube", "LUT_3D_SIZE 2\n0 0 0\n0 0 1\n0 1 0\n0 1 1\n1 0 0\n1 0 1\n1 1 0\n1 1 1\n")});
        QTRY_VERIFY(difference(page.preview().after, page.preview().before.rgbSwapped()) <= 1);

        const QString path = page.files().path("work.otlab");
        Workspace stored;
        page.window().page()->store(stored);
        saveWorkspace(path, stored);
        const ColorState state = loadWorkspace(path).get<ColorState>();
        QVERIFY(state.look && state.look->table.side == 2 && !state.reference.image.isNull());
        QVERIFY(page.command("Undo"));
        QTRY_VERIFY(page.previewIsCool());
    }

    void aSecondReferenceJoinsTheFirst()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        QVERIFY(page.command("Add references…", {Desk::choose({page.files().path("warm.png")})}));
        QTRY_VERIFY(!page.previewIsCool() && !page.window().page()->progress());
        Workspace stored;
        page.window().page()->store(stored);
        QCOMPARE(stored.get<ColorState>().moreReferences.size(), 1);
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
        QTest::mouseClick(&page.find<CompareView>("Before and after"), Qt::LeftButton);
        QTRY_VERIFY(!page.find<PhotoPicker>("Photo").loaded()->photo.mask.isNull());
        page.click("Done");

        const auto changeAt = [&](QPoint place) {
            return difference(page.preview().after.pixelColor(place),
                              page.preview().before.pixelColor(place));
        };
        QTRY_VERIFY(changeAt({0, 0}) == 0 && changeAt(page.preview().before.rect().center()) > 50);
    }

    void undoTakesBackAStrokeAndBringsBackAMaskedPhoto()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        const auto photo = [&] { return page.find<PhotoPicker>("Photo").loaded()->photo; };
        QVERIFY(page.command("Mask"));
        QTest::mouseClick(&page.find<CompareView>("Before and after"), Qt::LeftButton);
        QTRY_VERIFY(!photo().mask.isNull());
        const QImage mask = photo().mask;
        QVERIFY(page.command("Undo") && photo().mask.isNull());
        QVERIFY(page.command("Redo") && photo().mask == mask);

        QVERIFY(Desk::answering({Desk::press("Photo")}, [&] {
            page.window().open({page.files().write("other.png", warmPhoto())});
            QTRY_COMPARE(photo().title(), "other.png");
        }));
        QVERIFY(page.command("Two generated scenes"));
        QTRY_VERIFY(photo().title() != "other.png");
        QVERIFY(page.command("Undo") && page.command("Undo"));
        QVERIFY(photo().title() == "warm.png" && photo().mask == mask);
        QVERIFY(page.command("Redo") && photo().title() == "other.png");
    }

    void aPhotoThatNoLongerReadsHasNoResultUntilItIsMended()
    {
        const Color page;
        QTRY_VERIFY(page.previewIsCool());
        QVERIFY(QFile::remove(page.files().path("warm.png")));
        page.window().page()->reload();
        QTRY_VERIFY(page.notices().contains("no such file"));
        QVERIFY(!page.command("Photo…"));
        QVERIFY(QFile::exists(page.files().write("warm.png", warmPhoto())));
        page.window().page()->reload();
        QTRY_VERIFY(page.find<PhotoPicker>("Photo").loaded() && page.previewIsCool());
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
        QCOMPARE_LE(difference(meanColor(QImage(path)), meanColor(coolPhoto())), naturalSlack);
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
        QCOMPARE_LE(difference(meanColor(written), meanColor(coolPhoto())), naturalSlack);

        const QString earlier = page.files().write("graded/good.png", "earlier");
        const auto replaceOnceWarned = [&](QDialog& dialog) {
            if (!dialog.findChild<Notice*>()->text().contains("good.png is already there") ||
                page.files().read("graded/good.png") != "earlier")
                return false;
            dialog.findChildren<QCheckBox*>().back()->setChecked(true);
            return Desk::accept(dialog);
        };
        QVERIFY(page.command("Batch of photos…",
                             {Desk::choose(photos), Desk::accept, replaceOnceWarned, readTheLog}));
        QCOMPARE(QImage(earlier), written);
    }
};

QTEST_MAIN(ColorTest)
#include "color_test.moc"
