#include "cli/commands.h"
#include "cli/common_options.h"
#include "cli/console.h"
#include "io/files.h"
#include "io/photo.h"
#include "io/table_reader.h"
#include "picture/style.h"
#include "workspace/batch.h"
#include "workspace/json.h"

#include <QFileInfo>
#include <QJsonArray>

namespace otlab::cli {

namespace {

void addOptions(Arguments& arguments)
{
    arguments.section("Files");
    arguments.add("like REFERENCE", "the photo whose colors are wanted");
    arguments.add("o|output OUT", "the result; a folder for several photos");
    arguments.add("mask FILE", "only what is white in it is changed");
    arguments.add("like-mask FILE", "only what is white in it counts of the reference");
    arguments.add("lut FILE.cube", "also write the mapping as a color table");
    arguments.add("quality N", "of JPEG and WebP, from 1 to 100; 92 by default");
    arguments.add("fit-once", "give several photos one mapping, so that frames do not flicker");
    arguments.add("json", "print the summary as JSON");
    arguments.section("Look");
    arguments.add("strength X", "from 0 to 1, the default");
    arguments.add("smoothness X", "how far each color's move spreads to others; 1 by default");
    arguments.add("keep-luminance", "change the colors, and not the brightness");
    arguments.add("regrain", "keep the photo's fine gradients, which hides JPEG blocks and banding");
    arguments.section("Matching");
    arguments.add("mode MODE", "palette (the default), or channels for one histogram per channel");
    arguments.add("colors N", "in each palette; 1024 by default");
    arguments.add("space SPACE", "rgb (the default), lab or oklab");
    arguments.add("unbalanced L", "let the proportions of colors differ; the smaller, the freer. Try 0.1");
    addMethodOptions(arguments, "exact by default; otlab methods lists them");
    addStopOptions(arguments);
}

Recipe recipeFrom(const Arguments& arguments)
{
    Recipe recipe;
    color::Matching& matching = recipe.matching;
    matching.mode = arguments.choice("mode", color::modeNamed, "palette or channels").value_or(matching.mode);
    matching.colors = arguments.integer("colors", 1, 16384).value_or(matching.colors);
    matching.space =
        arguments.choice("space", color::spaceNamed, "rgb, lab or oklab").value_or(matching.space);
    matching.unbalanced = arguments.number("unbalanced");
    recipe.look = {.strength = arguments.number("strength").value_or(recipe.look.strength),
                   .smoothness = arguments.number("smoothness").value_or(recipe.look.smoothness),
                   .keepLuminance = arguments.has("keep-luminance"),
                   .regrain = arguments.has("regrain")};
    recipe.options = optionsFrom(arguments, recipe.options);
    validate(recipe);
    return recipe;
}

Batch batchFrom(const Arguments& arguments)
{
    const QStringList photos = arguments.files(1, std::numeric_limits<qsizetype>::max());
    const QString reference = arguments.required("like");
    const QString referenceMask = arguments.text("like-mask");
    const QString output = arguments.required("output");
    Batch batch{.items = {{photos[0], output}},
                .reference = [=] { return loadPhoto(reference, referenceMask); },
                .otherInputs = {reference, referenceMask},
                .maskPath = arguments.text("mask"),
                .recipe = recipeFrom(arguments),
                .quality =
                    static_cast<int>(arguments.integer("quality", 1, 100).value_or(io::defaultQuality)),
                .fitOnce = arguments.has("fit-once"),
                .cubePath = arguments.text("lut")};
    if (photos.size() > 1 && !batch.cubePath.isEmpty() && !batch.fitOnce)
        throw UsageError("--lut needs one mapping; with several photos, add --fit-once");
    io::requireReadable(io::Location(reference).file);
    if (photos.size() > 1 || output.endsWith('/') || QFileInfo(output).isDir()) {
        if (io::photoSuffixes().contains(io::suffixOf(output)) && !QFileInfo(output).isDir())
            arguments.reject("output", "a folder when there are several photos");
        batch.items = Batch::intoFolder(photos, output);
        io::requireFolder(output);
    }
    batch.check();
    return batch;
}

QJsonObject describe(const Batch::Outcome& outcome)
{
    QJsonArray solves;
    for (const Summary& summary : outcome.solves)
        solves.append(json::of(summary));
    const bool written = outcome.error.isEmpty();
    return {{"input", outcome.item.input},
            {"output", written ? outcome.item.output : QJsonValue()},
            {"error", written ? QJsonValue() : outcome.error},
            {"solves", solves}};
}

} // namespace

int colorCommand(const QStringList& words)
{
    Arguments arguments(
        "color PHOTO... --like REFERENCE -o OUT [options]",
        "Gives each PHOTO the colors of REFERENCE, at its full size. An input is never overwritten.");
    addOptions(arguments);
    arguments.parse(words);
    const Batch batch = batchFrom(arguments);

    bool failed = false;
    std::optional<Status> worst;
    QJsonArray photos;
    batch.process(
        [&](const Batch::Outcome& outcome) {
            photos.append(describe(outcome));
            if (!outcome.error.isEmpty()) {
                failed = true;
                note(outcome.error);
                return;
            }
            const Summary& loosest = *std::ranges::max_element(outcome.solves, {}, [](const Summary& solved) {
                return std::pair(!succeeded(solved.status), solved.last.gap);
            });
            worst = worst && !succeeded(*worst) ? worst : loosest.status;
            if (!arguments.has("json"))
                print(QString("%1 -> %2   %3 %4, gap %5")
                          .arg(outcome.item.input, outcome.item.output, io::text(loosest.method),
                               io::text(name(loosest.status)), io::text(rounded(loosest.last.gap, 2))));
        },
        interruption());
    if (arguments.has("json"))
        print(QJsonObject{{"status", failed || !worst ? "failed" : io::text(name(*worst))},
                          {"photos", photos}});
    return failed || !worst ? BadInput : exitCodeOf(*worst);
}

} // namespace otlab::cli
