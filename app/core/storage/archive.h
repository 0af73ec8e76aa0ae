#pragma once

#include "io/zip.h"
#include "otlab/problem.h"

#include <QHash>
#include <QImage>
#include <QJsonObject>
#include <QSet>
#include <span>
#include <stop_token>

/// The container of a workspace: a manifest, which names the parts that hold arrays and images.
/// docs/workspace-format.md describes the format.
namespace otlab::storage {

/// PNGs by QImage::cacheKey, so that saving again need not encode a photo again.
using EncodedImages = QHash<qint64, QByteArray>;

class ArchiveWriter {
public:
    ArchiveWriter(EncodedImages earlier, std::stop_token stop)
        : earlier_(std::move(earlier)), stop_(std::move(stop))
    {
    }

    /// Each returns the name of a new part, or null if there is nothing to hold.
    QJsonValue array(std::span<const double> values, Index cols = 1);
    QJsonValue indices(std::span<const std::int32_t> values);
    QJsonValue image(const QImage& picture);
    QJsonValue bytes(const QByteArray& data);

    [[nodiscard]] const std::stop_token& stop() const { return stop_; }
    [[nodiscard]] const EncodedImages& encoded() const { return encoded_; }
    [[nodiscard]] QByteArray finish(const QJsonObject& manifest) const;

private:
    QString add(const QString& folder, const QString& suffix, QByteArray bytes, Index cells);

    QList<std::pair<QString, QByteArray>> parts_;
    EncodedImages earlier_;
    EncodedImages encoded_;
    std::stop_token stop_;
};

/// Every fault is an InputError.
class ArchiveReader {
public:
    ArchiveReader(const QString& name, QByteArray bytes, std::stop_token stop);

    [[nodiscard]] QJsonObject manifest() const;
    /// Row by row. These give nothing for a null name.
    std::vector<double> array(const QJsonValue& part, Index cols = 1);
    QImage image(const QJsonValue& part);
    QByteArray bytes(const QJsonValue& part)
    {
        return part.isString() ? take(part.toString()) : QByteArray();
    }

private:
    QByteArray take(const QString& part);

    QString name_;
    io::ZipReader zip_;
    QSet<QString> taken_;
    std::stop_token stop_;
};

/// A file's absolute path, so that it reloads from any folder. Any other name stays as it is.
QString lastingPath(const QString& path);

/// Throws InputError unless it holds. `what` is the thing that would be wrong.
void require(bool holds, const char* what);

} // namespace otlab::storage
