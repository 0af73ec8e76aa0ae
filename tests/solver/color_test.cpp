#include "color/borders.h"
#include "color/gamut.h"
#include "color/grading.h"
#include "color/natural.h"

#include <QTest>
#include <algorithm>
#include <random>

using namespace otlab;
using namespace otlab::color;

namespace {

RgbSpace displayP3()
{
    return {"Display P3", {1.2249F, -0.2249F, 0, -0.0421F, 1.0421F, 0, -0.0196F, -0.0786F, 1.0982F}};
}

constexpr Color skin{0.85F, 0.66F, 0.56F};
constexpr Color sky{0.55F, 0.7F, 0.9F};
constexpr Color grass{0.35F, 0.65F, 0.15F};
constexpr Color gold{0.85F, 0.7F, 0.1F};
constexpr Color brick{0.6F, 0.15F, 0.1F};

struct Image {
    Image(int columns, int rows, const std::function<Color(int, int)>& paint) : width(columns), height(rows)
    {
        for (int k = 0; k < width * height; ++k) {
            const Color color = clipped(paint(k % width, k / width));
            for (const float x : {color[2], color[1], color[0], 1.0F})
                bytes.push_back(static_cast<std::uint8_t>(std::lround(255 * x)));
        }
    }

    [[nodiscard]] Pixels pixels() const { return {bytes.data(), width, height, Index{4} * width}; }

    int width;
    int height;
    std::vector<std::uint8_t> bytes;
};

/// Shaded and grainy patches of these colors.
Census scene(const std::vector<Color>& colors, const RgbSpace& space = {}, Color gains = {1, 1, 1})
{
    std::mt19937 random(1); // NOLINT(bugprone-random-generator-seed): tests repeat
    std::normal_distribution<float> grain(0, 0.015F);
    const Image image(96, 96, [&](int x, int y) {
        Color color = colors[x * colors.size() / 96];
        for (int c = 0; c < 3; ++c)
            color[c] = gains[c] * (color[c] * (0.6F + static_cast<float>(y) / 200) + grain(random));
        return color;
    });
    return censusOf(image.pixels(), space);
}

Census randomScene(unsigned seed, const RgbSpace& space = {})
{
    std::mt19937 random(seed);
    std::uniform_real_distribution<float> level;
    std::vector<Color> colors(1 + seed % 5);
    for (Color& color : colors)
        color = {level(random), level(random), level(random)};
    return scene(colors, space);
}

Mapping fitted(const Census& photo, const Census& reference, const Matching& matching = {})
{
    return fitNatural(photo, reference, matching, {}, {}, {}).mapping;
}

Color through(const Table& table, Color color)
{
    Image dot(1, 1, [&](int, int) { return color; });
    grade(dot.pixels(), table, 0, dot.bytes.data());
    const auto level = [&](int c) { return static_cast<float>(dot.bytes[c]) / 255; };
    return {level(2), level(1), level(0)};
}

float distance(Color x, Color y)
{
    return std::hypot(x[0] - y[0], x[1] - y[1], x[2] - y[2]);
}

Color nodeColor(const Table& table, int node)
{
    const auto level = [&](int step) {
        return static_cast<float>(step % table.side) / static_cast<float>(table.side - 1);
    };
    return {level(node), level(node / table.side), level(node / table.side / table.side)};
}

float largestMove(const Table& table)
{
    float largest = 0;
    for (int node = 0; node < std::ssize(table.nodes); ++node)
        largest = std::max(largest, distance(table.nodes[node], nodeColor(table, node)));
    return largest;
}

/// The least determinant and the longest column among the Jacobians of the table's tetrahedra.
std::pair<double, double> extremesOf(const Table& table)
{
    const std::array strides{1, table.side, table.side * table.side};
    double least = 1;
    double longest = 0;
    for (int cell = 0; cell < std::ssize(table.nodes); ++cell) {
        std::array order{0, 1, 2};
        for (bool more = std::ranges::max(nodeColor(table, cell)) < 1; more;
             more = std::ranges::next_permutation(order).found) {
            std::array<std::array<double, 3>, 3> j{};
            int node = cell;
            for (const int axis : order) {
                for (int c = 0; c < 3; ++c)
                    j[axis][c] =
                        (table.side - 1.0) * (table.nodes[node + strides[axis]][c] - table.nodes[node][c]);
                longest = std::max(longest, std::hypot(j[axis][0], j[axis][1], j[axis][2]));
                node += strides[axis];
            }
            double determinant = 0;
            for (int c = 0; c < 3; ++c)
                determinant +=
                    j[0][c] * (j[1][(c + 1) % 3] * j[2][(c + 2) % 3] - j[1][(c + 2) % 3] * j[2][(c + 1) % 3]);
            least = std::min(least, determinant);
        }
    }
    return {least, longest};
}

Color texture(int x, int y)
{
    return {0.45F + 0.2F * std::sin(static_cast<float>(x) / 7),
            0.5F + 0.2F * std::cos(static_cast<float>(y) / 5), 0.4F};
}

} // namespace

