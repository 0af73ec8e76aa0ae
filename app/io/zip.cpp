#include "io/zip.h"

#include "io/files.h"
#include "io/purpose.h"

#include <cstring>
#include <zip.h>

namespace otlab::io {

namespace {

/// Below this, even the most repetitive data do no harm.
constexpr zip_uint64_t largeBytes = 32 << 20;

using Entry = std::unique_ptr<zip_file_t, decltype(&zip_fclose)>;

zip_stat_t promiseOf(zip_t* archive, const QString& name, const QString& entry)
{
    zip_stat_t promised{};
    if (zip_stat(archive, entry.toUtf8().constData(), 0, &promised) != 0)
        fail(name, "it lacks its part " + entry);
    if (promised.size > static_cast<zip_uint64_t>(mostFileBytes))
        fail(name, entry + " expands to more than the limit of 4 GB");
    if (promised.encryption_method != ZIP_EM_NONE)
        fail(name, "it is protected by a password, which is not supported; save it without one");
    if (zip_compression_method_supported(promised.comp_method, 0) == 0)
        fail(name, "its part " + entry + " is compressed by a method that is not supported; use deflate");
    return promised;
}

/// Entries that share their packed bytes, or claim more than there are, could each pass alone.
bool expandsTooFar(zip_t* archive, qsizetype packed)
{
    double total = 0;
    for (zip_int64_t k = 0; k < zip_get_num_entries(archive, 0); ++k) {
        zip_stat_t promised{};
        total += zip_stat_index(archive, k, 0, &promised) == 0 ? double(promised.size) : 0;
    }
    return total > largeBytes && total > double(mostExpansion * packed);
}

} // namespace

ZipReader::ZipReader(QString name, QByteArray bytes)
    : name_(std::move(name)), bytes_(std::move(bytes)), archive_(nullptr, zip_discard)
{
    zip_source_t* source = zip_source_buffer_create(bytes_.constData(), bytes_.size(), 0, nullptr);
    archive_.reset(source && !bytes_.isEmpty() ? zip_open_from_source(source, ZIP_RDONLY, nullptr) : nullptr);
    if (!archive_) {
        zip_source_free(source);
        fail(name_, "it is truncated, damaged or protected by a password: it does not open as a zip archive");
    }
    if (expandsTooFar(archive_.get(), bytes_.size()))
        fail(name_, QString("it expands to more than the limit of %1 times its size").arg(mostExpansion));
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

qint64 ZipReader::size(const QString& entry) const
{
    return static_cast<qint64>(promiseOf(archive_.get(), name_, entry).size);
}

QByteArray ZipReader::peek(const QString& entry, qsizetype count) const
{
    const zip_stat_t promised = promiseOf(archive_.get(), name_, entry);
    const Entry file(zip_fopen_index(archive_.get(), promised.index, 0), zip_fclose);
    QByteArray bytes(std::min(count, static_cast<qsizetype>(promised.size)), Qt::Uninitialized);
    if (!file || zip_fread(file.get(), bytes.data(), bytes.size()) != bytes.size())
        fail(name_, "its part " + entry + " is damaged");
    return bytes;
}

bool ZipReader::isZeroFrom(const QString& entry, qint64 begin) const
{
    const zip_stat_t promised = promiseOf(archive_.get(), name_, entry);
    const Entry file(zip_fopen_index(archive_.get(), promised.index, 0), zip_fclose);
    const QByteArray zeros(std::max<qsizetype>(begin, 1 << 18), '\0');
    QByteArray chunk = zeros;
    zip_int64_t count = file ? zip_fread(file.get(), chunk.data(), begin) : -1;
    auto left = static_cast<qint64>(promised.size) - begin;
    for (; count > 0 && left > 0; left -= count) {
        count = zip_fread(file.get(), chunk.data(), chunk.size());
        if (count > 0 && std::memcmp(chunk.constData(), zeros.constData(), count) != 0)
            return false;
    }
    return left == 0;
}

QByteArray ZipReader::read(const QString& entry, qint64 mostRatio) const
{
    const zip_stat_t promised = promiseOf(archive_.get(), name_, entry);
    const zip_uint64_t packed = std::min<zip_uint64_t>(promised.comp_size, bytes_.size());
    if (promised.size > largeBytes && promised.size > mostRatio * packed)
        fail(name_,
             entry + QString(" expands to more than the limit of %1 times its packed size").arg(mostRatio));
    requireMemory(name_, double(promised.size));
    const Entry file(zip_fopen_index(archive_.get(), promised.index, 0), zip_fclose);
    QByteArray bytes;
    QByteArray chunk(std::min<qsizetype>(promised.size + 1, 1 << 18), Qt::Uninitialized);
    zip_int64_t count = -1;
    while (file && static_cast<zip_uint64_t>(bytes.size()) <= promised.size &&
           (count = zip_fread(file.get(), chunk.data(), chunk.size())) > 0)
        bytes.append(chunk.constData(), count);
    if (count != 0 || static_cast<zip_uint64_t>(bytes.size()) != promised.size)
        fail(name_, "its part " + entry + " is damaged");
    return bytes;
}

QByteArray zipOf(const QList<std::pair<QString, QByteArray>>& entries, std::stop_token stop)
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
        const bool worthPacking = bytes.size() > 1024 && !name.endsWith(".png");
        require(index >= 0 && zip_set_file_compression(archive, index,
                                                       worthPacking ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1) == 0);
    }
    const auto mustStop = [](zip_t* /*unused*/, void* token) {
        return static_cast<std::stop_token*>(token)->stop_requested() ? 1 : 0;
    };
    zip_register_cancel_callback_with_state(archive, mustStop, nullptr, &stop);
    const bool closed = zip_close(archive) == 0;
    if (!closed)
        zip_discard(archive);
    obey(stop);
    zip_stat_t written{};
    require(closed && zip_source_stat(target.get(), &written) == 0 && zip_source_open(target.get()) == 0);
    QByteArray bytes(static_cast<qsizetype>(written.size), Qt::Uninitialized);
    require(zip_source_read(target.get(), bytes.data(), written.size) == bytes.size());
    zip_source_close(target.get());
    return bytes;
}

} // namespace otlab::io
