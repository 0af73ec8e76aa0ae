#pragma once

#include "features/color/model/previewer.h"
#include "features/color/model/state.h"
#include "features/color/recipe_editor.h"
#include "window/page.h"
#include "window/runs/run_board.h"

#include <QElapsedTimer>

namespace otlab {

class CompareView;
class Notice;
class PaletteView;
class PhotoPicker;
class ReferenceList;

class ColorPage : public Page {
    Q_OBJECT

public:
    explicit ColorPage(Saver& saver);

    [[nodiscard]] bool hasWorkInHand() const override { return false; } // it solves again by itself
    void store(Workspace& workspace) override;
    [[nodiscard]] bool claims(const QString& path) const override;
    void open(const QStringList& paths) override;
    void paste() override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;
    void keepOwnWork() override;

private:
    Sidebar* makeSidebar();
    QWidget* makeContent();
    void connectPreviewer();

    void loadPhotos(const std::function<ColorState()>& make);
    void keepPhotos(const QString& cause);
    /// Null if the user cancels.
    PhotoPicker* destinationOf(const QString& what);
    void swapPhotos();
    void photosChanged();
    void recipeChanged();
    void paintMask(PhotoPicker* picker);
    void showPictures();
    void showReferences();
    void showStatus();

    PhotoPicker* photo_;
    ReferenceList* references_;
    RecipeEditor recipe_;
    QElapsedTimer sinceChange_; ///< of the recipe; a drag is one step of Undo
    Notice* notice_;
    CompareView* view_;
    CompareView* referenceView_;
    Panel* result_ = nullptr;
    PaletteView* palettes_;
    QWidget* brushBar_ = nullptr;
    QList<QAction*> needResult_;
    Previewer previewer_;
    RunBoard board_;
    Preview whole_;
    Preview inView_;
    PhotoPicker* painted_ = nullptr;
    std::array<bool, 2> holdsExample_{};  ///< the photo, and the reference
    std::optional<ColorState> restoring_; ///< until its photos are ready
    Job loading_;
};

} // namespace otlab
