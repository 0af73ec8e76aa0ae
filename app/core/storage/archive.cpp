#include "core/storage/archive.h"

#include "io/files.h"
#include "io/npy.h"
#include "io/numpy_reader.h"
#include "io/table_reader.h"

#include <QBuffer>
#include <QFileInfo>
#include <QImageReader>
#include <QJsonDocument>

namespace otlab::storage {

namespace {
constexpr auto manifestName = "workspace.json";
} // namespace

QString lastingPath(const QString& path)
{
    if (!QFileInfo::exists(io::Location(path).file))
        return path;
    // A link keeps its name, as the user knows it by that.
    return path.contains("../") ? io::resolvedPath(path) : QFileInfo(path).absoluteFilePath();
}

void require(bool holds, const char* what)
{
    if (!holds)
        throw InputError(std::string(what) + " is not as it must be");
}

/// What could not be opened again is not written either.
QString ArchiveWriter::add(const QString& folder, const QString& suffix, QByteArray bytes, Index cells)
{
    io::obey(stop_);
    if (cells > io::mostCells)
        throw InputError(
            "a plan has more than 250 million entries, which a workspace cannot hold; export that run's plan and remove the run");
    return parts_.emplace_back(folder + "/" + QString::number(parts_.size()) + suffix, std::move(bytes))
        .first;
}

QJsonValue ArchiveWriter::array(std::span<const double> values, Index cols)
{
    const Index count = std::ssize(values);
    if (count == 0)
        return {};
    return add("arrays", ".npy",
               io::npyOf(values, cols > 1 ? std::vector{count / cols, cols} : std::vector{count}), count);
}

QJsonValue ArchiveWriter::indices(std::span<const std::int32_t> values)
{
    const Index count = std::ssize(values);
    if (count == 0)
        return {};
    return add("arrays", ".npy", io::npyHeader("<i4", {count}) + io::rawBytes(values), count);
}

QJsonValue ArchiveWriter::image(const QImage& picture)
{
    if (picture.isNull())
        return {};
    QByteArray bytes = earlier_.value(picture.cacheKey());
    QBuffer buffer(&bytes);
    constexpr int quickest = 85; // a PNG's "quality" only trades time for size
    if (bytes.isEmpty() && !picture.save(&buffer, "png", quickest))
        throw std::bad_alloc();
    encoded_.insert(picture.cacheKey(), bytes);
    return add("images", ".png", bytes, 0);
}

QJsonValue ArchiveWriter::bytes(const QByteArray& data)
{
    return data.isEmpty() ? QJsonValue() : add("data", ".bin", data, 0);
}

QByteArray ArchiveWriter::finish(const QJsonObject& manifest) const
{
    auto parts = parts_;
    parts.prepend({manifestName, QJsonDocument(manifest).toJson()});
    QByteArray bytes = io::zipOf(parts, stop_);
    if (bytes.size() > io::mostFileBytes)
        throw InputError("the workspace would be larger than the limit of 4 GB; remove some runs");
    return bytes;
}

ArchiveReader::ArchiveReader(const QString& name, QByteArray bytes, std::stop_token stop)
    : name_(name), zip_(name, std::move(bytes)), stop_(std::move(stop))
{
}

QJsonObject ArchiveReader::manifest() const
{
    if (!zip_.has(manifestName))
        io::fail(name_, "it is a zip archive, but not a workspace");
    QJsonParseError error{};
    const QJsonDocument document = QJsonDocument::fromJson(zip_.read(manifestName), &error);
    if (!document.isObject())
        io::fail(name_, QString("its %1 is damaged: %2").arg(manifestName, error.errorString()));
    return document.object();
}

/// Each part is read once, so that a small file cannot name a large part without end.
QByteArray ArchiveReader::take(const QString& part)
{
    io::obey(stop_);
    require(!taken_.contains(part), "the list of parts");
    taken_.insert(part);
    return zip_.read(part);
}

std::vector<double> ArchiveReader::array(const QJsonValue& part, Index cols)
{
    if (!part.isString())
        return {};
    io::DataTable table = io::parseNpy(part.toString(), take(part.toString()));
    require(table.cols == cols, "the shape of an array");
    return std::move(table.values);
}

QImage ArchiveReader::image(const QJsonValue& part)
{
    if (!part.isString())
        return {};
    QByteArray bytes = take(part.toString());
    QBuffer buffer(&bytes);
    QImageReader reader(&buffer, "png");
    const Index pixels = Index{reader.size().width()} * reader.size().height();
    // Deflate packs a thousand to one at best, and a pixel takes a bit at least.
    require(pixels <= io::mostPixels && pixels <= 10'000 * bytes.size(), "the size of an image");
    QImageReader::setAllocationLimit(0);
    QImage picture = reader.read();
    require(!picture.isNull(), "an image");
    return picture;
}

} // namespace otlab::storage
