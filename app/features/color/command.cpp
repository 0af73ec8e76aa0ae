#include "cli/common_options.h"
#include "cli/console.h"
#include "core/storage/json.h"
#include "features/color/feature.h"
#include "features/color/model/batch.h"
#include "io/files.h"
#include "io/table_reader.h"
#include "picture/style.h"

#include <QFileInfo>
#include <QJsonArray>

namespace otlab::cli {

namespace {

void addOptions(Arguments& arguments)
{
    arguments.section("Files");
    arguments.addRepeatable("like REFERENCE", "the photo whose colors are wanted; several count equally");
    arguments.add("apply FILE.cube", "a saved look, ours or another program's, in place of --like");
    arguments.add("o|output OUT", "the result; a folder for several photos");
    arguments.add("mask FILE", "only what is white in it is changed");
    arguments.addRepeatable(
        "like-mask FILE",
        "only what is white in it counts of the reference; give one for each, or one for all");
    arguments.add("lut FILE.cube", "also write the mapping as a color table");
    arguments.add("quality N", "of JPEG and WebP, from 1 to 100; 92 by default");
    arguments.add("strip", "write no EXIF, IPTC or XMP");
    arguments.add("srgb", "convert the result to sRGB; otherwise an RGB photo keeps its profile");
    arguments.add("fit-once", "give several photos one mapping, so that frames do not flicker");
    arguments.add("json", "print the summary as JSON");
    arguments.section("Look");
    arguments.add("strength X", "from 0 to 1, the default");
    arguments.add("smoothness X", "how far each color's move spreads to others; 1 by default");
    arguments.add("keep-luminance", "change the colors, and not the brightness");
    arguments.add("regrain", "keep the photo's fine gradients, which hides JPEG blocks and banding");
    arguments.add("borders spare|color", "flat borders are spared, except in the palette and channels modes");
    arguments.section("Matching");
    arguments.add(
        "mode MODE",
        "natural (the default); palette, which matches the reference's proportions exactly; or channels, with one "
        "histogram each. --method, --set and --unbalanced make palette the default");
    arguments.add("fidelity X", "of the natural mode, from 0 (gentle) to 1 (faithful); 0.5 by default");
    arguments.add("colors N", "in each palette");
    arguments.add("space SPACE", "rgb, lab or oklab");
    arguments.add("unbalanced L", "let the proportions of colors differ; the smaller, the freer. Try 0.1");
    addMethodOptions(arguments, "exact by default; otlab methods lists them");
    addStopOptions(arguments);
}

std::optional<bool> colorsBorders(std::string_view text)
{
    return text == "color" || text == "spare" ? std::optional(text == "color") : std::nullopt;
}

Recipe recipeFrom(const Arguments& arguments)
{
    Recipe recipe;
    color::Matching& matching = recipe.matching;
    const bool tunesSolver = arguments.has("method") || arguments.has("set") || arguments.has("unbalanced");
    matching.mode = arguments.choice("mode", color::modeNamed, "natural, palette or channels")
                        .value_or(tunesSolver ? color::Mode::Palette : color::Mode::Natural);
    if (arguments.has("fidelity") && matching.mode != color::Mode::Natural)
        throw UsageError("--fidelity belongs to --mode natural");
    matching.fidelity = arguments.number("fidelity").value_or(matching.fidelity);
    matching.colors = arguments.integer("colors", 1, 16384);
    matching.space = arguments.choice("space", color::spaceNamed, "rgb, lab or oklab");
    matching.unbalanced = arguments.number("unbalanced");
    recipe.look = {.strength = arguments.number("strength").value_or(recipe.look.strength),
                   .smoothness = arguments.number("smoothness").value_or(recipe.look.smoothness),
                   .keepLuminance = arguments.has("keep-luminance"),
                   .regrain = arguments.has("regrain")};
    recipe.options = optionsFrom(arguments, recipe.options);
    recipe.colorsBorders = arguments.choice("borders", colorsBorders, "spare or color")
                               .value_or(matching.mode != color::Mode::Natural);
    recipe.delivery = {static_cast<int>(arguments.integer("quality", 1, 100).value_or(io::defaultQuality)),
                       arguments.has("strip"), arguments.has("srgb")};
    validate(recipe);
    return recipe;
}

void addReferences(Batch& batch, const Arguments& arguments)
{
    static_cast<void>(arguments.required("like"));
    const QStringList references = arguments.texts("like");
    const QStringList masks = arguments.texts("like-mask");
    if (masks.size() > 1 && masks.size() != references.size())
        throw UsageError("give one --like-mask for each --like, or one for all");
    for (qsizetype k = 0; k < references.size(); ++k) {
        io::requireReadable(io::Location(references[k]).file);
        batch.references.emplace_back([path = references[k], mask = masks.value(masks.size() > 1 ? k : 0)] {
            return loadPhoto(path, mask);
        });
    }
    batch.otherInputs = references + masks;
}

void addSavedLook(Batch& batch, const Arguments& arguments)
{
    for (const char* name : {"like", "like-mask", "mode", "fidelity", "colors", "space", "unbalanced",
                             "method", "set", "smoothness"}) {
        if (arguments.has(name))
            throw UsageError(std::string("--apply takes its look from the table, so --") + name +
                             " cannot go with it");
    }
    const SavedLookPtr look = loadLook(arguments.text("apply"));
    if (!look->namesSpace)
        note(look->path + ": it does not say which colors it is for, and was taken to be for sRGB");
    batch.known = gradeOf(look);
}

Batch batchFrom(const Arguments& arguments)
{
    const QStringList photos = arguments.files(1);
    const QString output = arguments.required("output");
    Batch batch{.items = {{photos[0], output}},
                .maskPath = arguments.text("mask"),
                .recipe = recipeFrom(arguments),
                .fitOnce = arguments.has("fit-once") || arguments.has("apply"),
                .cubePath = arguments.text("lut")};
    if (photos.size() > 1 && !batch.cubePath.isEmpty() && !batch.fitOnce)
        throw UsageError("--lut needs one mapping; with several photos, add --fit-once");
    (arguments.has("apply") ? addSavedLook : addReferences)(batch, arguments);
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
            {"notes", QJsonArray::fromStringList(outcome.notes)},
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
    const auto report = [&](const Batch::Outcome& outcome) {
        photos.append(describe(outcome));
        if (!outcome.error.isEmpty()) {
            failed = true;
            note(outcome.error);
            return;
        }
        for (const QString& text : outcome.notes)
            note(text);
        if (outcome.solves.empty()) {
            worst = Status::Converged;
            if (!arguments.has("json"))
                print(outcome.item.input + " -> " + outcome.item.output);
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
    };
    try {
        batch.process(report, interruption());
    } catch (const io::Cancelled&) {
        note(QString("cancelled; nothing was written for %1 of the %2 photos")
                 .arg(std::ssize(batch.items) - photos.size())
                 .arg(batch.items.size()));
        worst = Status::Cancelled;
    }

    if (arguments.has("json"))
        print(QJsonObject{{"status", failed || !worst ? "failed" : io::text(name(*worst))},
                          {"photos", photos}});
    return failed || !worst ? BadInput : exitCodeOf(*worst);
}

} // namespace otlab::cli
