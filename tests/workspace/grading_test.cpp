#include "features/color/model/batch.h"
#include "io/cube.h"
#include "io/files.h"
#include "io/photo.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QPainter>

using namespace otlab;
using namespace otlab::testing;

namespace {

Photo photoOf(const QImage& image, const QImage& mask = {})
{
    return {"generated", io::asPhoto(image), mask};
}

Recipe quickRecipe()
{
    return {.matching = {color::Mode::Palette, 64}};
}

color::Table tableFor(const Photo& photo, const Recipe& recipe)
{
    return match(censusOf(photo), censusOf(photoOf(coolPhoto())), recipe).grade(recipe.look, {});
}

QImage cooled(const Photo& photo, const Recipe& recipe = quickRecipe())
{
    return graded(photo, tableFor(photo, recipe), recipe.look);
}

void addRecipes()
{
    QTest::addColumn<Recipe>("recipe");
    for (const color::Space space : {color::Space::Rgb, color::Space::Lab, color::Space::Oklab}) {
        for (const color::Mode mode : {color::Mode::Palette, color::Mode::Channels}) {
            QTest::newRow((std::string(name(mode)) + " in " + std::string(name(space))).c_str())
                << Recipe{.matching = {mode, 64, space}};
        }
    }
    QTest::newRow("natural") << Recipe();
    QTest::newRow("regrain") << Recipe{.matching = {color::Mode::Palette, 64}, .look = {.regrain = true}};
    QTest::newRow("ipot") << Recipe{.matching = {color::Mode::Palette, 64}, .options = {"ipot"}};
}

} // namespace

class GradingTest : public QObject {
    Q_OBJECT

private slots:
    void takesTheReferencesColors_data() { addRecipes(); }
    void takesTheReferencesColors()
    {
        QFETCH(Recipe, recipe);
        QCOMPARE_GT(difference(meanColor(warmPhoto()), meanColor(coolPhoto())), 100);
        QCOMPARE_LE(difference(meanColor(cooled(photoOf(warmPhoto()), recipe)), meanColor(coolPhoto())),
                    recipe.matching.mode == color::Mode::Natural ? naturalSlack : 6);
    }

    void noStrengthChangesNothing_data() { addRecipes(); }
    void noStrengthChangesNothing()
    {
        QFETCH(Recipe, recipe);
        recipe.look.strength = 0;
        QCOMPARE(difference(cooled(photoOf(warmPhoto()), recipe), warmPhoto()), 0);
    }

    void obeysTheMask()
    {
        const QImage before = warmPhoto();
        QImage mask(before.size(), QImage::Format_Grayscale8);
        mask.fill(0);
        for (int y = 0; y < mask.height(); ++y)
            std::fill_n(mask.scanLine(y), mask.width() / 2, 255);
        const QImage after = cooled(photoOf(before, mask));
        const QRect left(0, 0, before.width() / 2, before.height());
        const QRect right = left.translated(left.width(), 0);
        QCOMPARE(difference(after.copy(right), before.copy(right)), 0);
        QCOMPARE_LE(difference(meanColor(after.copy(left)), meanColor(coolPhoto())), 6);
    }

    void keepsAlphaAndDepth()
    {
        for (const QImage::Format format : {QImage::Format_ARGB32, QImage::Format_RGBA64}) {
            QImage before = warmPhoto().convertToFormat(format);
            for (int x = 0; x < before.width(); ++x)
                before.setPixelColor(x, 0, QColor(200, 100, 50, 2 * x));
            const QImage after = cooled(photoOf(before));
            QCOMPARE(after.format(), format);
            QCOMPARE_GT(difference(after, before), 50);
            for (int x = 0; x < before.width(); ++x)
                QCOMPARE(after.pixelColor(x, 0).alpha(), 2 * x);
        }
    }

    void aBatchCarriesOnPastABadPhoto()
    {
        const Scratch in;
        const Scratch out;
        const QStringList photos{in.write("a.png", warmPhoto()), in.write("b.png", "words"),
                                 in.write("c.jpg", warmPhoto({50, 70}))};
        const Batch batch{.items = Batch::intoFolder(photos, out.path()),
                          .references = {[] { return photoOf(coolPhoto()); }},
                          .recipe = quickRecipe()};
        QStringList errors;
        batch.process([&](const Batch::Outcome& outcome) { errors << outcome.error; }, {});
        QCOMPARE(errors.size(), 3);
        QCOMPARE(errors[0] + errors[2], "");
        VERIFY_CONTAINS(errors[1], "b.png");
        QVERIFY(out.read("b.png").isEmpty());
        QCOMPARE(QImage(out.path("c.jpg")).size(), QSize(50, 70));

        const Batch inPlace{.items = Batch::intoFolder(photos, in.path())};
        VERIFY_CONTAINS(thrown<InputError>([&] { inPlace.check(); }), "never overwritten");
    }

