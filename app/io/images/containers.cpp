#include "io/images/containers.h"

#include "io/images/exiv2_records.h"
#include "io/images/fields.h"

#include <QColorSpace>
#include <exiv2/image.hpp>
#include <turbojpeg.h>
#include <zlib.h>

namespace otlab::io {

namespace {

QByteArray zeros(qsizetype count)
{
    return {count, '\0'};
}

/// IPTC travels as one of Photoshop's resources.
QByteArray resourceOf(const QByteArray& iptc)
{
    return "8BIM\4\4" + zeros(2) + fieldOf(iptc.size(), 4) + iptc + zeros(iptc.size() % 2);
}

QByteArray jpegSegment(int application, const char* label, const QByteArray& content)
{
    const QByteArray body = label + zeros(1) + content;
    return fieldOf(0xffe0 + application, 2) + fieldOf(body.size() + 2, 2) + body;
}

QByteArray pngChunk(const char* name, const QByteArray& content)
{
    const QByteArray body = name + content;
    return fieldOf(content.size(), 4) + body + fieldOf(qint64(crc32_z(0, dataOf(body), body.size())), 4);
}

QByteArray deflatedChunk(const char* name, const char* keyword, const QByteArray& content)
{
    return pngChunk(name, keyword + zeros(2) + qCompress(content).mid(4)); // less Qt's own length
}

QByteArray webpChunk(const char* name, const QByteArray& content)
{
    return name + fieldOf(content.size(), 4, std::endian::little) + content + zeros(content.size() % 2);
}

} // namespace

QByteArray encodeJpeg(const QImage& image, int quality)
{
    constexpr int fullChromaQuality = 90;
    const QImage pixels = image.convertToFormat(QImage::Format_RGB32);
    const std::unique_ptr<void, decltype(&tjDestroy)> encoder(tjInitCompress(), tjDestroy);
    if (!encoder || pixels.isNull())
        throw std::bad_alloc();
    unsigned char* data = nullptr;
    unsigned long size = 0;
    const int status = tjCompress2(encoder.get(), pixels.constBits(), pixels.width(),
                                   static_cast<int>(pixels.bytesPerLine()), pixels.height(), TJPF_BGRX, &data,
                                   &size, quality >= fullChromaQuality ? TJSAMP_444 : TJSAMP_420,
                                   std::clamp(quality, 1, 100), TJFLAG_ACCURATEDCT);
    const std::unique_ptr<unsigned char, decltype(&tjFree)> owned(data, tjFree);
    if (status != 0)
        throw std::runtime_error(tjGetErrorStr2(encoder.get()));
    return {reinterpret_cast<const char*>(data), static_cast<qsizetype>(size)};
}

void tagJpeg(QByteArray& file, const QByteArray& profile, const Retagged& tags)
{
    const auto perInch = [](int perMeter) {
        return fieldOf(std::clamp(qRound(perMeter * 0.0254), 1, 65535), 2);
    };
    const auto& [exif, iptc, xmp, hasThumbnail] = tags.blocks;
    QByteArray segments = jpegSegment(0, "JFIF",
                                      "\1\2\1" + perInch(tags.dotsPerMeter.width()) +
                                          perInch(tags.dotsPerMeter.height()) + zeros(2));
    if (!exif.isEmpty())
        segments += jpegSegment(1, "Exif", zeros(1) + exif);
    if (!xmp.isEmpty())
        segments += jpegSegment(1, "http://ns.adobe.com/xap/1.0/", xmp);
    const qsizetype parts = (profile.size() + jpegRoom.bytes - 1) / jpegRoom.bytes;
    if (parts > 255)
        throw std::runtime_error("its profile is too large for a JPEG");
    for (qsizetype part = 0; part < parts; ++part)
        segments += jpegSegment(2, "ICC_PROFILE",
                                fieldOf(part + 1, 1) + fieldOf(parts, 1) +
                                    profile.mid(part * jpegRoom.bytes, jpegRoom.bytes));
    if (!iptc.isEmpty())
        segments += jpegSegment(13, "Photoshop 3.0", resourceOf(iptc));
    file.replace(2, 2 + Fields{file}.number(4, 2), segments); // in place of the encoder's own JFIF segment
}

void tagPng(QByteArray& file, const QByteArray& profile, const MetadataBlocks& blocks)
{
    constexpr int afterHeader = 33;
    QByteArray chunks;
    if (!profile.isEmpty())
        chunks += deflatedChunk("iCCP", "ICC profile", profile);
    if (!blocks.exif.isEmpty())
        chunks += pngChunk("eXIf", blocks.exif);
    if (!blocks.xmp.isEmpty())
        chunks += pngChunk("iTXt", "XML:com.adobe.xmp" + zeros(5) + blocks.xmp);
    if (!blocks.iptc.isEmpty()) {
        const QByteArray resource = resourceOf(blocks.iptc);
        chunks += deflatedChunk("zTXt", "Raw profile type iptc",
                                "\niptc\n" + QByteArray::number(resource.size()).rightJustified(8) + '\n' +
                                    resource.toHex() + '\n');
    }
    file.insert(afterHeader, chunks);
}

void tagWebp(QByteArray& file, const QImage& image, const MetadataBlocks& blocks)
{
    constexpr auto little = std::endian::little;
    constexpr int firstChunk = 12;
    constexpr int flagsAt = 20;
    enum Flag : std::uint8_t { Xmp = 4, Exif = 8, Alpha = 16, Profile = 32 };
    if (!Fields{file}.has(firstChunk, "VP8X")) {
        const bool alpha = Fields{file}.has(firstChunk, "VP8L") && image.hasAlphaChannel();
        file.insert(firstChunk, webpChunk("VP8X", fieldOf(alpha ? Alpha : 0, 4, little) +
                                                      fieldOf(image.width() - 1, 3, little) +
                                                      fieldOf(image.height() - 1, 3, little)));
    }
    const auto add = [&](qsizetype at, Flag flag, const char* name, const QByteArray& content) {
        if (content.isEmpty())
            return;
        file.insert(at, webpChunk(name, content));
        file[flagsAt] = static_cast<char>(file[flagsAt] | flag);
    };
    add(flagsAt + 10, Profile, "ICCP", profileOf(image));
    add(file.size(), Exif, "EXIF", blocks.exif);
    add(file.size(), Xmp, "XMP ", blocks.xmp);
    file.replace(4, 4, fieldOf(file.size() - 8, 4, little));
}

void tagTiff(QByteArray& file, const MetadataBlocks& blocks, QStringList& notes)
{
    if (blocks.packed().isEmpty())
        return;
    const auto lock = lockExiv2();
    const bool written = succeeds([&] {
        const auto tiff = Exiv2::ImageFactory::open(dataOf(file), file.size());
        tiff->readMetadata();
        Exiv2::ExifData given;
        Exiv2::ExifParser::decode(given, dataOf(blocks.exif), blocks.exif.size());
        for (const Exiv2::Exifdatum& tag : given)
            eraseIf(tiff->exifData(), [&](const Exiv2::Exifdatum& own) { return own.key() == tag.key(); });
        for (const Exiv2::Exifdatum& tag : given)
            tiff->exifData().add(tag);
        if (!blocks.iptc.isEmpty())
            Exiv2::IptcParser::decode(tiff->iptcData(), dataOf(blocks.iptc), blocks.iptc.size());
        Exiv2::XmpParser::decode(tiff->xmpData(), blocks.xmp.toStdString());
        tiff->writeMetadata();
        file = bytesOf(tiff->io());
    });
    if (!written)
        notes << "left out the metadata, which could not be put into this TIFF; try PNG";
}

QByteArray profileOf(const QImage& image)
{
    return image.colorSpace().isValid() ? image.colorSpace().iccProfile() : QByteArray();
}

} // namespace otlab::io
