#include "core/runs/run_list.h"
#include "io/files.h"
#include "io/npy.h"
#include "io/zip.h"
#include "support/checks.h"
#include "support/desk.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/figure.h"
#include "widgets/plots/plan_plot.h"
#include "window/inputs/input_picker.h"

#include <QClipboard>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMimeData>
#include <QTableView>
#include <QTextDocumentFragment>
#include <QToolTip>
#include <QXmlStreamReader>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;

struct Inputs : Desk {
    Inputs() : Desk("transport") {}

    [[nodiscard]] InputPtr input(const QString& role = "Source") const
    {
        return find<InputPicker>(role).input();
    }

    void paste(const QString& text, const QImage& image = {}) const
    {
        auto* data = new QMimeData;
        if (!text.isEmpty())
            data->setText(text);
        if (!image.isNull())
            data->setImageData(image);
        QApplication::clipboard()->setMimeData(data);
        for (QAction* action : window().findChildren<QAction*>()) {
            if (action->shortcut() == QKeySequence::Paste)
                action->trigger();
        }
    }

    /// Opens the source, and takes these steps in the preview that comes up. Returns whether all were taken.
    [[nodiscard]] bool preview(const QString& path, const QList<Answer>& steps) const
    {
        qsizetype taken = 0;
        const QDeadlineTimer patience(30000);
        QTimer timer;
        QObject::connect(&timer, &QTimer::timeout, [&] {
            auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
            if (dialog && patience.hasExpired())
                dialog->reject();
            else if (dialog && taken < steps.size() && steps[taken](*dialog))
                ++taken;
        });
        timer.start(10);
        find<InputPicker>("Source").open(path);
        while (taken < steps.size() && !patience.hasExpired())
            QTest::qWait(10);
        return taken == steps.size();
    }
};

template <class Widget>
Widget* shown(const QDialog& dialog, const QString& name)
{
    for (Widget* widget : dialog.findChildren<Widget*>()) {
        if (widget->isVisible() && widget->accessibleName() == name)
            return widget;
    }
    return nullptr;
}

Desk::Answer says(const QString& words)
{
    return [=](QDialog& dialog) {
        return std::ranges::any_of(dialog.findChildren<QLabel*>(), [&](const QLabel* label) {
            return label->isVisible() && label->text().contains(words);
        });
    };
}

Desk::Answer pick(const QString& name, const QString& choice)
{
    return [=](QDialog& dialog) {
        auto* box = shown<QComboBox>(dialog, name);
        const int index = box ? box->findText(choice, Qt::MatchStartsWith) : -1;
        if (index < 0)
            return false;
        box->setCurrentIndex(index);
        emit box->activated(index);
        return true;
    };
}

Desk::Answer untick(const QString& column)
{
    return pick("Role of " + column, "Not used");
}

Desk::Answer type(const QString& name, const QString& text)
{
    return [=](QDialog& dialog) {
        auto* field = shown<QLineEdit>(dialog, name);
        if (field)
            QTest::keyClicks(field, text);
        return field != nullptr;
    };
}

/// What the user sees of a text that Qt may take for markup.
QString rendered(const QString& text, Qt::TextFormat format = Qt::AutoText)
{
    const bool rich = format == Qt::RichText || (format == Qt::AutoText && Qt::mightBeRichText(text));
    return rich ? QTextDocumentFragment::fromHtml(text).toPlainText() : text;
}

QString labelsOf(const QWidget& widget)
{
    QStringList texts;
    for (const QLabel* label : widget.findChildren<QLabel*>())
        texts << rendered(label->text(), label->textFormat());
    return texts.join('\n');
}

} // namespace

class InputsTest : public QObject {
    Q_OBJECT

private slots:
    void pastedCellsFillTheSourceAndThenTheTarget()
    {
        const Inputs page;
        page.paste("x\tweight\r\n1,5\t2\r\n4\t0,25\r\n");
        QTRY_VERIFY(page.input());
        QCOMPARE(page.input()->measure.positions, (Values{1.5, 4}));
        QCOMPARE(page.input()->measure.weights, (Values{2, 0.25}));

        page.paste("3\n1\n2\n", warmPhoto()); // a spreadsheet offers a picture of its cells too
        QTRY_VERIFY(page.input("Target"));
        QCOMPARE(page.input("Target")->measure.weights, (Values{3, 1, 2}));
    }