class ColorTest : public QObject {
    Q_OBJECT

private slots:
    void neverFoldsAndIsNeverSteep()
    {
        for (unsigned seed = 0; seed < 9; ++seed) {
            const RgbSpace space = seed % 2 == 0 ? RgbSpace() : displayP3();
            const Mapping mapping =
                fitted(randomScene(seed, space), randomScene(seed + 101), {.fidelity = seed % 3 / 2.0});
            for (const Look& look : {Look(), Look{.strength = 0.6}, Look{.smoothness = 9}}) {
                const auto [determinant, slope] = extremesOf(tableOf(mapping, look, space));
                QVERIFY(determinant > 0);
                QVERIFY(slope <= 1.301 * mapping.natural.steepest && slope < 4);
            }
        }
    }

    void undoesACastAndLeavesATwinAlone()
    {
        const std::vector colors{skin, sky, grass, brick};
        QVERIFY(largestMove(tableOf(fitted(scene(colors), scene(colors)), {})) < 0.004F);
        const Table table = tableOf(fitted(scene(colors, {}, {0.8F, 0.9F, 1}), scene(colors)), {});
        for (const Color color : colors)
            QVERIFY(distance(through(table, {0.8F * color[0], 0.9F * color[1], color[2]}), color) < 0.02F);
    }

    void keepsSkinAndSkyFromTurningGreen()
    {
        const Table table = tableOf(fitted(scene({skin, sky, brick}), scene({grass})), {});
        for (const Color color : {skin, sky}) {
            const float redness = fromRgb(Space::Lab, through(table, color))[1];
            QVERIFY2(redness > -0.1F, qPrintable(QString("%1 from %2").arg(redness).arg(color[0])));
        }
    }

    void fidelityAndSmoothnessShow()
    {
        std::vector<Table> tables;
        Mapping mapping;
        for (const double fidelity : {0.0, 0.5, 1.0}) {
            mapping = fitted(scene({skin, sky, grass}), scene({gold, brick, {0.2F, 0.2F, 0.3F}}),
                             {.fidelity = fidelity});
            tables.push_back(tableOf(mapping, {}));
        }
        for (int k = 0; k < 2; ++k) {
            float change = 0;
            for (const Color color : {skin, sky, grass})
                change += distance(through(tables[k], color), through(tables[k + 1], color)) / 3;
            QVERIFY2(change > 0.03F, qPrintable(QString::number(change)));
        }
        QVERIFY(extremesOf(tableOf(mapping, {.smoothness = 20})).second <
                extremesOf(tableOf(mapping, {})).second);
        QVERIFY_THROWS_EXCEPTION(UsageError, validate(Matching{.fidelity = 1.5}));
    }

    void takesFlatAndGrayPhotos()
    {
        const auto dot = [](Color color) {
            return censusOf(Image(1, 1, [&](int, int) { return color; }).pixels());
        };
        const Census gray = censusOf(Image(256, 1, [](int x, int) {
                                         const float v = static_cast<float>(x) / 255;
                                         return Color{v, v, v};
                                     }).pixels());
        const std::vector all{dot({0, 0, 0}), dot({1, 1, 1}), gray, scene({sky, grass})};
        for (const Census& photo : all) {
            for (const Census& reference : all) {
                const Round round = fitNatural(photo, reference, {}, {}, {}, {});
                QVERIFY2(succeeded(round.result.status), round.result.reason.c_str());
                QVERIFY(extremesOf(tableOf(round.mapping, {})).first > 0);
            }
        }
        QVERIFY(distance(through(tableOf(fitted(dot(sky), dot(skin)), {}), sky), skin) < 0.03F);
    }

    void reportsRoundsAndStops()
    {
        const Census photo = scene({skin, sky});
        const Census reference = scene({gold, brick});
        std::stop_source stop;
        std::vector<double> progress;
        const auto watch = [&](const Round& round) {
            progress.push_back(round.progress);
            if (progress.size() == 3)
                stop.request_stop();
        };
        const Round stopped = fitNatural(photo, reference, {}, {}, watch, stop.get_token());
        QCOMPARE(stopped.result.status, Status::Cancelled);
        QVERIFY(progress.size() == 3 && std::ranges::is_sorted(progress));
        QVERIFY(largestMove(tableOf(stopped.mapping, {})) > 0.1F);

        const Round cut = fitNatural(photo, reference, {.unbalanced = 0.5},
                                     {.method = "ibpuot", .stop = {.maxIterations = 2}}, {}, {});
        QCOMPARE(cut.result.method, "ibpuot");
        QCOMPARE(cut.result.status, Status::Limit);
        QCOMPARE(cut.problem.sourcePenalty, 0.5);
    }

