#include "io/images/exiv2_records.h"

#include <algorithm>
#include <array>
#include <exiv2/error.hpp>
#include <exiv2/tiffimage.hpp>
#include <exiv2/version.hpp>

namespace otlab::io {

namespace {

bool describesStorage(int tag)
{
    constexpr auto ranges = std::to_array<std::pair<int, int>>({
        {0x00fe, 0x010a}, // size, depth, compression
        {0x0111, 0x0111}, // strips
        {0x0115, 0x0119},
        {0x011c, 0x011c}, // planes
        {0x0120, 0x0125},
        {0x0129, 0x012d}, // page number, transfer function
        {0x013d, 0x01b5}, // predictor, primaries, palette, tiles, inks, sample format
        {0x0200, 0x0214}, // JPEG and YCbCr
        {0x02bc, 0x02bc}, // XMP
        {0x80e3, 0x80e6}, // volumes
        {0x83bb, 0x83bb}, // IPTC
        {0x8649, 0x8649}, // Photoshop's resources, with a thumbnail
        {0x8773, 0x8773}, // the profile
        {0x935c, 0x935c}, // Photoshop's layers
        {0xc612, 0xc613}, // DNG's version, which would make a TIFF pass for RAW
    });
    return std::ranges::any_of(ranges, [&](auto range) { return tag >= range.first && tag <= range.second; });
}

bool isStale(const Exiv2::Exifdatum& tag)
{
    const std::string group = tag.groupName();
    if (group == "Image")
        return describesStorage(tag.tag());
    const std::string name = tag.tagName();
    return group == "Thumbnail" || group.starts_with("Image") || group.starts_with("Sub") ||
           group.ends_with("Preview") || name.starts_with("Preview") || name.starts_with("Thumbnail") ||
           (group == "Photo" && name == "CompressedBitsPerPixel");
}

} // namespace

std::unique_lock<std::mutex> lockExiv2()
{
    static std::mutex mutex;
    std::unique_lock lock(mutex);
    Exiv2::LogMsg::setLevel(Exiv2::LogMsg::mute);
    return lock;
}

void dropStaleTags(Exiv2::ExifData& exif)
{
    eraseIf(exif, isStale);
}

QByteArray bytesOf(Exiv2::BasicIo& stream)
{
    return {reinterpret_cast<const char*>(stream.mmap()), static_cast<qsizetype>(stream.size())};
}

QByteArray bytesOf(const Exiv2::ExifData& exif, Exiv2::ByteOrder order)
{
    if (exif.empty())
        return {};
    // ExifParser would drop large tags without a word, to fit a JPEG.
    Exiv2::MemIo stream;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): from 0.28 on, the encoder changes it
    Exiv2::ExifData copy = exif;
    Exiv2::IptcData noIptc;
    Exiv2::XmpData noXmp;
    Exiv2::TiffParser::encode(stream, nullptr, 0, order == Exiv2::bigEndian ? order : Exiv2::littleEndian,
                              copy, noIptc, noXmp);
    return bytesOf(stream);
}

QByteArray bytesOf(const Exiv2::IptcData& iptc)
{
    if (iptc.empty())
        return {};
    const Exiv2::DataBuf buffer = Exiv2::IptcParser::encode(iptc);
#if EXIV2_TEST_VERSION(0, 28, 0)
    return {buffer.c_str(), static_cast<qsizetype>(buffer.size())};
#else
    return {reinterpret_cast<const char*>(buffer.pData_), buffer.size_};
#endif
}

QByteArray bytesOf(const Exiv2::XmpData& xmp)
{
    std::string packet;
    if (Exiv2::XmpParser::encode(packet, xmp, Exiv2::XmpParser::useCompactFormat, 1) != 0)
        throw std::runtime_error("the XMP cannot be encoded");
    return QByteArray::fromStdString(packet);
}

} // namespace otlab::io
