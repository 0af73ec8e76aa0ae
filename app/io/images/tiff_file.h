#pragma once

#include <QByteArray>
#include <QStringList>
#include <memory>
#include <tiffio.h>
#include <vector>

namespace otlab::io {

/// libtiff over a file's bytes, with its complaints kept instead of printed.
class TiffFile {
public:
    /// At the directory with this offset, or else at the first. Throws InputError.
    TiffFile(QString name, QByteArray bytes, std::uint64_t directory = 0);
    Q_DISABLE_COPY_MOVE(TiffFile)
    ~TiffFile() = default;

    /// Another reader of the same directory, with a decoder of its own.
    [[nodiscard]] std::unique_ptr<TiffFile> reopened() const;

    struct Pages {
        std::vector<std::uint64_t> directories; ///< never empty; without thumbnails and masks
        bool brokeOff = false;
    };
    /// Moves past the last directory, after which no field can be asked for.
    Pages walkPages();

    [[nodiscard]] TIFF* handle() const { return handle_.get(); }
    [[nodiscard]] const QString& name() const { return name_; }

    template <class Value>
    [[nodiscard]] Value field(std::uint32_t tag, Value absent = {}) const
    {
        TIFFGetFieldDefaulted(handle(), tag, &absent);
        return absent;
    }
    [[nodiscard]] QByteArray profile() const;

    /// libtiff repairs or drops a faulty tag, and tells of it only in a warning.
    [[nodiscard]] bool warnedOf(const char* words) const;

    [[noreturn]] void failAsDamaged() const;
    [[noreturn]] void failAsUnsupported(const QString& feature) const;

private:
    static tmsize_t read(thandle_t self, void* target, tmsize_t size);
    static toff_t seek(thandle_t self, toff_t offset, int whence);
    static int keep(TIFF* file, void* messages, const char* module, const char* format, va_list values);

    QString name_;
    QByteArray bytes_;
    toff_t position_ = 0;
    QStringList errors_;
    QStringList warnings_;
    std::unique_ptr<TIFF, decltype(&TIFFClose)> handle_{nullptr, TIFFClose};
};

} // namespace otlab::io
