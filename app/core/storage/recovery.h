#pragma once

#include "core/jobs/job.h"
#include "core/storage/workspace_file.h"

#include <QLockFile>

namespace otlab {

/// Keeps a copy of unsaved work in the user's data folder, under a lock. A copy whose lock has lost
/// its process was left by a crash.
class Recovery : public QObject {
    Q_OBJECT

public:
    Recovery();

    /// In the background.
    void keep(Workspace workspace);
    /// The work was saved, or is not wanted.
    void discard();
    /// How long the last copy took.
    [[nodiscard]] std::chrono::milliseconds effort() const { return effort_; }

    /// The copies that crashes left, the latest first.
    [[nodiscard]] QStringList orphans() const;
    /// Such as "report.otlab" or "the work on a.csv and b.csv".
    static QString titleOf(const QString& orphan);
    /// Makes that copy this program's own, so that it outlives another crash too.
    void adopt(const QString& orphan);

signals:
    void failed(const QString& message);

private:
    QString folder_;
    QString path_;
    QLockFile lock_;
    storage::EncodedImages images_; ///< for the job alone
    std::chrono::milliseconds effort_{};
    Job job_;
};

} // namespace otlab
