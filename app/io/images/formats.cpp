#include "io/images/formats.h"

#include "io/files.h"
#include "io/images/fields.h"

#include <QStringList>
#include <array>

namespace otlab::io {

namespace {

using namespace std::string_view_literals;

struct Magic {
    const char* format;
    std::string_view bytes;
    int offset = 0;
    const char* suffixes = nullptr; ///< needed too, where a table of text could begin with those bytes
};

constexpr auto foreignFormats = std::to_array<Magic>({
    {"GIF", "GIF87a"},
    {"GIF", "GIF89a"},
    {"Photoshop (PSD)", "8BPS\0"sv},
    {"OpenEXR", "v/1\1"},
    {"JPEG XL", "\xff\n"},
    {"JPEG XL", "\0\0\0\fJXL "sv},
    {"JPEG 2000", "\0\0\0\fjP  "sv},
    {"JPEG 2000", "\xff\x4f\xff\x51"},
    {"JPEG XR", "II\xbc"},
    {"Radiance HDR", "#?RADIANCE"},
    {"Radiance HDR", "#?RGBE"},
    {"GIMP (XCF)", "gimp xcf "},
    {"QOI", "qoif\0"sv},
    {"DDS", "DDS |\0"sv},
    {"FITS", "SIMPLE  =  "},
    {"PDF", "%PDF-"},
    {"DICOM", "DICM\2\0"sv, 128},
    {"PBM", "P", 0, "pbm"},
    {"PGM", "P", 0, "pgm"},
    {"PPM", "P", 0, "ppm"},
    {"Netpbm", "P", 0, "pnm pam pfm png jpg jpeg tif tiff webp bmp"},
});

/// Calls `visit` with each marker and where it is, until that returns true. Returns whether it did.
template <class Visit>
bool findJpegMarker(const QByteArray& bytes, const Visit& visit)
{
    for (qsizetype at = 2; (at = bytes.indexOf('\xff', at)) >= 0 && at + 1 < bytes.size();) {
        const auto marker = static_cast<unsigned char>(bytes[at + 1]);
        if (visit(marker, at))
            return true;
        // Segments are skipped whole, since a thumbnail in one has markers of its own.
        const bool segment = marker >= 0xc0 && marker != 0xff && (marker < 0xd0 || marker > 0xd8);
        at += segment ? 2 + Fields{bytes}.number(at + 2, 2) : 1;
    }
    return false;
}

QString rareJpeg(const QByteArray& bytes)
{
    QString kind;
    findJpegMarker(bytes, [&](int marker, qsizetype at) {
        const bool frame = (marker >> 4 == 0xc && (marker == 0xc0 || marker % 4 != 0)) || marker == 0xf7;
        if (!frame)
            return false;
        const qint64 bits = Fields{bytes}.number(at + 4, 1);
        kind = marker == 0xf7      ? "JPEG-LS"
               : marker % 4 == 3   ? "lossless JPEG"
               : (marker & 4) != 0 ? "hierarchical JPEG"
               : bits == 12        ? "12-bit JPEG"
                                   : "";
        return true;
    });
    return kind;
}

QString rareBmp(const Fields& file)
{
    const qint64 header = file.number(14, 4);
    const qint64 bits = file.number(28, 2);
    const qint64 compression = file.number(30, 4);
    if (header == 16 || header == 64)
        return "OS/2 BMP";
    if (header < 40 || header > 124)
        return {};
    if (compression == 4 || compression == 5)
        return "a JPEG or PNG inside a BMP";
    if (compression == 6)
        return "BMP with alpha bit fields";
    return bits == 2 || bits == 64 ? QString("%1-bit BMP").arg(bits) : QString();
}

[[noreturn]] void refuse(const QString& name, const QString& kind)
{
    fail(name, kind + " is not supported; save the image as PNG or TIFF");
}

} // namespace

void requireFewPixels(const QString& name, Index width, Index height)
{
    if (double(width) * double(height) > mostPixels)
        fail(name, QString("it is %1 × %2 pixels, and the limit is %3 megapixels")
                       .arg(width)
                       .arg(height)
                       .arg(mostPixels / 1'000'000));
}

void refuseForeignImage(const QString& name, const QByteArray& bytes)
{
    for (const Magic& magic : foreignFormats) {
        if (Fields{bytes}.has(magic.offset, magic.bytes) &&
            (!magic.suffixes || QString(magic.suffixes).split(' ').contains(suffixOf(name))))
            refuse(name, QString("the %1 format").arg(magic.format));
    }
}

void refuseRareVariant(const QString& name, const QByteArray& bytes)
{
    const QString kind = bytes.startsWith("\xff\xd8") ? rareJpeg(bytes)
                         : bytes.startsWith("BM")     ? rareBmp({bytes, std::endian::little})
                                                      : QString();
    if (!kind.isEmpty())
        refuse(name, kind);
}

bool isWholeImage(const QByteArray& bytes)
{
    if (bytes.startsWith("\xff\xd8"))
        return findJpegMarker(bytes, [](int marker, qsizetype) { return marker == 0xd9; });
    return !bytes.startsWith("BM") || Fields{bytes, std::endian::little}.number(2, 4) <= bytes.size();
}

} // namespace otlab::io
