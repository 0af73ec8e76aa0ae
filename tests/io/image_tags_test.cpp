#include "io/files.h"
#include "io/photo.h"
#include "io/table_reader.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QColorSpace>
#include <QtEndian>

using namespace otlab;
using namespace otlab::testing;

namespace {

constexpr QColor brown(180, 100, 60);

QByteArray words(std::initializer_list<qsizetype> numbers, std::endian order = std::endian::big)
{
    QByteArray bytes;
    for (const auto number : numbers) {
        const quint32 word =
            order == std::endian::big ? qToBigEndian<quint32>(number) : qToLittleEndian<quint32>(number);
        bytes.append(reinterpret_cast<const char*>(&word), 4);
    }
    return bytes;
}

QByteArray littleWords(std::initializer_list<qsizetype> numbers)
{
    return words(numbers, std::endian::little);
}

QByteArray chunk(const char* name, const QByteArray& data)
{
    quint32 check = ~0U;
    for (const char byte : QByteArray(name + data)) {
        check ^= static_cast<uchar>(byte);
        for (int bit = 0; bit < 8; ++bit)
            check = check >> 1 ^ ((check & 1) != 0 ? 0xedb88320 : 0);
    }
    return words({data.size()}) + name + data + words({~check});
}

/// 6 x 4 pixels of brown.
QByteArray plain(const QString& suffix)
{
    QImage image(6, 4, QImage::Format_RGB32);
    image.fill(brown);
    const Scratch folder;
    io::writeImage(folder.path("plain." + suffix), image, {100});
    return folder.read("plain." + suffix);
}

QByteArray pngWith(const QByteArray& chunks)
{
    return plain("png").insert(33, chunks);
}

/// One brown pixel under a header of version 5.
QByteArray bmpWith(const QByteArray& colorFields, const QByteArray& profile = {})
{
    return "BM" +
           littleWords({142 + profile.size(), 0, 138, 124, 1, 1, 24 << 16 | 1}).leftJustified(68, '\0') +
           colorFields.leftJustified(56, '\0') +
           littleWords({128, profile.size(), 0, brown.rgb() & 0xffffff}) + profile;
}

QColor brownIn(const QColorSpace& space)
{
    return space.transformationToColorSpace(QColorSpace::SRgb).map(brown.rgb());
}

} // namespace

