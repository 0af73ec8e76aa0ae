#include "io/zip.h"

#include "io/files.h"

#include <zip.h>

namespace otlab::io {

ZipReader::ZipReader(QString name, QByteArray bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)), archive_(nullptr, zip_discard)
{
    zip_source_t* source = zip_source_buffer_create(bytes_.constData(), bytes_.size(), 0, nullptr);
    archive_.reset(source && !bytes_.isEmpty() ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (!archive_) {
        zip_source_free(source);
        fail(name_, "it is truncated, damaged or protected by a password: it does not open as a zip archive");
    }
}

QStringList ZipReader::entries() const
{
    QStringList names;
    for (zip_int64_t k = 0; k < zip_get_num_entries(archive_.get(), 0); ++k)
        names << QString::fromUtf8(zip_get_name(archive_.get(), k, 0));
    return names;
}

bool ZipReader::has(const QString& entry) const
{
    return zip_name_locate(archive_.get(), entry.toUtf8().constData(), 0) >= 0;
}

QByteArray ZipReader::read(const QString& entry) const
{
    zip_stat_t promised{};
    if (zip_stat(archive_.get(), entry.toUtf8().constData(), 0, &promised) != 0)
        fail(name_, "it lacks its part " + entry);
    if (promised.size > static_cast<zip_uint64_t>(mostFileBytes))
        fail(name_, entry + " expands to more than the limit of 4 GB");
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen_index(archive_.get(), promised.index, 0), zip_fclose);
    QByteArray bytes;
    QByteArray chunk(1 << 18, Qt::Uninitialized);
    zip_int64_t count = -1;
    while (file && static_cast<zip_uint64_t>(bytes.size()) <= promised.size &&
           (count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
        bytes.append(chunk.constData(), count);
    if (count != 0 || static_cast<zip_uint64_t>(bytes.size()) != promised.size)
        fail(name_, "its part " + entry + " is damaged or encrypted");
    return bytes;
}

QByteArray zipOf(const QList<std::pair<QString, QByteArray>>& entries)
{
    const auto require = [](bool worked) {
        if (!worked)
            throw std::bad_alloc(); // nothing else can fail in memory
    };
    const std::unique_ptr<zip_source_t, decltype(&zip_source_free)> target(
        zip_source_buffer_create(nullptr, 0, 0, nullptr), zip_source_free);
    zip_t* archive = target ? zip_open_from_source(target.get(), ZIP_TRUNCATE, nullptr) : nullptr;
    require(archive != nullptr);
    zip_source_keep(target.get());
    for (const auto& [name, bytes] : entries) {
        const zip_int64_t index =
            zip_file_add(archive, name.toUtf8().constData(),
                         zip_source_buffer(archive, bytes.constData(), bytes.size(), 0), ZIP_FL_ENC_UTF_8);
        require(index >= 0 && zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1) == 0);
    }
    zip_stat_t written{};
    require(zip_close(archive) == 0 && zip_source_stat(target.get(), &written) == 0 &&
            zip_source_open(target.get()) == 0);
    QByteArray bytes(static_cast<qsizetype>(written.size), Qt::Uninitialized);
    require(zip_source_read(target.get(), bytes.data(), written.size) == bytes.size());
    zip_source_close(target.get());
    return bytes;
}

} // namespace otlab::io
