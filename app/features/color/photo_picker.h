#pragma once

#include "features/color/model/previewer.h"

#include <QWidget>

class QMenu;

namespace otlab {

class InputSlot;
class Notice;

/// One photo of the Color page, with its mask. A load that fails says why, and changes nothing.
class PhotoPicker : public QWidget {
    Q_OBJECT

public:
    explicit PhotoPicker(const QString& role);

    [[nodiscard]] const LoadedPhotoPtr& loaded() const { return loaded_; }
    [[nodiscard]] bool loading() const { return job_.busy(); }

    [[nodiscard]] QMenu* menu() const;
    /// From then on, a .cube that is chosen or dropped here goes to `use`.
    void offerLooks(std::function<void(const QString&)> use) { useLook_ = std::move(use); }

    void browse();
    void open(const QString& path);
    void paste();
    void reload();
    /// `make` is called in the background.
    void load(const std::function<Photo()>& make);
    void setLoaded(const LoadedPhotoPtr& loaded);
    /// A null mask, or one that leaves nothing, means the whole photo.
    void setMask(const QImage& mask);

signals:
    /// What it holds is about to go, and could not be had again.
    void replacing(const QString& cause);
    void changed();
    void opened(const QString& path);
    void paintingRequested();

private:
    void replace(const LoadedPhotoPtr& loaded);
    void browseMask();
    void remask(const std::function<Photo(const Photo&)>& make);

    QString role_;
    InputSlot* slot_;
    Notice* notice_;
    QList<QAction*> maskCommands_;
    std::function<void(const QString&)> useLook_;
    LoadedPhotoPtr loaded_;
    Photo unread_; ///< the path and mask of one whose file no longer reads
    Job job_;
};

} // namespace otlab
