#include "features/color/model/state.h"

#include "core/storage/json.h"
#include "io/cube.h"
#include "io/files.h"

namespace otlab {

using namespace storage;

namespace {

QJsonObject storedForm(const Photo& photo, ArchiveWriter& archive)
{
    return {{"path", lastingPath(photo.path)},
            {"image", archive.image(photo.image)},
            {"mask", archive.image(photo.mask)},
            {"metadata", archive.bytes(photo.metadata)}};
}

Photo photoFrom(const QJsonValue& stored, ArchiveReader& archive)
{
    const QImage image = archive.image(stored["image"]);
    const QImage mask = archive.image(stored["mask"]);
    return {stored["path"].toString(), image.isNull() ? image : io::asPhoto(image),
            mask.isNull() || mask.format() == QImage::Format_Grayscale8 ? mask : io::asMask(mask),
            archive.bytes(stored["metadata"])};
}

QJsonObject storedForm(const SavedLook& look, ArchiveWriter& archive)
{
    return {{"path", lastingPath(look.path)},
            {"cube", archive.bytes(io::cubeText(look.table))},
            {"names_space", look.namesSpace}};
}

SavedLookPtr lookFrom(const QJsonValue& stored, ArchiveReader& archive)
{
    if (!stored.isObject())
        return nullptr;
    const QString path = stored["path"].toString();
    return std::make_shared<SavedLook>(SavedLook{
        path, io::parseCube(path, archive.bytes(stored["cube"])).table, stored["names_space"].toBool()});
}

} // namespace

void ColorState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    const auto& [matching, tuning, options, colorsBorders, delivery] = recipe;
    QJsonArray more;
    for (const Photo& each : moreReferences)
        more.append(storedForm(each, problems.archive()));
    manifest["color"] =
        QJsonObject{{"photo", storedForm(photo, problems.archive())},
                    {"reference", storedForm(reference, problems.archive())},
                    {"more_references", more},
                    {"look", look ? storedForm(*look, problems.archive()) : QJsonValue()},
                    {"mode", io::text(name(matching.mode))},
                    {"colors", matching.colors ? qint64{*matching.colors} : QJsonValue()},
                    {"space", matching.space ? io::text(name(*matching.space)) : QJsonValue()},
                    {"unbalanced", json::orNull(matching.unbalanced)},
                    {"fidelity", matching.fidelity},
                    {"strength", tuning.strength},
                    {"smoothness", tuning.smoothness},
                    {"keep_luminance", tuning.keepLuminance},
                    {"regrain", tuning.regrain},
                    {"color_borders", colorsBorders},
                    {"quality", delivery.quality},
                    {"strip", delivery.strip},
                    {"srgb", delivery.srgb},
                    {"options", json::of(options)}};
}

std::optional<ColorState> ColorState::restore(const QJsonObject& manifest, const ProblemReader& problems)
{
    const QJsonValue stored = manifest["color"];
    if (!stored.isObject())
        return std::nullopt;
    Recipe recipe{.options = json::options(stored["options"].toObject())};
    auto& [matching, tuning, options, colorsBorders, delivery] = recipe;
    matching = {json::named(stored.toObject(), "mode", color::modeNamed, color::Mode::Palette),
                json::optional<Index>(stored["colors"]),
                stored["space"].isString() ? std::optional(json::named(stored.toObject(), "space",
                                                                       color::spaceNamed, color::Space::Rgb))
                                           : std::nullopt,
                json::optional<double>(stored["unbalanced"]), stored["fidelity"].toDouble(matching.fidelity)};
    tuning = {stored["strength"].toDouble(tuning.strength), stored["smoothness"].toDouble(tuning.smoothness),
              stored["keep_luminance"].toBool(), stored["regrain"].toBool()};
    colorsBorders = stored["color_borders"].toBool(true);
    delivery = {std::clamp(stored["quality"].toInt(delivery.quality), 1, 100), stored["strip"].toBool(),
                stored["srgb"].toBool()};
    validate(recipe);
    ColorState state{photoFrom(stored["photo"], problems.archive()),
                     photoFrom(stored["reference"], problems.archive()), recipe};
    for (const QJsonValue each : stored["more_references"].toArray())
        state.moreReferences.push_back(photoFrom(each, problems.archive()));
    state.look = lookFrom(stored["look"], problems.archive());
    return state;
}

} // namespace otlab
