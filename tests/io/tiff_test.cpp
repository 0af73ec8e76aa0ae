#include "io/photo.h"
#include "io/reading.h"
#include "io/table_reader.h"
#include "support/checks.h"
#include "tiff_writing.h"

#include <QColorSpace>

using namespace otlab;
using namespace otlab::testing;

namespace {

using Values = std::vector<double>;

QByteArray hex(const char* digits)
{
    return QByteArray::fromHex(digits);
}

TiffPage pair(int bits, int format, const QByteArray& samples)
{
    return {.size = {2, 1}, .bits = bits, .tags = {{TIFFTAG_SAMPLEFORMAT, format}}, .blocks = {samples}};
}

TiffPage dot(int photometric, const char* samples, std::optional<std::uint16_t> extra = {})
{
    return {.size = {1, 1},
            .samples = static_cast<int>(hex(samples).size()),
            .photometric = photometric,
            .blocks = {hex(samples)},
            .finish = [extra](TIFF* file) {
                if (extra)
                    TIFFSetField(file, TIFFTAG_EXTRASAMPLES, 1, &*extra);
            }};
}

} // namespace

class TiffTest : public QObject {
    Q_OBJECT

private slots:
    void valuesAreKept_data()
    {
        QTest::addColumn<TiffPage>("page");
        QTest::addColumn<Values>("values");
        QTest::addColumn<double>("white");
        const auto add = [](const char* name, const TiffPage& page, const Values& values, double white) {
            QTest::newRow(name) << page << values << white;
        };
        constexpr int whole = SAMPLEFORMAT_UINT;
        constexpr int sign = SAMPLEFORMAT_INT;
        constexpr int real = SAMPLEFORMAT_IEEEFP;
        add("1 bit", pair(1, whole, hex("40")), {0, 255}, 255);
        add("2 bits", pair(2, whole, hex("60")), {85, 170}, 255);
        add("4 bits", pair(4, whole, hex("1e")), {17, 238}, 255);
        add("12 bits", pair(12, whole, hex("123abc")), {0x123, 0xabc}, 4095);
        add("16 bits", pair(16, whole, stored<quint16>({1, 60000})), {1, 60000}, 65535);
        add("24 bits", pair(24, whole, hex("010203 000001")), {0x030201, 0x010000}, 0x030201);
        add("32 bits", pair(32, whole, stored<quint32>({1, 4'000'000'000})), {1, 4e9}, 4e9);
        add("64 bits", pair(64, whole, stored<quint64>({1, 1ULL << 63})), {1, 0x1p63}, 0x1p63);
        add("signed 8", pair(8, sign, hex("fe05")), {-2, 5}, 127);
        add("signed 12", pair(12, sign, hex("ffe005")), {-2, 5}, 2047);
        add("signed 16", pair(16, sign, stored<qint16>({-2, 999})), {-2, 999}, 32767);
        add("signed 32", pair(32, sign, stored<qint32>({-2, 999})), {-2, 999}, 999);
        add("signed 64", pair(64, sign, stored<qint64>({-2, 999})), {-2, 999}, 999);
        add("half", pair(16, real, stored<quint16>({0x3800, 0x5640})), {0.5, 100}, 100);
        add("float", pair(32, real, stored<float>({-0.25, 900})), {-0.25, 900}, 900);
        add("double", pair(64, real, stored<double>({1e-200, 1e-4})), {1e-200, 1e-4}, 1e-4);
        add("0 is white", dot(PHOTOMETRIC_MINISWHITE, "0f"), {240}, 255);
        add("alpha", dot(PHOTOMETRIC_MINISBLACK, "6433", EXTRASAMPLE_UNASSALPHA), {20}, 255);
        add("associated alpha", dot(PHOTOMETRIC_MINISBLACK, "1433", EXTRASAMPLE_ASSOCALPHA), {20}, 255);
        add("planes",
            {.size = {2, 1},
             .bits = 32,
             .samples = 3,
             .photometric = PHOTOMETRIC_RGB,
             .tags = {{TIFFTAG_SAMPLEFORMAT, real}, {TIFFTAG_PLANARCONFIG, PLANARCONFIG_SEPARATE}},
             .blocks = {stored<float>({1000, 0}), stored<float>({0, 1000}), stored<float>({0, 1000})}},
            {299, 701}, 701);
        const std::vector<std::pair<int, int>> tiles{
            {TIFFTAG_TILEWIDTH, 16}, {TIFFTAG_TILELENGTH, 16}, {TIFFTAG_COMPRESSION, COMPRESSION_LZW}};
        const QByteArray tile =
            hex("0102").leftJustified(16, '\7').append(hex("0304")).leftJustified(256, '\7');
        add("a tile larger than the image", {.size = {2, 2}, .tags = tiles, .blocks = {tile}}, {1, 2, 3, 4},
            255);
        Values sparse(17);
        sparse.back() = 1;
        add("a tile left out", {.size = {17, 1}, .tags = tiles, .blocks = {{}, tile}}, sparse, 255);
        add("a short last strip",
            {.size = {1, 3}, .tags = {{TIFFTAG_ROWSPERSTRIP, 2}}, .blocks = {hex("0102"), hex("03")}},
            {1, 2, 3}, 255);
    }

    void valuesAreKept()
    {
        QFETCH(TiffPage, page);
        QFETCH(Values, values);
        QFETCH(double, white);
        for (const char* mode : {"wl", "wb", "wl8", "wb8"}) {
            const io::DataTable table = io::readTable(files_.write("a.tif", tiffOf({page}, mode)));
            QCOMPARE(table.values, values);
            QCOMPARE(table.whiteLevel, white);
        }
    }

    void negativeValuesAreRefusedAndFloatsInvert()
    {
        const auto measure = [&](float first, bool invert) {
            const QString path = write({pair(32, SAMPLEFORMAT_IEEEFP, stored<float>({first, 900}))});
            return io::measureFrom(io::readTable(path), {.invert = invert}).measure;
        };
        VERIFY_CONTAINS(thrown<InputError>([&] { measure(-2, false); }), "negative");
        QCOMPARE(measure(100, true).weights, Values({800, 0}));
    }

    void colorsAreRight_data()
    {
        QTest::addColumn<TiffPage>("page");
        QTest::addColumn<QColor>("color");
        QTest::newRow("alpha") << dot(PHOTOMETRIC_RGB, "0a141e33", EXTRASAMPLE_UNASSALPHA)
                               << QColor(10, 20, 30, 51);
        QTest::newRow("associated") << dot(PHOTOMETRIC_RGB, "0a141e33", EXTRASAMPLE_ASSOCALPHA)
                                    << QColor(50, 100, 150, 51);
        QTest::newRow("padding") << dot(PHOTOMETRIC_RGB, "0a141e33", EXTRASAMPLE_UNSPECIFIED)
                                 << QColor(10, 20, 30);
        QTest::newRow("undeclared alpha") << dot(PHOTOMETRIC_RGB, "0a141e33") << QColor(10, 20, 30, 51);
        QTest::newRow("inks") << dot(PHOTOMETRIC_SEPARATED, "ff330033") << QColor(0, 163, 204);
        QTest::newRow("Lab") << dot(PHOTOMETRIC_CIELAB, "80ec1e") << QColor(98, 128, 67);
        QTest::newRow("ICC's Lab") << dot(PHOTOMETRIC_ICCLAB, "806c9e") << QColor(98, 128, 67);
        QTest::newRow("float") << pair(32, SAMPLEFORMAT_IEEEFP, stored<float>({0.2F, 1}))
                               << QColor(51, 51, 51);
        QTest::newRow("float above 1")
            << pair(32, SAMPLEFORMAT_IEEEFP, stored<float>({7, 1})) << QColor(Qt::white);
        TiffPage palette = dot(PHOTOMETRIC_PALETTE, "01");
        palette.finish = [](TIFF* file) {
            std::array<std::uint16_t, 258> levels{0, 10 * 257, 20 * 257, 30 * 257};
            TIFFSetField(file, TIFFTAG_COLORMAP, levels.data(), &levels[1], &levels[2]);
        };
        QTest::newRow("palette") << palette << QColor(10, 20, 30);
        TiffPage video = dot(PHOTOMETRIC_YCBCR, "4c55ff");
        video.size = {2, 2};
        video.blocks = {hex("4c4c4c4c55ff")};
        QTest::newRow("YCbCr") << video << QColor(Qt::red);
        video.size = {16, 16};
        video.tags = {{TIFFTAG_COMPRESSION, COMPRESSION_JPEG}, {TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB}};
        video.blocks = {hex("c86432").repeated(256)};
        QTest::newRow("JPEG") << video << QColor(200, 100, 50);
    }

    void colorsAreRight()
    {
        QFETCH(TiffPage, page);
        QFETCH(QColor, color);
        const QColor read = io::readPhoto(write({page})).pixelColor(0, 0);
        QVERIFY2(difference(read, color) <= 2, qPrintable(read.name()));
        QCOMPARE(read.alpha(), color.alpha());
    }

    void measuresAndPhotosAreUpright()
    {
        const std::array<Values, 8> upright{{{1, 2, 3, 4, 5, 6},
                                             {3, 2, 1, 6, 5, 4},
                                             {6, 5, 4, 3, 2, 1},
                                             {4, 5, 6, 1, 2, 3},
                                             {1, 4, 2, 5, 3, 6},
                                             {4, 1, 5, 2, 6, 3},
                                             {6, 3, 5, 2, 4, 1},
                                             {3, 6, 2, 5, 1, 4}}};
        for (int turn = 1; turn <= 8; ++turn) {
            const QString path = write(
                {{.size = {3, 2}, .tags = {{TIFFTAG_ORIENTATION, turn}}, .blocks = {hex("010203040506")}}});
            QCOMPARE(io::readTable(path).cols, turn < 5 ? 3 : 2);
            QCOMPARE(io::readTable(path).values, upright.at(turn - 1));
            QCOMPARE(io::tableOfImage(path, io::readImage(path)).values, upright.at(turn - 1));
        }
    }

    void aProfileAndAResolutionAreKept()
    {
        const QByteArray profile = QColorSpace(QColorSpace::AdobeRgb).iccProfile();
        TiffPage page = dot(PHOTOMETRIC_RGB, "0a141e");
        page.finish = [&](TIFF* file) {
            TIFFSetField(file, TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()),
                         profile.constData());
            TIFFSetField(file, TIFFTAG_XRESOLUTION, 254.0);
            TIFFSetField(file, TIFFTAG_YRESOLUTION, 127.0);
        };
        const QImage image = io::readImage(write({page}));
        QCOMPARE(image.colorSpace().iccProfile(), profile);
        QCOMPARE(image.pixelColor(0, 0), QColor(10, 20, 30));
        QCOMPARE(QPoint(image.dotsPerMeterX(), image.dotsPerMeterY()), QPoint(10000, 5000));
        VERIFY_CONTAINS(refusal(files_.write("cut.tif", tiffOf({page}).chopped(100))), "truncated");
    }

    void pagesArePicked()
    {
        TiffPage thumbnail = dot(PHOTOMETRIC_MINISBLACK, "09");
        thumbnail.tags = {{TIFFTAG_SUBFILETYPE, FILETYPE_REDUCEDIMAGE}};
        const TiffPage first = dot(PHOTOMETRIC_MINISBLACK, "01");
        QString path = write({first, thumbnail, dot(PHOTOMETRIC_MINISBLACK, "02")});
        QCOMPARE(io::partsOf(path), QStringList({"1", "2"}));
        QCOMPARE(io::readTable(path).values, Values{1});
        VERIFY_CONTAINS(io::readTable(path).notes.join(' '), "page 1 of 2; a.tif:N");
        QCOMPARE(io::readTable(path + ":2").values, Values{2});
        QCOMPARE(io::readTable(path + ":2").notes, QStringList());
        QCOMPARE(io::readPhoto(path + ":2").pixelColor(0, 0), QColor(2, 2, 2));
        QStringList notes;
        io::readImage(path, &notes);
        QCOMPARE(notes, io::readTable(path).notes);
        for (const char* page : {":0", ":3", ":last"})
            VERIFY_CONTAINS(refusal(path + page), "only pages 1 to 2");

        path = write({thumbnail, first});
        QCOMPARE(io::partsOf(path), QStringList());
        QCOMPARE(io::readTable(path).values, Values{1});
        QCOMPARE(io::readTable(path).notes, QStringList());

        path = files_.write("cut.tif", tiffOf({first, first}).chopped(30));
        VERIFY_CONTAINS(io::readTable(path).notes.join(' '), "after page 1");
        VERIFY_CONTAINS(refusal(path + ":2"), "truncated");
    }

    void aLargeStripIsReadByRows()
    {
        constexpr int side = 3000;
        QByteArray samples(qsizetype{8} * side * side, '\0');
        samples.replace(samples.size() - 8, 8, stored<double>({2.5}));
        const QString path = write(
            {{.size = {side, side},
              .bits = 64,
              .tags = {{TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP}, {TIFFTAG_COMPRESSION, COMPRESSION_LZW}},
              .blocks = {samples}}});
        QCOMPARE(io::readTable(path).at(side - 1, side - 1), 2.5);
    }

    void refusalsNameTheirCause()
    {
        VERIFY_CONTAINS(refusal(write({pair(64, SAMPLEFORMAT_COMPLEXIEEEFP, QByteArray(16, '\0'))})),
                        "complex samples is not supported");
        const QByteArray plain = tiffOf({dot(PHOTOMETRIC_MINISBLACK, "01")}, "wl");
        const QByteArray packed =
            QByteArray(plain).replace(hex("0301 0300 01000000 0100"), hex("0301 0300 01000000 9887"));
        VERIFY_CONTAINS(refusal(files_.write("a.tif", packed)), "JPEG 2000 compression is not supported");
        VERIFY_CONTAINS(refusal(write({{.size = {5000, 5000},
                                        .tags = {{TIFFTAG_COMPRESSION, COMPRESSION_PACKBITS}},
                                        .blocks = {QByteArray(25'000'000, '\0')}}})),
                        "pixels are zero");
    }

private:
    [[nodiscard]] QString write(const std::vector<TiffPage>& pages) const
    {
        return files_.write("a.tif", tiffOf(pages));
    }
    static QString refusal(const QString& path)
    {
        return thrown<InputError>([&] { io::readTable(path); });
    }

    Scratch files_;
};

QTEST_GUILESS_MAIN(TiffTest)
#include "tiff_test.moc"
