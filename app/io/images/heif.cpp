#include "io/images/heif.h"

#include "io/files.h"
#include "io/images/color_spaces.h"
#include "io/images/fields.h"
#include "io/images/formats.h"

#include <libheif/heif.h>
#include <memory>
#include <mutex>

namespace otlab::io {

namespace {

template <class Object, auto release>
using Owned = std::unique_ptr<Object, std::integral_constant<decltype(release), release>>;

/// The main image of a file whose bytes outlive it.
class HeifFile {
public:
    HeifFile(QString name, QByteArrayView bytes) : name_(std::move(name))
    {
        static std::once_flag started;
        std::call_once(started, [] { heif_init(nullptr); });
        context_.reset(heif_context_alloc());
        check(
            heif_context_read_from_memory_without_copy(context_.get(), bytes.data(), bytes.size(), nullptr));
        heif_image_handle* handle = nullptr;
        check(heif_context_get_primary_image_handle(context_.get(), &handle));
        handle_.reset(handle);
    }

    [[nodiscard]] heif_image_handle* handle() const { return handle_.get(); }

    void check(const heif_error& error) const
    {
        const bool unsupported =
            error.code == heif_error_Unsupported_feature || error.code == heif_error_Unsupported_filetype;
        if (unsupported)
            fail(name_, QString("this kind of HEIF is not supported (%1); save it as PNG or TIFF")
                            .arg(error.message));
        if (error.code != heif_error_Ok)
            fail(name_,
                 QString("the image is truncated or damaged (%1)").arg(QString(error.message).simplified()));
    }

private:
    QString name_;
    Owned<heif_context, heif_context_free> context_;
    Owned<heif_image_handle, heif_image_handle_release> handle_;
};

QImage::Format formatFor(bool deep, bool alpha, bool premultiplied)
{
    if (!alpha)
        return deep ? QImage::Format_RGBX64 : QImage::Format_RGB888;
    if (premultiplied)
        return deep ? QImage::Format_RGBA64_Premultiplied : QImage::Format_RGBA8888_Premultiplied;
    return deep ? QImage::Format_RGBA64 : QImage::Format_RGBA8888;
}

void copyPixels(const heif_image* decoded, QImage& image)
{
    int stride = 0;
    const uchar* plane = heif_image_get_plane_readonly(decoded, heif_channel_interleaved, &stride);
    const int channels = image.hasAlphaChannel() ? 4 : 3;
    const unsigned top = (1U << heif_image_get_bits_per_pixel_range(decoded, heif_channel_interleaved)) - 1;
    std::vector<quint16> widened(top + 1);
    for (unsigned level = 0; level <= top; ++level)
        widened[level] = (level * 65535 + top / 2) / top;
    for (int y = 0; y < image.height(); ++y, plane += stride) {
        if (image.depth() <= 32) {
            std::copy_n(plane, image.width() * channels, image.scanLine(y));
            continue;
        }
        const auto* from = reinterpret_cast<const quint16*>(plane);
        auto* to = reinterpret_cast<quint16*>(image.scanLine(y));
        for (int x = 0; x < image.width(); ++x)
            for (int c = 0; c < 4; ++c)
                *to++ = c < channels ? widened[std::min<unsigned>(*from++, top)] : 65535;
    }
}

/// The container's, or else those of the coded picture. What they leave open is taken from sRGB.
CodePoints codePointsOf(const heif_image_handle* handle, const heif_image* decoded)
{
    CodePoints points{.primaries = 1, .transfer = 13, .fullRange = true}; // libheif has stretched the range
    heif_color_profile_nclx* found = nullptr;
    if (heif_image_handle_get_nclx_color_profile(handle, &found).code != heif_error_Ok &&
        heif_image_get_nclx_color_profile(decoded, &found).code != heif_error_Ok)
        return points;
    const Owned<heif_color_profile_nclx, heif_nclx_color_profile_free> nclx(found);
    if (nclx->color_primaries != heif_color_primaries_unspecified)
        points.primaries = nclx->color_primaries;
    if (nclx->transfer_characteristics != heif_transfer_characteristic_unspecified)
        points.transfer = nclx->transfer_characteristics;
    return points;
}

} // namespace

bool isHeif(QByteArrayView bytes)
{
    const Fields file{bytes};
    const auto isBrand = [&](const char* brand) { return file.has(8, brand); };
    return file.has(4, "ftyp") &&
           std::ranges::any_of(std::array{"hei", "hev", "avif", "avis", "mif", "msf1"}, isBrand);
}

HeifImage decodeHeif(const QString& name, QByteArrayView bytes)
{
    const HeifFile file(name, bytes);
    const heif_image_handle* handle = file.handle();
    requireFewPixels(name, heif_image_handle_get_width(handle), heif_image_handle_get_height(handle));
    const bool deep = heif_image_handle_get_luma_bits_per_pixel(handle) > 8;
    const bool alpha = heif_image_handle_has_alpha_channel(handle) != 0;
    const heif_chroma layout =
        deep ? (alpha ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RRGGBB_LE)
             : (alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB);
    // libheif applies the container's rotation. An EXIF orientation only repeats it.
    heif_image* made = nullptr;
    file.check(heif_decode_image(handle, &made, heif_colorspace_RGB, layout, nullptr));
    const Owned<heif_image, heif_image_release> decoded(made);

    HeifImage result{QImage(heif_image_get_width(made, heif_channel_interleaved),
                            heif_image_get_height(made, heif_channel_interleaved),
                            formatFor(deep, alpha, heif_image_handle_is_premultiplied_alpha(handle) != 0))};
    if (result.image.isNull())
        fail(name, "there is not enough memory for its pixels");
    copyPixels(made, result.image);

    QByteArray profile(static_cast<qsizetype>(heif_image_handle_get_raw_color_profile_size(handle)), '\0');
    if (!profile.isEmpty()) {
        file.check(heif_image_handle_get_raw_color_profile(handle, profile.data()));
        result.image.setColorSpace(QColorSpace::fromIccProfile(profile));
        return result;
    }
    const CodePoints points = codePointsOf(handle, made);
    if (const std::optional<QColorSpace> space = spaceOf(points))
        result.image.setColorSpace(*space);
    else
        result.unsupportedColors = points.name();
    return result;
}

HeifMetadata heifMetadata(QByteArrayView bytes)
{
    const HeifFile file({}, bytes);
    const heif_image_handle* handle = file.handle();
    std::vector<heif_item_id> items(heif_image_handle_get_number_of_metadata_blocks(handle, nullptr));
    heif_image_handle_get_list_of_metadata_block_IDs(handle, nullptr, items.data(),
                                                     static_cast<int>(items.size()));
    HeifMetadata metadata;
    for (const heif_item_id item : items) {
        QByteArray block(static_cast<qsizetype>(heif_image_handle_get_metadata_size(handle, item)), '\0');
        if (block.isEmpty() ||
            heif_image_handle_get_metadata(handle, item, block.data()).code != heif_error_Ok)
            continue;
        if (qstrcmp(heif_image_handle_get_metadata_type(handle, item), "Exif") == 0)
            metadata.exif = block.mid(4 + Fields{block}.number(0, 4));
        else if (qstrcmp(heif_image_handle_get_metadata_content_type(handle, item), "application/rdf+xml") ==
                 0)
            metadata.xmp = block;
    }
    return metadata;
}

} // namespace otlab::io
