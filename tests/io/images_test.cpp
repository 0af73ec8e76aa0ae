#include "io/files.h"
#include "io/photo.h"
#include "io/table_reader.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QColorSpace>
#include <QtEndian>
#include <lcms2.h>
#include <tiffio.h>
#include <turbojpeg.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

/// The sRGB value, of 255, of a share of white's light.
int encoded(double light)
{
    return qRound(255 * (1.055 * std::pow(light, 1 / 2.4) - 0.055));
}

QByteArray bytesOf(cmsHPROFILE profile)
{
    cmsUInt32Number size = 0;
    cmsSaveProfileToMem(profile, nullptr, &size);
    QByteArray bytes(size, '\0');
    cmsSaveProfileToMem(profile, bytes.data(), &size);
    cmsCloseProfile(profile);
    return bytes;
}

QByteArray linearGray()
{
    cmsToneCurve* line = cmsBuildGamma(nullptr, 1);
    const QByteArray bytes = bytesOf(cmsCreateGrayProfile(cmsD50_xyY(), line));
    cmsFreeToneCurve(line);
    return bytes;
}

/// A profile that is a table, which Qt cannot apply. It is all grays: the first channel is the
/// lightness, or as an ink takes from it.
QByteArray lightnessTable(cmsColorSpaceSignature space)
{
    cmsHPROFILE profile = cmsCreateProfilePlaceholder(nullptr);
    cmsSetProfileVersion(profile, 2.4);
    cmsSetDeviceClass(profile, cmsSigInputClass);
    cmsSetColorSpace(profile, space);
    cmsSetPCS(profile, cmsSigLabData);
    const cmsUInt32Number channels = cmsChannelsOf(space);
    cmsStage* table = cmsStageAllocCLut16bit(nullptr, 2, channels, 3, nullptr);
    const auto sample = [](const cmsUInt16Number* in, cmsUInt16Number* out, void* isInk) {
        const cmsCIELab lab{100.0 * (*static_cast<bool*>(isInk) ? 65535 - in[0] : in[0]) / 65535, 0, 0};
        cmsFloat2LabEncodedV2(out, &lab);
        return 1;
    };
    bool isInk = space == cmsSigCmykData;
    cmsStageSampleCLut16bit(table, sample, &isInk, 0);
    cmsPipeline* steps = cmsPipelineAlloc(nullptr, channels, 3);
    cmsPipelineInsertStage(steps, cmsAT_END, table);
    cmsWriteTag(profile, cmsSigAToB0Tag, steps);
    cmsPipelineFree(steps);
    return bytesOf(profile);
}

/// Of one color, which is given as the file stores it.
QByteArray jpegOf(TJPF format, const char* hex, const QByteArray& profile)
{
    constexpr int side = 16;
    const QByteArray pixels = QByteArray::fromHex(hex).repeated(qsizetype{side} * side);
    const int sampling = format == TJPF_GRAY ? TJSAMP_GRAY : TJSAMP_444;
    unsigned long size = tjBufSize(side, side, sampling);
    QByteArray jpeg(static_cast<qsizetype>(size), '\0');
    auto* target = reinterpret_cast<unsigned char*>(jpeg.data());
    tjhandle encoder = tjInitCompress();
    tjCompress2(encoder, reinterpret_cast<const unsigned char*>(pixels.constData()), side, 0, side, format,
                &target, &size, sampling, 100, TJFLAG_NOREALLOC);
    tjDestroy(encoder);
    QByteArray segment = QByteArray("\xff\xe2..ICC_PROFILE\0\1\1", 18) + profile;
    qToBigEndian<quint16>(segment.size() - 2, segment.data() + 2);
    return jpeg.first(static_cast<qsizetype>(size)).insert(2, profile.isEmpty() ? QByteArray() : segment);
}

QRgba64 deepPixel(int x, int y)
{
    return qRgba64(1001 * x + 1, 2003 * y + 2, 30001 + x + y, 65535);
}

/// 40 x 20 pixels, so that the last tiles hang over both edges.
void writeTiledTiff(const QString& path, const char* mode, int orientation, const QByteArray& profile = {})
{
    constexpr int side = 16;
    TIFF* file = TIFFOpen(QFile::encodeName(path).constData(), mode);
    for (const auto& [tag, value] : {std::pair{TIFFTAG_IMAGEWIDTH, 40},
                                     {TIFFTAG_IMAGELENGTH, 20},
                                     {TIFFTAG_TILEWIDTH, side},
                                     {TIFFTAG_TILELENGTH, side},
                                     {TIFFTAG_BITSPERSAMPLE, 16},
                                     {TIFFTAG_SAMPLESPERPIXEL, 3},
                                     {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB},
                                     {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
                                     {TIFFTAG_COMPRESSION, COMPRESSION_LZW},
                                     {TIFFTAG_ORIENTATION, orientation}})
        TIFFSetField(file, tag, value);
    if (!profile.isEmpty())
        TIFFSetField(file, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()),
                     profile.constData());
    for (int top = 0; top < 20; top += side) {
        for (int left = 0; left < 40; left += side) {
            std::vector<quint16> tile;
            for (int k = 0; k < side * side; ++k) {
                const QRgba64 pixel = deepPixel(left + k % side, top + k / side);
                tile.insert(tile.end(), {pixel.red(), pixel.green(), pixel.blue()});
            }
            TIFFWriteTile(file, tile.data(), left, top, 0, 0);
        }
    }
    TIFFClose(file);
}