class ImageTagsTest : public QObject {
    Q_OBJECT

private slots:
    void exifTurnsPngAndWebp_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        const QByteArray exif =
            QByteArray::fromHex("4d4d002a 00000008 0001 0112 0003 00000001 0006 0000 00000000");
        const QByteArray intel =
            QByteArray::fromHex("457869660000 49492a00 08000000 0100 1201 0300 01000000 0800 0000 00000000");
        QByteArray png = plain("png");
        QTest::newRow("PNG") << pngWith(chunk("eXIf", exif));
        QTest::newRow("PNG, after the pixels") << png.insert(png.size() - 12, chunk("eXIf", intel));
        const QByteArray webp = plain("webp");
        const QByteArray body = "WEBPVP8X" + littleWords({10, 8}) + QByteArray::fromHex("050000 030000") +
                                webp.sliced(webp.indexOf("VP8L")) + "EXIF" + littleWords({exif.size()}) +
                                exif;
        QTest::newRow("WebP") << QByteArray("RIFF" + littleWords({body.size()}) + body);
    }

    void exifTurnsPngAndWebp()
    {
        QFETCH(QByteArray, bytes);
        QCOMPARE(io::readPhoto(files_.write("photo", bytes)).size(), QSize(4, 6));
    }

    void colorsAreAsTagged_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QColor>("color");
        const QByteArray gamma = chunk("gAMA", words({45455}));
        const QByteArray adobe =
            chunk("cHRM", words({31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000}));
        const QByteArray srgb = chunk("cHRM", words({31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000}));
        QTest::newRow("a gamma of 2.2") << pngWith(gamma) << brown;
        QTest::newRow("and sRGB's primaries") << pngWith(gamma + srgb) << brown;
        QTest::newRow("and other primaries") << pngWith(gamma + adobe) << brownIn(QColorSpace::AdobeRgb);
        QTest::newRow("primaries alone")
            << pngWith(adobe)
            << brownIn({QColorSpace::Primaries::AdobeRgb, QColorSpace::TransferFunction::SRgb});
        QTest::newRow("a gamma of 1")
            << pngWith(chunk("gAMA", words({100000}))) << brownIn(QColorSpace::SRgbLinear);
        QTest::newRow("cICP comes first")
            << pngWith(chunk("cICP", words({0x0c0d0001})) + gamma + adobe) << brownIn(QColorSpace::DisplayP3);
        QTest::newRow("linear cICP") << pngWith(chunk("cICP", words({0x01080001})))
                                     << brownIn(QColorSpace::SRgbLinear);
        QTest::newRow("narrow cICP") << pngWith(chunk("cICP", words({0x010d0000}))) << QColor(191, 98, 51);
        QTest::newRow("BMP in sRGB") << bmpWith("BGRs") << brown;
        QTest::newRow("BMP with blank fields") << bmpWith({}) << brown;
        QTest::newRow("BMP with a profile")
            << bmpWith("DEBM", QColorSpace(QColorSpace::DisplayP3).iccProfile())
            << brownIn(QColorSpace::DisplayP3);
        QTest::newRow("calibrated BMP")
            << bmpWith(littleWords({0, 64, 33, 3, 21, 71, 8, 15, 6, 79, 144179, 144179, 144179}))
            << brownIn(QColorSpace::AdobeRgb);
        QTest::newRow("a tiny WebP") << plain("webp") << brown;
    }

    void colorsAreAsTagged()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(QColor, color);
        const QColor read = io::inSrgb(io::readPhoto(files_.write("photo", bytes))).pixelColor(0, 0);
        QVERIFY2(difference(read, color) <= 1, qPrintable(read.name() + " is not " + color.name()));
    }

    void highDynamicRangeIsAMeasureButNoPhoto()
    {
        const QString path = files_.write("bright.png", pngWith(chunk("cICP", words({0x09100001}))));
        VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(path); }), "(PQ) is not supported");
        QCOMPARE(io::readTable(path).cols, 6);
    }

    void whatIsNotSupportedIsNamed_data()
    {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QByteArray>("bytes");
        const auto jpegWith = [](const char* frame) {
            return plain("jpg").replace(QByteArray::fromHex("ffc0001108"), QByteArray::fromHex(frame));
        };
        QTest::newRow("12-bit JPEG") << "a.jpg" << jpegWith("ffc100110c");
        QTest::newRow("lossless JPEG") << "a.jpg" << jpegWith("ffc3001108");
        QTest::newRow("inside a BMP")
            << "a.bmp" << bmpWith({}).replace(28, 6, QByteArray::fromHex("0000 05000000"));
        QTest::newRow("OpenEXR") << "a.exr" << QByteArray::fromHex("762f3101 02000000");
        QTest::newRow("JPEG XL") << "a.png" << QByteArray::fromHex("ff0a fa7f");
        QTest::newRow("PSD") << "a.tif" << QByteArray::fromHex("38425053 0001");
        QTest::newRow("GIF") << "a.gif" << QByteArray("GIF89a");
        QTest::newRow("PGM") << "a.pgm" << QByteArray("P2\n2 1\n9\n1 2\n");
    }

    void whatIsNotSupportedIsNamed()
    {
        QFETCH(QString, name);
        QFETCH(QByteArray, bytes);
        const QString message = thrown<InputError>([&] { io::readTable(files_.write(name, bytes)); });
        VERIFY_CONTAINS(message, QTest::currentDataTag());
        VERIFY_CONTAINS(message, "is not supported");
    }

    void aHeaderIsNotTakenForAMagic()
    {
        QCOMPARE(io::readTable(files_.write("a.csv", "P2\n1\n2\n")).rows, 2);
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(ImageTagsTest)
#include "image_tags_test.moc"
