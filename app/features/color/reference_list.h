#pragma once

#include "features/color/model/previewer.h"

#include <QWidget>

class QMenu;
class QVBoxLayout;

namespace otlab {

class InputSlot;
class Notice;
class PhotoPicker;

/// Where the Color page's colors come from: one or more photos, or a saved look in their place.
class ReferenceList : public QWidget {
    Q_OBJECT

public:
    ReferenceList();

    [[nodiscard]] PhotoPicker& first() const { return *pickers_.front(); }
    [[nodiscard]] References references() const;
    void setReferences(const References& references);

    /// A photo replaces the first reference. A .cube is used in place of them all.
    void open(const QString& path);
    void browseForMore();
    void browseForLook();
    void reload();

signals:
    /// What it holds is about to go, and could not be had again.
    void replacing(const QString& cause);
    void changed();
    void opened(const QString& path);
    void paintingRequested(otlab::PhotoPicker* picker);

private:
    PhotoPicker* addPicker();
    void showCards();

    QVBoxLayout* layout_;
    std::vector<PhotoPicker*> pickers_; ///< a further one is hidden while it is empty
    InputSlot* lookCard_;
    Notice* notice_;
    SavedLookPtr look_;
    Job job_;
};

} // namespace otlab