/// 12 x 10 pixels in strips, with 40% of cyan and some of every other ink.
/// Of one color: four inks, or a gray.
QByteArray flatTiff(int bits, const char* pixel, const QByteArray& profile)
{
    const int samples = static_cast<int>(qstrlen(pixel)) * 4 / bits;
    const Scratch folder;
    TIFF* file = TIFFOpen(QFile::encodeName(folder.path("inks.tif")).constData(), "w");
    for (const auto& [tag, value] :
         {std::pair{TIFFTAG_IMAGEWIDTH, 12},
          {TIFFTAG_IMAGELENGTH, 10},
          {TIFFTAG_BITSPERSAMPLE, bits},
          {TIFFTAG_SAMPLESPERPIXEL, samples},
          {TIFFTAG_PHOTOMETRIC, samples == 4 ? PHOTOMETRIC_SEPARATED : PHOTOMETRIC_MINISBLACK},
          {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG}})
        TIFFSetField(file, tag, value);
    TIFFSetField(file, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.constData());
    QByteArray line = QByteArray::fromHex(pixel).repeated(12);
    for (int y = 0; y < 10; ++y)
        TIFFWriteScanline(file, line.data(), y);
    TIFFClose(file);
    return folder.read("inks.tif");
}

} // namespace

class ImagesTest : public QObject {
    Q_OBJECT

private slots:
    void aProfileIsApplied_data()
    {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<int>("gray");
        const int lightness60 = encoded(std::pow((60 + 16) / 116.0, 3));
        QTest::newRow("none") << jpegOf(TJPF_RGB, "333333", {}) << 0x33;
        QTest::newRow("unreadable") << jpegOf(TJPF_RGB, "333333", QByteArray(200, 'x')) << 0x33;
        QTest::newRow("a matrix") << jpegOf(TJPF_RGB, "333333",
                                            QColorSpace(QColorSpace::SRgbLinear).iccProfile())
                                  << encoded(0.2);
        const QByteArray turned = QByteArray::fromHex(
            "ffe1 0022 457869660000 4d4d002a 00000008 0001 0112 0003 00000001 0006 0000 00000000");
        QTest::newRow("a matrix, in a photo that is turned")
            << jpegOf(TJPF_RGB, "333333", QColorSpace(QColorSpace::SRgbLinear).iccProfile()).insert(2, turned)
            << encoded(0.2);
        QTest::newRow("gray") << jpegOf(TJPF_GRAY, "33", linearGray()) << encoded(0.2);
        QTest::newRow("gray TIFF") << flatTiff(16, "3333", linearGray()) << encoded(0.2);
        QTest::newRow("a table") << jpegOf(TJPF_RGB, "9910f0", lightnessTable(cmsSigRgbData)) << lightness60;
        QTest::newRow("inks, stored inverted")
            << jpegOf(TJPF_CMYK, "99f010c0", lightnessTable(cmsSigCmykData)) << lightness60;
        for (const int bits : {8, 16})
            QTest::addRow("CMYK TIFF of %d bits", bits)
                << flatTiff(bits, bits == 8 ? "660fef3f" : "66660f0fefef3f3f", lightnessTable(cmsSigCmykData))
                << lightness60;
    }

    void aProfileIsApplied()
    {
        QFETCH(QByteArray, bytes);
        QFETCH(int, gray);
        const QImage photo = io::inSrgb(io::readPhoto(files_.write("photo", bytes)));
        const QColor color = photo.pixelColor(8, 8);
        QVERIFY2(difference(color, QColor(gray, gray, gray)) <= 2, qPrintable(color.name()));
        QCOMPARE(color.alpha(), 255);
        QCOMPARE(photo.colorSpace(), QColorSpace::SRgb);
    }

    void massesIgnoreTheProfile()
    {
        const QString path = files_.write("mass.jpg", jpegOf(TJPF_GRAY, "33", linearGray()));
        QCOMPARE(io::readTable(path).at(8, 8), 0x33);
    }

    void aTiledTiffKeepsSixteenBits()
    {
        for (const char* byteOrder : {"wl", "wb"}) {
            writeTiledTiff(files_.path("tiled.tif"), byteOrder, ORIENTATION_TOPLEFT);
            const QImage photo = io::readPhoto(files_.path("tiled.tif"));
            QCOMPARE(photo.size(), QSize(40, 20));
            for (int k = 0; k < 800; ++k)
                QCOMPARE(quint64(photo.pixelColor(k % 40, k / 40).rgba64()),
                         quint64(deepPixel(k % 40, k / 40)));
        }
    }

    void aTiledTiffIsTurnedAndConverted()
    {
        writeTiledTiff(files_.path("turned.tif"), "w", ORIENTATION_RIGHTTOP, lightnessTable(cmsSigRgbData));
        const QImage photo = io::readPhoto(files_.path("turned.tif"));
        QCOMPARE(photo.size(), QSize(20, 40));
        const int gray = encoded(std::pow((100.0 * deepPixel(39, 19).red() / 65535 + 16) / 116, 3));
        QCOMPARE_LE(difference(photo.pixelColor(0, 39), QColor(gray, gray, gray)), 2);
    }

private:
    Scratch files_;
};

QTEST_GUILESS_MAIN(ImagesTest)
#include "images_test.moc"