    void aPastedImageIsAGrid()
    {
        const Inputs page;
        QImage image(3, 2, QImage::Format_RGB32);
        image.fill(Qt::black);
        image.setPixel(2, 0, qRgb(51, 51, 51));
        page.paste("https://example.org/dot.png", image); // as a browser copies it
        QTRY_VERIFY(page.input());
        QCOMPARE(page.input()->measure.gridCols, 3);
        QCOMPARE(page.input()->measure.weights, (Values{0, 0, 51, 0, 0, 0}));

        page.paste({}, warmPhoto({840, 210}));
        QTRY_VERIFY(page.notices().contains("An image was shrunk"));
        QCOMPARE(page.input("Target")->measure.gridCols, 280);
        QCOMPARE(page.input("Target")->measure.positions.back(), 838); // the middle of the last three pixels
    }

    void aPasteAsksWhichOfOnesOwnInputsItReplaces()
    {
        const Inputs page;
        page.window().open({page.files().write("a.csv", "1\n2\n"), page.files().write("b.csv", "2\n1\n")});
        QTRY_VERIFY(page.input("Target"));
        QVERIFY(Desk::answering({Desk::press("Cancel")}, [&] { page.paste("7\n8\n"); }));
        QVERIFY(Desk::answering({Desk::press("Target")}, [&] { page.paste("5\n6\n"); }));
        QTRY_COMPARE(page.input("Target")->measure.weights, (Values{5, 6}));
        QCOMPARE(page.input()->title(), "a.csv");
        QVERIFY(page.command("Undo"));
        QCOMPARE(page.input("Target")->title(), "b.csv");
    }

    void aBadPasteSaysWhy()
    {
        const Inputs page;
        page.paste("1\n-2\n");
        QTRY_VERIFY(page.notices().contains("line 2, column 1: the weight -2 is negative"));
        page.paste({});
        QTRY_VERIFY(page.notices().contains("no cells and no image"));
        QVERIFY(!page.input() && !page.input("Target"));
    }

    void anAmbiguousTableIsPreviewed_data()
    {
        QTest::addColumn<QString>("choice");
        QTest::addColumn<Values>("weights");
        QTest::newRow("histogram") << "A histogram" << Values{2, 4, 6};
        QTest::newRow("points") << "Points" << Values{1, 1, 1};
        QTest::newRow("grid") << "A grid" << Values{1, 2, 3, 4, 5, 6};
    }

    void anAmbiguousTableIsPreviewed()
    {
        QFETCH(QString, choice);
        QFETCH(Values, weights);
        const Inputs page;
        QVERIFY(page.preview(page.files().write("bare.csv", "1,2\n3,4\n5,6\n"),
                             {says("It reads as"), pick("Read as", choice), Desk::accept}));
        QCOMPARE(page.input()->measure.weights, weights);
    }

    void thePreviewChoosesColumns()
    {
        const Inputs page;
        QVERIFY(
            page.preview(page.files().write("two.csv", "x,year,mass,count\n1,2001,3,4\n5,2002,7,8\n"),
                         {pick("Role of count", "Weight"), untick("year"), untick("mass"), Desk::accept}));
        QCOMPARE(page.input()->measure.positions, (Values{1, 5}));
        QCOMPARE(page.input()->measure.weights, (Values{4, 8}));
    }

    void aGuessOpensThePreview()
    {
        const Inputs page;
        QVERIFY(page.preview(
            page.files().write("bakers.csv", "x,y,loaves\n0,1,30\n2,3,10\n"),
            {says("loaves was taken for a coordinate"), pick("Role of loaves", "Weight"), Desk::accept}));
        QCOMPARE(page.input()->measure.weights, (Values{30, 10}));

        // The answer holds for the other file too, with no further question.
        page.find<InputPicker>("Target").open(page.files().write("cafes.csv", "x,y,loaves\n5,5,40\n"));
        QTRY_VERIFY(page.input("Target"));
        QCOMPARE(page.input("Target")->measure.weights, (Values{40}));
    }

    void binsFollowTheirLabelsInTheWindow()
    {
        const Inputs page;
        page.window().open({page.files().write("a.csv", "grade,count\nlow,6\nmid,3\ntop,1\n"),
                            page.files().write("b.csv", "grade,count\ntop,1\nlow,6\nmid,3\n")});
        QTRY_VERIFY(page.notices().contains("matched by their labels"));
        QCOMPARE(page.input("Target")->measure.positions, (Values{2, 0, 1}));
    }