    void keepsLightnessInEveryMode()
    {
        const Census photo = scene({brick, gold});
        const Census reference = scene({sky});
        for (const Mode mode : {Mode::Natural, Mode::Palette, Mode::Channels}) {
            Mapping mapping{{.mode = mode, .colors = 64}};
            if (mode == Mode::Natural) {
                mapping = fitted(photo, reference);
            } else {
                for (const Problem& problem : problemsFor(photo, reference, mapping.matching))
                    mapping.moves.push_back(movesOf(problem, solve(problem).plan));
            }
            const Table table = tableOf(mapping, {.keepLuminance = true});
            for (const Color color : {brick, gold, skin, Color{1, 0, 0}})
                QVERIFY(std::abs(fromRgb(Space::Lab, through(table, color))[0] -
                                 fromRgb(Space::Lab, color)[0]) < 0.01F);
            QVERIFY(distance(through(table, brick), brick) > 0.1F);
            QCOMPARE(largestMove(tableOf(mapping, {.strength = 0, .keepLuminance = true}, displayP3())),
                     0.0F);
        }
    }

    void keepsAWideGamut()
    {
        const Census vivid = scene({{1, 0.05F, 0.05F}, {0.05F, 1, 0.05F}}, displayP3());
        QVERIFY(std::ranges::any_of(vivid.bins, [](const Swatch& bin) { return bin.color[0] < -0.2F; }));
        const Table table = tableOf(fitted(vivid, vivid), {}, displayP3());
        QVERIFY(table.space == displayP3() && largestMove(table) < 0.004F);
    }

    void carriesASavedLookToAnotherSpace()
    {
        const Table saved = tableOf(fitted(scene({skin, sky}), scene({gold, sky})), {});
        QVERIFY(tableOf(saved, {}, {}).nodes == saved.nodes);
        const Gamut gamut(displayP3());
        const Color there = through(tableOf(saved, {}, displayP3()), gamut.fromSrgb(skin));
        QVERIFY(distance(there, gamut.fromSrgb(through(saved, skin))) < 0.01F);
        QVERIFY(largestMove(tableOf(tableOf(saved, {.strength = 0}, {}), {}, displayP3())) < 0.002F);
    }

    void findsBorders()
    {
        using Shape = std::function<bool(int, int)>;
        const Shape bars = [](int, int y) { return y >= 30 && y < 175; };
        const Shape frame = [](int x, int y) { return x >= 9 && x < 280 && y >= 12 && y < 170; };
        const Shape skewed = [](int x, int y) {
            return std::abs(x - 150 + 0.1 * (y - 100)) < 110 && std::abs(y - 100 - 0.1 * (x - 150)) < 70;
        };
        std::mt19937 random(2); // NOLINT(bugprone-random-generator-seed): tests repeat
        std::uniform_real_distribution<float> noise(-0.012F, 0.012F);
        for (const auto& [inside, ground, allowed] :
             {std::tuple(bars, 0.0F, 0), {frame, 1.0F, 0}, {skewed, 0.95F, 500}}) {
            const Shape& shape = inside;
            const float level = ground;
            const Image image(300, 200, [&](int x, int y) {
                return shape(x, y) ? texture(x, y)
                                   : Color{level + noise(random), level + noise(random), level};
            });
            const std::vector<std::uint8_t> mask = pictureMask(image.pixels());
            QCOMPARE(std::ssize(mask), 300 * 200);
            int wrong = 0;
            for (int k = 0; k < 300 * 200; ++k)
                wrong += mask[k] != (inside(k % 300, k / 300) ? 255 : 0) ? 1 : 0;
            QVERIFY2(wrong <= allowed, qPrintable(QString::number(wrong)));
        }
    }

    void takesNoSkyForABorder()
    {
        constexpr Color white{1, 1, 1};
        const std::vector<std::function<Color(int, int)>> scenes{
            [&](int, int) { return white; }, [&](int x, int y) { return y < 80 ? white : texture(x, y); },
            [&](int x, int y) { return std::hypot(x - 150, y - 100) < 60 ? texture(x, y) : Color{}; },
            [](int, int y) {
                return Color{0.8F, 0.8F - 0.005F * static_cast<float>(std::max(0, 60 - std::abs(y - 100))),
                             0.8F};
            }};
        for (const auto& paint : scenes)
            QVERIFY(pictureMask(Image(300, 200, paint).pixels()).empty());
    }
};

QTEST_APPLESS_MAIN(ColorTest)
#include "solver_color_test.moc"
