#pragma once

#include <QStringList>
#include <memory>
#include <stop_token>

struct zip;

namespace otlab::io {

/// Deflate packs a run of zeros 1,032 to one, and can do no better.
inline constexpr qint64 mostExpansion = 1100;

/// A zip archive in memory. Every fault is an InputError that names it.
class ZipReader {
public:
    ZipReader(QString name, QByteArray bytes);

    [[nodiscard]] QStringList entries() const;
    [[nodiscard]] bool has(const QString& entry) const;
    /// Once expanded, by the archive's directory. read() holds the entry to it.
    [[nodiscard]] qint64 size(const QString& entry) const;
    /// The first bytes, without expanding the rest.
    [[nodiscard]] QByteArray peek(const QString& entry, qsizetype count) const;
    /// Whether every byte from `begin` on is zero. It holds only a few at a time.
    [[nodiscard]] bool isZeroFrom(const QString& entry, qint64 begin) const;
    /// It takes memory as the data come, and never on the word of the archive's directory. A large
    /// entry is refused unread if it is more than `mostRatio` times its packed size.
    [[nodiscard]] QByteArray read(const QString& entry, qint64 mostRatio = mostExpansion) const;

private:
    QString name_;
    QByteArray bytes_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Throws Cancelled once a stop is requested.
QByteArray zipOf(const QList<std::pair<QString, QByteArray>>& entries, std::stop_token stop = {});

} // namespace otlab::io