    void anExportNeverReplacesAnInput()
    {
        const Inputs page;
        const QString path = page.files().write("a.csv", "1\n2\n");
        page.window().open({path, path});
        QTRY_VERIFY(page.input() && page.input("Target"));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::writeFile(path, "plan"); }), "one of the inputs");
        QCOMPARE(page.files().read("a.csv"), "1\n2\n");
    }

    void thePreviewChoosesTheDecimalMark()
    {
        const Inputs page;
        QVERIFY(page.preview(page.files().write("marks.tsv", "x\tmass\n1\t1,250\n2\t3\n"),
                             {says("could mean"), pick("Decimal mark", "Comma"), Desk::accept}));
        QCOMPARE(page.input()->measure.weights, (Values{1.25, 3}));
    }

    void thePreviewChoosesAnArrayOrASheet_data()
    {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("bytes");
        QTest::newRow("array") << "two.npz"
                               << io::zipOf({{"early.npy", io::npyOf(Values{1, 2}, {2})},
                                             {"late.npy", io::npyOf(Values{3, 4}, {2})}});
        QTest::newRow("sheet")
            << "two.xlsx"
            << io::zipOf(
                   {{"xl/workbook.xml", R"(<w><sheet name="early" id="a"/><sheet name="late" id="b"/></w>)"},
                    {"xl/_rels/workbook.xml.rels",
                     R"(<R><Relationship Id="a" Target="a.xml"/><Relationship Id="b" Target="b.xml"/></R>)"},
                    {"xl/a.xml", "<row><c><v>1</v></c><c><v>2</v></c></row>"},
                    {"xl/b.xml", "<row><c><v>3</v></c><c><v>4</v></c></row>"}});
    }

    void thePreviewChoosesAnArrayOrASheet()
    {
        QFETCH(QString, name);
        QFETCH(QByteArray, bytes);
        const Inputs page;
        QVERIFY(
            page.preview(page.files().write(name, bytes), {pick("Array or sheet", "late"), Desk::accept}));
        QCOMPARE(page.input()->measure.weights, (Values{3, 4}));
        QCOMPARE(page.input()->title(), name + ":late");
    }

    void thePreviewBinsSamples()
    {
        const Inputs page;
        QVERIFY(page.preview(page.files().write("samples.csv", "0,9\n1,9\n1.5,9\n4,9\n"),
                             {says("It reads as"), type("The number of bins", "2"), says("one coordinate"),
                              untick("column 2"), Desk::accept}));
        QCOMPARE(page.input()->measure.positions, (Values{1, 3}));
        QCOMPARE(page.input()->measure.weights, (Values{3, 1}));
    }

    void namesAndLabelsAreNeverMarkup()
    {
        const Inputs page;
        const QString path = page.files().write("<u>a.csv", "name,<i>x</i>,mass\n<b>A&amp;B</b>,1,1\n");
        page.window().open({path, path});
        QTRY_VERIFY(page.input() && page.input("Target"));
        VERIFY_CONTAINS(labelsOf(page.window()), "<u>a.csv");
        VERIFY_CONTAINS(labelsOf(page.window()), "<i>x</i>");

        page.click("Run");
        auto& plan = page.find<PlanPlot>();
        QTRY_VERIFY(plan.picture() && !plan.picture()->cells.empty());
        const auto hovered = [&] {
            for (QWidget* canvas : plan.findChildren<QWidget*>()) {
                const QPoint middle = canvas->rect().center();
                QMouseEvent move(QEvent::MouseMove, middle, canvas->mapToGlobal(middle), {}, {}, {});
                QApplication::sendEvent(canvas, &move);
            }
            return rendered(QToolTip::text());
        };
        QTRY_VERIFY(hovered().contains("<b>A&amp;B</b>"));
        const QModelIndex run = page.find<QTableView>("Runs").model()->index(0, 0);
        VERIFY_CONTAINS(rendered(run.data(Qt::ToolTipRole).toString()), "<u>a.csv");

        page.find<InputPicker>("Source").open(page.files().write("bad.csv", "1\n2\n<h1>oops\n3\n"));
        QTRY_VERIFY(labelsOf(page.window()).contains("<h1>oops"));
    }

    void aNameStaysTextInAnSvg()
    {
        const Inputs page;
        const QString path = page.files().write("a.csv", "1\n2\n");
        page.window().open({path, path});
        QTRY_VERIFY(page.input() && page.input("Target"));
        page.click("Run");
        auto& plot = page.find<ConvergencePlot>();
        QTRY_VERIFY(!plot.curves().empty() && !page.window().page()->progress());
        page.click("Run");
        QTRY_VERIFY(plot.curves().size() == 2 && !page.window().page()->progress());
        QAbstractItemModel& runs = *page.find<QTableView>("Runs").model();
        const QString name = "</text><script>&";
        QVERIFY(runs.setData(runs.index(0, RunList::Name), name + QChar(1)));

        const auto texts = [&] {
            QStringList all;
            const std::unique_ptr<Plot> copy = plot.copy();
            QXmlStreamReader svg(Figure{{copy.get()}}.drawing("svg"));
            while (!svg.atEnd()) {
                if (svg.readNext() == QXmlStreamReader::Characters)
                    all << svg.text().toString();
            }
            return svg.hasError() ? QString() : all.join('\n');
        };
        QTRY_VERIFY(texts().contains(name));
    }
};

QTEST_MAIN(InputsTest)
#include "inputs_test.moc"
