#pragma once

#include <QStringList>
#include <memory>

struct zip;

namespace otlab::io {

/// A zip archive in memory. Every fault is an InputError that names it.
class ZipReader {
public:
    ZipReader(QString name, QByteArray bytes);

    [[nodiscard]] QStringList entries() const;
    [[nodiscard]] bool has(const QString& entry) const;
    /// It takes memory as the data come, and never on the word of the archive's directory.
    [[nodiscard]] QByteArray read(const QString& entry) const;

private:
    QString name_;
    QByteArray bytes_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

QByteArray zipOf(const QList<std::pair<QString, QByteArray>>& entries);

} // namespace otlab::io
