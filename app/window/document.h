#pragma once

#include "core/jobs/saver.h"
#include "core/storage/recovery.h"

class QAction;
class QWidget;

namespace otlab {

/// The window's workspace as a file: new, open and save, the question before unsaved work is
/// dropped, and the copy that outlives a crash.
class Document : public QObject {
    Q_OBJECT

public:
    /// What it needs of the pages.
    struct Contents {
        std::function<Workspace()> snapshot;
        std::function<void(const Workspace&)> restore;
        std::function<bool()> working; ///< whether a run is in hand whose result would be kept
        PartReaders readers;
    };

    Document(QWidget* window, Saver& saver, Contents pages);

    [[nodiscard]] const QList<QAction*>& commands() const { return commands_; }
    [[nodiscard]] bool opening() const { return opening_.busy(); }

    /// Something changed that is worth saving.
    void touch();
    /// Something changed that is worth saving only as part of other work, such as the choice of an example.
    void adjust();
    /// Several are merged. If any fails, the window keeps what it has.
    void open(const QStringList& paths);
    void cancelOpening() { opening_.abandon(); }
    /// Asks about work that a crash left behind, if there is any. Returns whether that is being opened.
    bool offerRecovery();

    /// Whether the work may be dropped now. If the user would rather save it first, the answer is no,
    /// and `retry` is called once it has been saved.
    bool mayLeave(const std::function<void()>& retry);
    /// The work is being dropped for good, so no copy of it is kept.
    void forget();

signals:
    void failed(const QString& message);
    void openingChanged();

private:
    using Loaded = std::function<void(const Workspace&)>;

    void startAnew();
    void save(bool asksName, const std::function<void()>& then = {});
    void load(const QStringList& paths, const Loaded& loaded);
    void adopt(const Workspace& workspace, bool asks, const Loaded& loaded);
    void keepCopy();
    void setState(const QString& path, bool modified);

    QWidget* window_;
    Saver& saver_;
    Contents pages_;
    QList<QAction*> commands_;
    QString path_;
    /// Of that file, as this window last read or wrote it. It belongs to the saver while that is busy.
    std::shared_ptr<QString> version_ = std::make_shared<QString>();
    int revision_ = 0;     ///< counts edits
    int contents_ = 0;     ///< counts the workspaces that the window has held
    bool leaving_ = false; ///< the work was saved just now, in order to leave it
    Recovery recovery_;
    QTimer copyDue_;
    Job opening_;
};

} // namespace otlab
