#pragma once

#include "io/files.h"
#include "io/zip.h"

#include <QImage>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace otlab::testing {

/// A workspace file, compared by what it holds: its lists and parts may be numbered in any order.
class StoredWorkspace {
public:
    explicit StoredWorkspace(const QString& path)
        : zip_(path, io::readFile(path)),
          manifest_(QJsonDocument::fromJson(zip_.read("workspace.json")).object())
    {
    }

    /// The keys whose values `later` has changed or dropped. It may have gained others.
    [[nodiscard]] QStringList lostIn(const StoredWorkspace& later) const
    {
        QJsonObject pages = manifest_;
        for (const char* key : {"program", "inputs", "costs", "problems"})
            pages.remove(key);
        return lost({}, pages, later, later.manifest_);
    }

private:
    [[nodiscard]] QJsonValue resolved(const QString& path, const QJsonValue& value) const
    {
        static const QHash<QString, QString> lists{{"problem", "problems"}, {"costs", "costs"},
                                                   {"source", "inputs"},    {"target", "inputs"},
                                                   {"input", "inputs"},     {"data", "inputs"}};
        const QString list = lists.value(path.section('/', -1));
        return value.isDouble() && !list.isEmpty() ? manifest_[list][value.toInt()] : value;
    }

    // NOLINTNEXTLINE(misc-no-recursion)
    [[nodiscard]] QStringList lost(const QString& path, const QJsonValue& ours, const StoredWorkspace& later,
                                   const QJsonValue& theirs) const
    {
        const QJsonValue before = resolved(path, ours);
        const QJsonValue after = later.resolved(path, theirs);
        QStringList paths;
        for (const QString& key : before.toObject().keys())
            paths += lost(path + '/' + key, before[key], later, after[key]);
        for (qsizetype k = 0; k < before.toArray().size(); ++k)
            paths += lost(path + '/' + QString::number(k), before[k], later, after[k]);
        bool same = before.isObject() ||
                    (before.isArray() ? before.toArray().size() == after.toArray().size() : before == after);
        if (const QString part = before.toString(); zip_.has(part)) {
            const QByteArray first = zip_.read(part);
            const QByteArray second = later.zip_.read(after.toString());
            same =
                part.endsWith(".png") ? QImage::fromData(first) == QImage::fromData(second) : first == second;
        }
        return same ? paths : paths << path;
    }

    io::ZipReader zip_;
    QJsonObject manifest_;
};

} // namespace otlab::testing
