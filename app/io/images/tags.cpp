#include "io/images/tags.h"

#include "io/images/color_spaces.h"
#include "io/images/fields.h"

namespace otlab::io {

namespace {

Fields pngChunk(const Fields& file, const char* name)
{
    for (qint64 at = 8; at < file.bytes.size() && !file.has(at + 4, "IEND"); at += 12 + file.number(at, 4))
        if (file.has(at + 4, name))
            return {file.slice(at + 8, file.number(at, 4))};
    return {};
}

/// The order of precedence is cICP, iCCP, sRGB, and then cHRM with gAMA.
ImageTags pngTags(const Fields& file)
{
    ImageTags tags{.turns = turnsInExif(pngChunk(file, "eXIf").bytes)};
    const bool hasProfile = !pngChunk(file, "iCCP").bytes.isEmpty();
    if (const Fields code = pngChunk(file, "cICP"); code.bytes.size() == 4) {
        const CodePoints points{.primaries = static_cast<int>(code.number(0, 1)),
                                .transfer = static_cast<int>(code.number(1, 1)),
                                .fullRange = code.number(3, 1) != 0};
        tags.space = spaceOf(points);
        if (!tags.space && !hasProfile && points.areSpecified())
            tags.unsupportedColors = points.name();
    }
    if (tags.space || hasProfile || !pngChunk(file, "sRGB").bytes.isEmpty())
        return tags;

    constexpr double unit = 100'000;
    const Fields chromaticities = pngChunk(file, "cHRM");
    const auto point = [&](qint64 at) {
        return QPointF(double(chromaticities.number(at, 4)), double(chromaticities.number(at + 4, 4))) / unit;
    };
    const Primaries primaries{point(0), point(8), point(16), point(24)};
    const auto encoding = double(pngChunk(file, "gAMA").number(0, 4));
    if (primaries.areUsable() || encoding > 0)
        tags.space =
            spaceOf(primaries.areUsable() ? primaries : srgbPrimaries, encoding > 0 ? unit / encoding : 0);
    return tags;
}

ImageTags webpTags(const Fields& file)
{
    for (qint64 at = 12; at < file.bytes.size(); at += 8 + (file.number(at + 4, 4) + 1) / 2 * 2)
        if (file.has(at, "EXIF"))
            return {.turns = turnsInExif(file.slice(at + 8, file.number(at + 4, 4)))};
    return {};
}

ImageTags bmpTags(const Fields& file)
{
    constexpr qint64 header = 14;
    constexpr int version4Bytes = 108;
    constexpr int version5Bytes = 124;
    const qint64 length = file.number(header, 4);
    if (length >= version5Bytes && file.has(header + 56, "DEBM")) {
        const QByteArrayView profile =
            file.slice(header + file.number(header + 112, 4), file.number(header + 116, 4));
        return profile.isEmpty() ? ImageTags()
                                 : ImageTags{.space = QColorSpace::fromIccProfile(profile.toByteArray())};
    }
    const bool calibrated = length >= version4Bytes && file.number(header + 56, 4) == 0;
    // Writers disagree on the scale of the end points, so only their hues count, as in browsers.
    const auto point = [&](qint64 at) {
        const qint64 sum = file.number(at, 4) + file.number(at + 4, 4) + file.number(at + 8, 4);
        return QPointF(double(file.number(at, 4)), double(file.number(at + 4, 4))) /
               double(std::max<qint64>(sum, 1));
    };
    const Primaries primaries{srgbPrimaries.white, point(header + 60), point(header + 72),
                              point(header + 84)};
    const double gamma = double(file.number(header + 100, 4)) / 65536;
    if (calibrated && primaries.areUsable())
        return {.space = spaceOf(primaries, gamma >= 1 ? gamma : 0)};
    return {};
}

} // namespace

ImageTags tagsOf(const QByteArray& bytes)
{
    const Fields littleEndian{bytes, std::endian::little};
    if (bytes.startsWith("\x89PNG"))
        return pngTags({bytes});
    if (bytes.startsWith("RIFF") && littleEndian.has(8, "WEBP"))
        return webpTags(littleEndian);
    return bytes.startsWith("BM") ? bmpTags(littleEndian) : ImageTags();
}

} // namespace otlab::io