    void aStoppedBatchLeavesFinishedPhotosAlone()
    {
        const Scratch files;
        // The stop comes while the photo is in hand, as its reference is read beside it.
        std::stop_source stop;
        const auto stopsMidway = [&] {
            QTest::qSleep(50);
            stop.request_stop();
            return photoOf(coolPhoto());
        };
        const Batch batch{.items = {{files.write("in.png", warmPhoto()), files.write("out.png", "finished")}},
                          .references = {stopsMidway},
                          .recipe = quickRecipe()};
        QCOMPARE(thrown<io::Cancelled>(
                     [&] { batch.process([](const Batch::Outcome& /*unused*/) {}, stop.get_token()); }),
                 "cancelled");
        QCOMPARE(files.read("out.png"), "finished");
    }

    void flatBordersNeitherCountNorChange()
    {
        const Scratch files;
        QImage boxed(240, 220, QImage::Format_RGB32);
        boxed.fill(Qt::black);
        QPainter(&boxed).drawImage(0, 30, warmPhoto({240, 160}));
        const auto resultOf = [&](const QImage& image, bool colorsBorders) {
            const Batch batch{.items = {{files.write("in.png", image), files.path("out.png")}},
                              .references = {[] { return photoOf(coolPhoto()); }},
                              .recipe = {.colorsBorders = colorsBorders}};
            batch.process([](const Batch::Outcome& /*unused*/) {}, {});
            return QImage(files.path("out.png"));
        };
        const QImage spared = resultOf(boxed, false);
        QCOMPARE(spared.pixelColor(9, 9), QColor(Qt::black));
        QCOMPARE_LE(difference(spared.copy(0, 32, 240, 156),
                               resultOf(warmPhoto({240, 160}), false).copy(0, 2, 240, 156)),
                    3);
        QCOMPARE_GT(difference(resultOf(boxed, true), spared), 10);
    }

    void severalReferencesCountEqually()
    {
        QImage red(4, 4, QImage::Format_RGB32);
        QImage blue(40, 40, QImage::Format_RGB32);
        red.fill(QColor(200, 0, 0));
        blue.fill(QColor(0, 0, 200));
        const color::Census all =
            pooled({censusOf(photoOf(red)), censusOf(photoOf(blue)), censusOf(photoOf(blue))});
        VERIFY_NEAR(all.levels[0][200], 1.0 / 3, 1e-12);
        VERIFY_NEAR(all.levels[2][200], 2.0 / 3, 1e-12);
    }

    void aSavedLookGivesTheSamePicture()
    {
        const Scratch files;
        const QString photo = files.write("in.png", warmPhoto());
        const auto ignore = [](const Batch::Outcome& /*unused*/) {};
        Batch{.items = {{photo, files.path("first.png")}},
              .references = {[] { return photoOf(coolPhoto()); }},
              .cubePath = files.path("look.cube")}
            .process(ignore, {});
        Batch{.items = {{photo, files.path("again.png")}},
              .known = gradeOf(loadLook(files.path("look.cube")))}
            .process(ignore, {});
        QCOMPARE_GT(difference(QImage(files.path("first.png")), warmPhoto()), 50);
        QCOMPARE_LE(difference(QImage(files.path("first.png")), QImage(files.path("again.png"))), 1);
    }

    void aCubeListsItsNodesWithRedFastest()
    {
        Recipe recipe = quickRecipe();
        recipe.look.strength = 0;
        const color::Table table = tableFor(photoOf(warmPhoto()), recipe);
        const Scratch scratch;
        io::writeCube(scratch.path("look.cube"), table);
        QStringList lines = scratch.lines("look.cube");
        lines.removeIf([](const QString& line) { return line.startsWith('#'); });
        const qsizetype side = table.side;
        QCOMPARE(lines.value(1), QString("LUT_3D_SIZE %1").arg(side));
        QCOMPARE(lines.size(), 2 + side * side * side);
        QCOMPARE(lines[2], "0.000000 0.000000 0.000000");
        QCOMPARE(lines[1 + side], "1.000000 0.000000 0.000000");
        QCOMPARE(lines[1 + side * side], "1.000000 1.000000 0.000000");
        QCOMPARE(lines.back(), "1.000000 1.000000 1.000000");
    }
};

QTEST_GUILESS_MAIN(GradingTest)
#include "grading_test.moc"
