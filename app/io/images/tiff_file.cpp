#include "io/images/tiff_file.h"

#include "io/files.h"

#include <QRegularExpression>
#include <array>
#include <cstdio>
#include <cstring>

namespace otlab::io {

TiffFile::TiffFile(QString name, QByteArray bytes, std::uint64_t directory)
    : name_(std::move(name)), bytes_(std::move(bytes))
{
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   TIFFOpenOptionsFree);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep, &errors_);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keep, &warnings_);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), std::max<tmsize_t>(bytes_.size(), 1 << 30));
    const auto size = [](thandle_t self) -> toff_t { return static_cast<TiffFile*>(self)->bytes_.size(); };
    const auto map = [](thandle_t self, void** start, toff_t* length) {
        const QByteArray& held = static_cast<TiffFile*>(self)->bytes_;
        *start = const_cast<char*>(held.constData());
        *length = held.size();
        return 1;
    };
    handle_.reset(TIFFClientOpenExt(
        "TIFF", "r", this, read, [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; }, seek,
        [](thandle_t) { return 0; }, size, map, [](thandle_t, void*, toff_t) {}, options.get()));
    if (!handle_)
        failAsDamaged();
    if (directory != 0 && directory != TIFFCurrentDirOffset(handle())) {
        warnings_.clear();
        if (!TIFFSetSubDirectory(handle(), directory))
            failAsDamaged();
    }
    errors_.clear();
}

std::unique_ptr<TiffFile> TiffFile::reopened() const
{
    return std::make_unique<TiffFile>(name_, bytes_, TIFFCurrentDirOffset(handle()));
}

TiffFile::Pages TiffFile::walkPages()
{
    const std::uint64_t first = TIFFCurrentDirOffset(handle());
    Pages pages;
    for (bool more = true; more && !pages.brokeOff;) {
        if ((field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
            pages.directories.push_back(TIFFCurrentDirOffset(handle()));
        more = !TIFFLastDirectory(handle());
        pages.brokeOff = more && !TIFFReadDirectory(handle());
    }
    if (pages.directories.empty() && pages.brokeOff)
        failAsDamaged();
    if (pages.directories.empty())
        pages.directories.push_back(first);
    return pages;
}

QByteArray TiffFile::profile() const
{
    std::uint32_t length = 0;
    const char* bytes = nullptr;
    return TIFFGetField(handle(), TIFFTAG_ICCPROFILE, &length, &bytes) ? QByteArray(bytes, length)
                                                                       : QByteArray();
}

bool TiffFile::warnedOf(const char* words) const
{
    return !warnings_.filter(words).isEmpty();
}

void TiffFile::failAsDamaged() const
{
    static const QRegularExpression lacking("not (supported|implemented|configured)|unsupported",
                                            QRegularExpression::CaseInsensitiveOption);
    if (const QStringList causes = errors_.filter(lacking); !causes.isEmpty())
        failAsUnsupported(QString("this encoding (%1)").arg(causes.first()));
    fail(name_, "the image is truncated or damaged");
}

void TiffFile::failAsUnsupported(const QString& feature) const
{
    fail(name_, QString("a TIFF with %1 is not supported").arg(feature));
}

tmsize_t TiffFile::read(thandle_t self, void* target, tmsize_t size)
{
    auto& file = *static_cast<TiffFile*>(self);
    const toff_t start = std::min<toff_t>(file.position_, file.bytes_.size());
    const toff_t length = std::min<toff_t>(size, file.bytes_.size() - start);
    std::memcpy(target, file.bytes_.constData() + start, length);
    file.position_ += length;
    return static_cast<tmsize_t>(length);
}

toff_t TiffFile::seek(thandle_t self, toff_t offset, int whence)
{
    auto& file = *static_cast<TiffFile*>(self);
    const toff_t end = file.bytes_.size();
    return file.position_ = offset + (whence == SEEK_CUR ? file.position_ : whence == SEEK_END ? end : 0);
}

int TiffFile::keep(TIFF* /*file*/, void* messages, const char* /*module*/, const char* format, va_list values)
{
    constexpr int mostKept = 1000;
    std::array<char, 256> message{};
    auto& kept = *static_cast<QStringList*>(messages);
    if (kept.size() < mostKept && std::vsnprintf(message.data(), message.size(), format, values) > 0)
        kept << message.data();
    return 1;
}

} // namespace otlab::io
