#include "workspace/storage/color.h"

#include "io/cube.h"
#include "io/files.h"
#include "workspace/json.h"

namespace otlab::storage {

namespace {

QJsonObject store(const Photo& photo, ArchiveWriter& archive)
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

QJsonObject store(const SavedLook& look, ArchiveWriter& archive)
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

QJsonObject store(const ColorState& state, ProblemWriter& problems)
{
    const auto& [matching, look, options, colorsBorders, delivery] = state.recipe;
    QJsonArray more;
    for (const Photo& reference : state.moreReferences)
        more.append(store(reference, problems.archive()));
    return {{"photo", store(state.photo, problems.archive())},
            {"reference", store(state.reference, problems.archive())},
            {"more_references", more},
            {"look", state.look ? store(*state.look, problems.archive()) : QJsonValue()},
            {"mode", io::text(name(matching.mode))},
            {"colors", matching.colors ? qint64{*matching.colors} : QJsonValue()},
            {"space", matching.space ? io::text(name(*matching.space)) : QJsonValue()},
            {"unbalanced", json::orNull(matching.unbalanced)},
            {"fidelity", matching.fidelity},
            {"strength", look.strength},
            {"smoothness", look.smoothness},
            {"keep_luminance", look.keepLuminance},
            {"regrain", look.regrain},
            {"color_borders", colorsBorders},
            {"quality", delivery.quality},
            {"strip", delivery.strip},
            {"srgb", delivery.srgb},
            {"options", json::of(options)}};
}

ColorState colorFrom(const QJsonValue& stored, const ProblemReader& problems)
{
    Recipe recipe{.options = json::options(stored["options"].toObject())};
    auto& [matching, look, options, colorsBorders, delivery] = recipe;
    matching = {json::named(stored.toObject(), "mode", color::modeNamed, color::Mode::Palette),
                json::optional<Index>(stored["colors"]),
                stored["space"].isString() ? std::optional(json::named(stored.toObject(), "space",
                                                                       color::spaceNamed, color::Space::Rgb))
                                           : std::nullopt,
                json::optional<double>(stored["unbalanced"]), stored["fidelity"].toDouble(matching.fidelity)};
    look = {stored["strength"].toDouble(look.strength), stored["smoothness"].toDouble(look.smoothness),
            stored["keep_luminance"].toBool(), stored["regrain"].toBool()};
    colorsBorders = stored["color_borders"].toBool(true);
    delivery = {std::clamp(stored["quality"].toInt(delivery.quality), 1, 100), stored["strip"].toBool(),
                stored["srgb"].toBool()};
    validate(recipe);
    ColorState state{photoFrom(stored["photo"], problems.archive()),
                     photoFrom(stored["reference"], problems.archive()), recipe};
    for (const QJsonValue reference : stored["more_references"].toArray())
        state.moreReferences.push_back(photoFrom(reference, problems.archive()));
    state.look = lookFrom(stored["look"], problems.archive());
    return state;
}

} // namespace otlab::storage
