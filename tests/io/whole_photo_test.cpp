#include "io/images/metadata.h"
#include "io/photo.h"
#include "io/table_reader.h"
#include "support/checks.h"
#include "support/scratch.h"

#include <QColorSpace>
#include <exiv2/image.hpp>
#include <lcms2.h>
#include <libheif/heif.h>
#include <turbojpeg.h>

using namespace otlab;
using namespace otlab::testing;

namespace {

constexpr std::array taggedSuffixes{"jpg", "png", "tif", "webp"};

const uchar* dataOf(const QByteArray& bytes)
{
    return reinterpret_cast<const uchar*>(bytes.constData());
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

QByteArray wideProfile()
{
    const cmsCIExyY white{0.3127, 0.3290, 1};
    const cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.21, 0.71, 1}, {0.15, 0.06, 1}};
    cmsToneCurve* curve = cmsBuildGamma(nullptr, 2.2);
    QByteArray bytes =
        bytesOf(cmsCreateRGBProfile(&white, &primaries, std::array{curve, curve, curve}.data()));
    cmsFreeToneCurve(curve);
    return bytes;
}

QImage photoIn(const QByteArray& profile)
{
    QImage photo = warmPhoto();
    photo.setColorSpace(QColorSpace::fromIccProfile(profile));
    return io::asPhoto(photo);
}

struct Tags {
    explicit Tags(const QString& path)
    {
        const auto blocks = io::MetadataBlocks::unpacked(io::readMetadata(path));
        Exiv2::ExifParser::decode(exif, dataOf(blocks.exif), blocks.exif.size());
        Exiv2::IptcParser::decode(iptc, dataOf(blocks.iptc), blocks.iptc.size());
        Exiv2::XmpParser::decode(xmp, blocks.xmp.toStdString());
    }

    Exiv2::ExifData exif;
    Exiv2::IptcData iptc;
    Exiv2::XmpData xmp;
};

/// A flat orange of 64 by 96, half transparent, in Display P3, to be shown turned.
void writeHeif(const QString& path, heif_compression_format format, int bits, const QByteArray& exif)
{
    heif_init(nullptr);
    heif_context* context = heif_context_alloc();
    heif_image* image = nullptr;
    heif_image_create(64, 96, heif_colorspace_RGB,
                      bits > 8 ? heif_chroma_interleaved_RRGGBBAA_BE : heif_chroma_interleaved_RGBA, &image);
    heif_image_add_plane(image, heif_channel_interleaved, 64, 96, bits);
    int stride = 0;
    uchar* plane = heif_image_get_plane(image, heif_channel_interleaved, &stride);
    for (int y = 0; y < 96; ++y, plane += stride) {
        uchar* to = plane;
        for (int k = 0; k < 4 * 64; ++k) {
            const int level = std::array{200, 120, 40, 128}[k % 4] * ((1 << bits) - 1) / 255;
            if (bits > 8)
                *to++ = level >> 8;
            *to++ = level;
        }
    }
    heif_encoding_options* options = heif_encoding_options_alloc();
    heif_color_profile_nclx* nclx = heif_nclx_color_profile_alloc();
    nclx->color_primaries = heif_color_primaries_SMPTE_EG_432_1;
    heif_image_set_nclx_color_profile(image, nclx);
    options->output_nclx_profile = nclx;
    options->macOS_compatibility_workaround_no_nclx_profile = 0;
    options->image_orientation = heif_orientation_rotate_90_cw;
    heif_encoder* encoder = nullptr;
    heif_context_get_encoder_for_format(context, format, &encoder);
    heif_encoder_set_lossy_quality(encoder, 95);
    heif_image_handle* handle = nullptr;
    const heif_error error = heif_context_encode_image(context, image, encoder, options, &handle);
    QVERIFY2(error.code == heif_error_Ok, error.message);
    heif_context_add_exif_metadata(context, handle, exif.constData(), static_cast<int>(exif.size()));
    heif_context_write_to_file(context, qPrintable(path));
    heif_image_handle_release(handle);
    heif_encoder_release(encoder);
    heif_nclx_color_profile_free(nclx);
    heif_encoding_options_free(options);
    heif_image_release(image);
    heif_context_free(context);
}

} // namespace

class WholePhotoTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase()
    {
        const QString path = files_.write("camera.jpg", warmPhoto());
        io::writeImage(files_.path("thumbnail.jpg"), coolPhoto());
        const auto file = Exiv2::ImageFactory::open(path.toStdString());
        file->exifData()["Exif.Image.Artist"] = "A. Studio";
        file->exifData()["Exif.Image.Orientation"] = std::uint16_t{6};
        file->exifData()["Exif.Image.XResolution"] = Exiv2::URational(300, 1);
        file->exifData()["Exif.Image.YResolution"] = Exiv2::URational(150, 1);
        file->exifData()["Exif.Iop.InteroperabilityIndex"] = "R03";
        Exiv2::ExifThumb(file->exifData()).setJpegThumbnail(files_.path("thumbnail.jpg").toStdString());
        file->iptcData()["Iptc.Application2.City"] = "Lund";
        file->xmpData()["Xmp.tiff.Orientation"] = "6";
        file->xmpData()["Xmp.xmp.Rating"] = "4";
        file->writeMetadata();
        metadata_ = io::readMetadata(path);
    }

    void aProfileComesBackUnchanged()
    {
        for (const QByteArray& profile : {wideProfile(), bytesOf(cmsCreate_sRGBProfile())}) {
            const QImage photo = photoIn(profile);
            QCOMPARE(difference(photo, warmPhoto()), 0);
            for (const QString suffix : taggedSuffixes) {
                io::writeImage(files_.path("out." + suffix), photo, {.metadata = metadata_});
                QCOMPARE(io::readPhoto(files_.path("out." + suffix)).colorSpace().iccProfile(), profile);
            }
            QCOMPARE(io::asPhoto(QImage(files_.write("stored.png", photo))).colorSpace().iccProfile(),
                     profile);
        }
    }

    void aSpaceIsDescribed()
    {
        QVERIFY(io::rgbSpaceOf(warmPhoto()) == color::RgbSpace());
        const QImage plain = photoIn(bytesOf(cmsCreate_sRGBProfile()));
        QVERIFY(io::rgbSpaceOf(plain) == color::RgbSpace());
        QCOMPARE(io::inSrgb(plain).constBits(), plain.constBits());
        const color::RgbSpace wide = io::rgbSpaceOf(photoIn(wideProfile()));
        VERIFY_NEAR(wide.toSrgb[1], -0.3984, 1e-3);
        VERIFY_NEAR(wide.curves[0][wide.curves[0].size() / 2], std::pow(0.5, 2.2), 1e-4);
    }

    void aBmpGetsSrgb()
    {
        const QImage photo = photoIn(wideProfile());
        io::writeImage(files_.path("out.bmp"), photo);
        QCOMPARE(difference(io::readPhoto(files_.path("out.bmp")), io::inSrgb(photo)), 0);
        QCOMPARE_GT(difference(photo, io::inSrgb(photo)), 10);
    }

    void metadataIsKeptAndMadeTrue()
    {
        const QImage photo = io::readPhoto(files_.path("camera.jpg"));
        QCOMPARE(photo.colorSpace(), QColorSpace::AdobeRgb);
        for (const QString suffix : taggedSuffixes) {
            const QString path = files_.path("out." + suffix);
            QCOMPARE(io::writeImage(path, photo, {.metadata = metadata_}), QStringList());
            QCOMPARE(io::readPhoto(path).size(), QSize(64, 96));
            Tags tags(path);
            QCOMPARE(suffix + tags.exif["Exif.Image.Artist"].toString().c_str(), suffix + "A. Studio");
            QCOMPARE(tags.exif["Exif.Photo.PixelXDimension"].toString(), "64");
            QCOMPARE(tags.exif["Exif.Photo.ColorSpace"].toString(), "65535");
            QCOMPARE(tags.exif["Exif.Image.YResolution"].toString(), "300/1");
            QCOMPARE(tags.xmp["Xmp.tiff.Orientation"].toString(), "1");
            QCOMPARE(tags.xmp["Xmp.xmp.Rating"].toString(), "4");
            QCOMPARE(suffix == "webp" ? tags.xmp["Xmp.photoshop.City"].toString()
                                      : tags.iptc["Iptc.Application2.City"].toString(),
                     "Lund");
            io::writeImage(files_.path("stripped.png"), io::readPhoto(path));
            QCOMPARE(io::readMetadata(files_.path("stripped.png")), QByteArray());
        }
        const auto file = Exiv2::ImageFactory::open(files_.path("out.jpg").toStdString());
        file->readMetadata();
        QVERIFY(Exiv2::ExifThumbC(file->exifData()).writeFile(files_.path("thumbnail").toStdString()) > 0);
        QCOMPARE_LE(difference(meanColor(QImage(files_.path("thumbnail.jpg"))), meanColor(io::inSrgb(photo))),
                    3);
    }

    void whatCannotBeKeptIsToldAndCostsNothingElse()
    {
        auto blocks = io::MetadataBlocks::unpacked(metadata_);
        Tags tags(files_.path("camera.jpg"));
        tags.xmp["Xmp.xmp.Label"] = std::string(70'000, 'x');
        std::string packet;
        Exiv2::XmpParser::encode(packet, tags.xmp);
        const QString path = files_.path("out.jpg");
        const auto notesWith = [&](const std::string& xmp) {
            blocks.xmp = QByteArray::fromStdString(xmp);
            return io::writeImage(path, warmPhoto(), {.metadata = blocks.packed()}).join('\n');
        };
        VERIFY_CONTAINS(notesWith(packet), "Xmp.xmp.Label, which is too large");
        QCOMPARE(Tags(path).xmp["Xmp.xmp.Rating"].toString(), "4");
        VERIFY_CONTAINS(notesWith("<not XMP"), "XMP that is damaged");
        QCOMPARE(Tags(path).exif["Exif.Image.Artist"].toString(), "A. Studio");
    }

    void aFineJpegHasFullChroma()
    {
        for (const auto& [quality, wanted] : {std::pair{89, TJSAMP_420}, {90, TJSAMP_444}}) {
            io::writeImage(files_.path("out.jpg"), warmPhoto(), {quality});
            const QByteArray bytes = files_.read("out.jpg");
            const std::unique_ptr<void, decltype(&tjDestroy)> decoder(tjInitDecompress(), tjDestroy);
            int unused = 0;
            int sampling = -1;
            tjDecompressHeader3(decoder.get(), dataOf(bytes), bytes.size(), &unused, &unused, &sampling,
                                &unused);
            QCOMPARE(sampling, wanted);
        }
    }

    void aPhonesPhotoOpens()
    {
        for (const auto& [name, format] :
             {std::pair{"a.heic", heif_compression_HEVC}, {"a.avif", heif_compression_AV1}}) {
            for (const int bits : {8, 10, 12}) {
                if (format == heif_compression_AV1 && bits == 10)
                    continue; // libheif 1.15 cannot write that
                const QString path = files_.path(name);
                writeHeif(path, format, bits, io::MetadataBlocks::unpacked(metadata_).exif);
                const QImage photo = io::readPhoto(path);
                QCOMPARE(photo.size(), QSize(96, 64)); // turned once, though the EXIF says so too
                QCOMPARE(photo.depth(), bits > 8 ? 64 : 32);
                QCOMPARE_LE(difference(photo.pixelColor(9, 9), QColor(200, 120, 40)), 3);
                VERIFY_NEAR(photo.pixelColor(9, 9).alpha(), 128, 2);
                QCOMPARE(io::rgbSpaceOf(photo).name, "Display P3");
                QCOMPARE(Tags(path).exif["Exif.Image.Artist"].toString(), "A. Studio");
                QCOMPARE(io::readTable(path).rows, 64);
            }
            const QString cut = files_.write("cut.heic", files_.read(name).left(300));
            VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(cut); }), "truncated or damaged");
        }
    }

    void rawAndVideoAreNamed()
    {
        io::writeImage(files_.path("plain.tif"), warmPhoto());
        const QByteArray dng =
            QByteArray::fromHex("49492a0008000000 0100 12c6 0100 04000000 01040000 00000000");
        for (const auto& [path, message] :
             {std::pair{files_.write("a.NEF", files_.read("plain.tif")), "RAW file (NEF)"},
              {files_.write("a.tif", dng), "RAW file (DNG)"},
              {files_.write("a.jpg", QByteArray(4, '\0') + "ftypcrx "), "RAW file (CR3)"},
              {files_.write("clip", QByteArray(4, '\0') + "ftypisom"), "video (MP4)"}}) {
            VERIFY_CONTAINS(thrown<InputError>([&] { io::readPhoto(path); }), message);
            VERIFY_CONTAINS(thrown<InputError>([&] { io::readTable(path); }), message);
        }
    }

private:
    Scratch files_;
    QByteArray metadata_;
};

QTEST_GUILESS_MAIN(WholePhotoTest)
#include "whole_photo_test.moc"
