#include "io/images/retagging.h"

#include "io/files.h"
#include "io/images/containers.h"
#include "io/images/exiv2_records.h"
#include "io/photo.h"

#include <QColorSpace>
#include <exiv2/convert.hpp>
#include <map>

namespace otlab::io {

namespace {

constexpr double metersPerInch = 0.0254;
constexpr int srgbCode = 1;
constexpr int uncalibratedCode = 0xffff;

const Exiv2::Exifdatum* find(const Exiv2::ExifData& exif, const char* key)
{
    const auto tag = exif.findKey(Exiv2::ExifKey(key));
    return tag == exif.end() || tag->count() == 0 ? nullptr : &*tag;
}

double numberOf(const Exiv2::ExifData& exif, const char* key, double absent)
{
    const Exiv2::Exifdatum* tag = find(exif, key);
    return tag ? tag->toFloat() : absent;
}

/// Of the upright photo. It is not valid if the tags do not tell.
QSize dotsPerMeterIn(const Exiv2::ExifData& exif)
{
    const double unit = numberOf(exif, "Exif.Image.ResolutionUnit", 2);
    const double scale = unit == 2 ? 1 / metersPerInch : unit == 3 ? 100 : 0;
    const double across = scale * numberOf(exif, "Exif.Image.XResolution", 0);
    const double down = scale * numberOf(exif, "Exif.Image.YResolution", 0);
    if (!(across >= 1 && down >= 1 && across + down < 1e9))
        return {};
    const QSize dots(qRound(across), qRound(down));
    return numberOf(exif, "Exif.Image.Orientation", 1) >= 5 ? dots.transposed() : dots;
}

Exiv2::URational dotsPerInch(int dotsPerMeter)
{
    const double dots = dotsPerMeter * metersPerInch;
    const bool whole = std::abs(dots - std::round(dots)) < metersPerInch;
    return whole ? Exiv2::URational(qRound(dots), 1) : Exiv2::URational(qRound64(10 * dots), 10);
}

QByteArray thumbnailOf(const QImage& image)
{
    constexpr int side = 160;
    constexpr int quality = 80;
    const auto within = [](const QImage& large, int most, Qt::TransformationMode mode) {
        if (std::max(large.width(), large.height()) <= most)
            return large;
        const QSize size = large.size().scaled(most, most, Qt::KeepAspectRatio).expandedTo({1, 1});
        return large.scaled(size, Qt::IgnoreAspectRatio, mode);
    };
    QImage small = within(within(image, 4 * side, Qt::FastTransformation), side, Qt::SmoothTransformation);
    small.setColorSpace(image.colorSpace());
    return encodeJpeg(onGround(inSrgb(small), Qt::white), quality); // a thumbnail has no profile
}

void describe(Exiv2::ExifData& exif, const QImage& image, QSize dotsPerMeter, bool srgb)
{
    dropStaleTags(exif);
    const auto set = [&](const std::string& key, auto value) {
        eraseIf(exif, [&](const Exiv2::Exifdatum& tag) { return tag.key() == key; }); // it may stand twice
        exif[key] = value;
    };
    set("Exif.Image.Orientation", std::uint16_t{1});
    set("Exif.Image.XResolution", dotsPerInch(dotsPerMeter.width()));
    set("Exif.Image.YResolution", dotsPerInch(dotsPerMeter.height()));
    set("Exif.Image.ResolutionUnit", std::uint16_t{2});
    set("Exif.Photo.PixelXDimension", std::uint32_t(image.width()));
    set("Exif.Photo.PixelYDimension", std::uint32_t(image.height()));
    set("Exif.Photo.ColorSpace", std::uint16_t(srgb ? srgbCode : uncalibratedCode));
    // R98 stands for sRGB, and R03 for Adobe RGB. The profile has the last word on any other.
    eraseIf(exif, [&](const Exiv2::Exifdatum& tag) {
        return tag.key() == "Exif.Photo.Gamma" ||
               (tag.key() == "Exif.Iop.InteroperabilityIndex" && (tag.toString() == "R98") != srgb);
    });
}

void describe(Exiv2::XmpData& xmp, const QImage& image, QSize dotsPerMeter, const color::RgbSpace& space,
              QStringList& notes)
{
    const auto ratio = [](int dots) {
        const auto [above, below] = dotsPerInch(dots);
        return std::to_string(above) + '/' + std::to_string(below);
    };
    const std::map<std::string, std::string> truths{
        {"Xmp.tiff.Orientation", "1"},
        {"Xmp.tiff.ImageWidth", std::to_string(image.width())},
        {"Xmp.tiff.ImageLength", std::to_string(image.height())},
        {"Xmp.tiff.XResolution", ratio(dotsPerMeter.width())},
        {"Xmp.tiff.YResolution", ratio(dotsPerMeter.height())},
        {"Xmp.tiff.ResolutionUnit", "2"},
        {"Xmp.exif.PixelXDimension", std::to_string(image.width())},
        {"Xmp.exif.PixelYDimension", std::to_string(image.height())},
        {"Xmp.exif.ColorSpace", std::to_string(space == color::RgbSpace() ? srgbCode : uncalibratedCode)},
        {"Xmp.photoshop.ColorMode", "3"},
        {"Xmp.photoshop.ICCProfile", space.name}};
    for (Exiv2::Xmpdatum& property : xmp) {
        if (const auto truth = truths.find(property.key()); truth != truths.end())
            property.setValue(truth->second);
    }
    // Previews, the earlier file's layout, and pointers to the clips and gain maps that phones append.
    static constexpr std::array stale{
        "Xmp.xmp.Thumbnails",   "Xmp.dc.format",           "Xmp.tiff.BitsPerSample",
        "Xmp.tiff.Compression", "Xmp.tiff.Photometric",    "Xmp.tiff.SamplesPerPixel",
        "Xmp.tiff.YCbCr",       "Xmp.GCamera.MotionPhoto", "Xmp.GCamera.MicroVideo",
        "Xmp.Container.",       "Xmp.GContainer.",         "Xmp.hdrgm."};
    eraseIf(xmp, [&](const Exiv2::Xmpdatum& property) {
        const std::string key = property.key();
        if (key.ends_with(".HasExtendedXMP")) {
            notes << "left out the extended part of the XMP, which cannot be read";
            return true;
        }
        return std::ranges::any_of(stale, [&](const char* start) { return key.starts_with(start); });
    });
}

/// Records that stand or fall together have the same name.
std::string nameOf(const Exiv2::Metadatum& record)
{
    const std::string key = record.key();
    if (key.starts_with("Exif.") && Exiv2::ExifTags::isMakerGroup(record.groupName()))
        return "Exif.Photo.MakerNote";
    return key.substr(0, key.find_first_of("[/"));
}

/// Gives up the largest records, until the rest can be encoded in the room that there is.
template <class Records, class Encode>
QByteArray fitted(Records records, qsizetype room, const Encode& encode, QStringList& notes)
{
    while (!records.empty()) {
        QByteArray bytes;
        const bool encoded = succeeds([&] { bytes = encode(records); });
        if (encoded && bytes.size() <= room)
            return bytes;
        std::map<std::string, long> sizes;
        for (const auto& record : records)
            sizes[nameOf(record)] += record.size() + std::ssize(record.key());
        const std::string largest =
            std::ranges::max_element(sizes, {}, [](const auto& named) { return named.second; })->first;
        eraseIf(records, [&](const auto& record) { return nameOf(record) == largest; });
        notes << QString(encoded ? "left out %1, which is too large for a JPEG; PNG and TIFF have room for it"
                                 : "left out %1, as the metadata could not be written with it")
                     .arg(text(largest));
    }
    return {};
}

void moveIntoXmp(Exiv2::IptcData& iptc, Exiv2::XmpData& xmp, QStringList& notes)
{
    Exiv2::XmpData converted;
    succeeds([&] { Exiv2::moveIptcToXmp(iptc, converted); });
    for (const Exiv2::Xmpdatum& property : converted) {
        if (xmp.findKey(Exiv2::XmpKey(property.key())) == xmp.end())
            xmp.add(property);
    }
    for (const Exiv2::Iptcdatum& left : iptc) {
        if (left.recordName() != "Envelope" && left.tagName() != "RecordVersion")
            notes << QString("left out %1, as WebP holds no IPTC and XMP has no place for it")
                         .arg(text(left.key()));
    }
    iptc.clear();
}

} // namespace

Retagged retagged(const QByteArray& metadata, const QImage& image, const MetadataRoom& room,
                  QStringList& notes)
{
    Retagged result{.dotsPerMeter = {image.dotsPerMeterX(), image.dotsPerMeterY()}};
    if (metadata.isEmpty())
        return result;
    const MetadataBlocks given = MetadataBlocks::unpacked(metadata);
    if (given.packed().isEmpty())
        notes << "left out the metadata, which is damaged";
    const QByteArray thumbnail = given.hasThumbnail && room.thumbnail ? thumbnailOf(image) : QByteArray();
    const color::RgbSpace space = rgbSpaceOf(image);

    const auto lock = lockExiv2();
    Exiv2::ExifData exif;
    Exiv2::IptcData iptc;
    Exiv2::XmpData xmp;
    Exiv2::ByteOrder order = Exiv2::littleEndian;
    const auto decode = [&](const char* kind, const QByteArray& bytes, const auto& act) {
        bool whole = bytes.isEmpty();
        if (!whole && !(succeeds([&] { whole = act(); }) && whole))
            notes << QString("left out %1 that is damaged").arg(kind);
    };
    decode("EXIF", given.exif, [&] {
        order = Exiv2::ExifParser::decode(exif, dataOf(given.exif), given.exif.size());
        return order != Exiv2::invalidByteOrder;
    });
    decode("IPTC", given.iptc,
           [&] { return Exiv2::IptcParser::decode(iptc, dataOf(given.iptc), given.iptc.size()) == 0; });
    decode("XMP", given.xmp, [&] { return Exiv2::XmpParser::decode(xmp, given.xmp.constData()) == 0; });

    // An image whose file gave no resolution has that of any new image.
    const QImage blank(1, 1, QImage::Format_RGB32);
    const QSize tagged = dotsPerMeterIn(exif).isValid() ? dotsPerMeterIn(exif) : result.dotsPerMeter;
    if (!room.ownResolution || result.dotsPerMeter == QSize(blank.dotsPerMeterX(), blank.dotsPerMeterY()))
        result.dotsPerMeter = tagged;
    if (!exif.empty())
        describe(exif, image, tagged, space == color::RgbSpace());
    if (!exif.empty() && room.yCbCr)
        exif["Exif.Image.YCbCrPositioning"] = std::uint16_t{1}; // centered
    describe(xmp, image, tagged, space, notes);
    eraseIf(iptc, [](const Exiv2::Iptcdatum& dataset) { return dataset.tagName().starts_with("Preview"); });
    if (!room.iptc)
        moveIntoXmp(iptc, xmp, notes);

    bool thumbnailFits = false;
    const auto encodeExif = [&](const Exiv2::ExifData& tags) {
        if (thumbnail.isEmpty())
            return bytesOf(tags, order);
        Exiv2::ExifData all = tags;
        Exiv2::ExifThumb(all).setJpegThumbnail(dataOf(thumbnail), thumbnail.size(), {72, 1}, {72, 1}, 2);
        const QByteArray bytes = bytesOf(all, order);
        thumbnailFits = bytes.size() <= room.bytes;
        return thumbnailFits ? bytes : bytesOf(tags, order);
    };
    const auto encode = [](const auto& records) { return bytesOf(records); };
    result.blocks = {fitted(exif, room.bytes, encodeExif, notes), fitted(iptc, room.bytes, encode, notes),
                     fitted(xmp, room.bytes, encode, notes)};
    if (!thumbnail.isEmpty() && !thumbnailFits && !exif.empty())
        notes << "left out the thumbnail, for which the EXIF has no room";
    notes.removeDuplicates();
    return result;
}

} // namespace otlab::io
