#include "io/images/metadata.h"

#include "io/images/exiv2_records.h"
#include "io/images/fields.h"
#include "io/images/heif.h"
#include "io/images/tiff.h"
#include "io/table_reader.h"

#include <QFile>
#include <QFileInfo>
#include <QtEndian>
#include <exiv2/image.hpp>

namespace otlab::io {

namespace {

constexpr QByteArrayView magic = "OTLABMD1";

void takeExif(MetadataBlocks& blocks, Exiv2::ExifData& exif, Exiv2::ByteOrder order)
{
    blocks.hasThumbnail = exif.findKey(Exiv2::ExifKey("Exif.Thumbnail.JPEGInterchangeFormat")) != exif.end();
    dropStaleTags(exif);
    if (succeeds([&] { blocks.exif = bytesOf(exif, order); }))
        return;
    // A maker's private tags are the likeliest to be damaged.
    eraseIf(exif, [](const Exiv2::Exifdatum& tag) {
        return Exiv2::ExifTags::isMakerGroup(tag.groupName()) || tag.tagName() == "MakerNote";
    });
    blocks.exif = bytesOf(exif, order);
}

void readHeif(MetadataBlocks& blocks, QByteArrayView bytes)
{
    const HeifMetadata found = heifMetadata(bytes);
    blocks.xmp = found.xmp;
    const auto lock = lockExiv2();
    Exiv2::ExifData exif;
    const Exiv2::ByteOrder order = Exiv2::ExifParser::decode(exif, dataOf(found.exif), found.exif.size());
    takeExif(blocks, exif, order);
}

void readWithExiv2(MetadataBlocks& blocks, QByteArrayView bytes)
{
    const auto lock = lockExiv2();
    const auto image = Exiv2::ImageFactory::open(dataOf(bytes), bytes.size());
    succeeds([&] { image->readMetadata(); }); // what came before a fault is still there
    blocks.xmp = QByteArray::fromStdString(image->xmpPacket());
    if (blocks.xmp.isEmpty())
        succeeds([&] { blocks.xmp = bytesOf(image->xmpData()); });
    succeeds([&] { blocks.iptc = bytesOf(image->iptcData()); });
    takeExif(blocks, image->exifData(), image->byteOrder());
}

/// Exiv2 reads a TIFF's first directory, so the header of our private mapping is pointed at the page.
void turnToPage(uchar* data, const QByteArray& bytes, const QString& page)
{
    const auto directory = static_cast<quint32>(tiffDirectory({}, bytes, page));
    if (bytes.startsWith("II*"))
        qToLittleEndian(directory, data + 4);
    else if (bytes[3] == '*')
        qToBigEndian(directory, data + 4);
}

} // namespace

QByteArray readMetadata(const QString& path)
{
    const Location location(path);
    QFile file(location.file);
    if (!QFileInfo(file).isFile() || !file.open(QIODevice::ReadOnly))
        return {};
    uchar* data = file.map(0, file.size(), QFile::MapPrivateOption);
    if (!data)
        return {};
    const QByteArray bytes = QByteArray::fromRawData(reinterpret_cast<const char*>(data), file.size());
    MetadataBlocks blocks;
    succeeds([&] {
        if (isTiff(bytes))
            turnToPage(data, bytes, location.part);
        (isHeif(bytes) ? readHeif : readWithExiv2)(blocks, bytes);
    });
    return blocks.packed();
}

bool exifSaysAdobeRgb(QByteArrayView jpeg)
{
    std::string index;
    succeeds([&] {
        const auto lock = lockExiv2();
        const auto image = Exiv2::ImageFactory::open(dataOf(jpeg), jpeg.size());
        image->readMetadata();
        if (image->exifData()["Exif.Photo.ColorSpace"].toString() != "1")
            index = image->exifData()["Exif.Iop.InteroperabilityIndex"].toString();
    });
    return index == "R03";
}

MetadataBlocks MetadataBlocks::unpacked(QByteArrayView blob)
{
    MetadataBlocks blocks;
    const Fields fields{blob};
    for (qint64 at = magic.size(); blob.startsWith(magic) && at < blob.size();
         at += 8 + fields.number(at + 4, 4)) {
        const QByteArrayView content = fields.slice(at + 8, fields.number(at + 4, 4));
        if (fields.has(at, "EXIF"))
            blocks.exif = content.toByteArray();
        else if (fields.has(at, "IPTC"))
            blocks.iptc = content.toByteArray();
        else if (fields.has(at, "XMP "))
            blocks.xmp = content.toByteArray();
        else if (fields.has(at, "THMB"))
            blocks.hasThumbnail = true;
    }
    return blocks;
}

QByteArray MetadataBlocks::packed() const
{
    QByteArray sections;
    for (const auto& [name, content] : {std::pair{"EXIF", exif}, {"IPTC", iptc}, {"XMP ", xmp}}) {
        if (!content.isEmpty())
            sections += name + fieldOf(content.size(), 4) + content;
    }
    if (hasThumbnail)
        sections += "THMB" + fieldOf(0, 4);
    return sections.isEmpty() ? sections : magic.toByteArray() + sections;
}

} // namespace otlab::io
