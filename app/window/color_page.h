#pragma once

#include "window/page.h"
#include "window/run_board.h"
#include "workspace/darkroom.h"

namespace otlab {

class CompareView;
class LookForm;
class MatchingForm;
class MethodForm;
class Notice;
class PaletteView;
class PhotoPicker;
class StopForm;

class ColorPage : public Page {
    Q_OBJECT

public:
    explicit ColorPage(Saver& saver);

    [[nodiscard]] bool hasWorkInHand() const override { return false; } // it solves again by itself
    void store(Workspace& workspace) override;
    void open(const QStringList& paths) override;
    void paste(const QMimeData& clipboard) override;
    void reload() override;

protected:
    [[nodiscard]] bool isEmpty() const override;
    void restore(const Workspace& workspace) override;
    void keepOwnWork() override;

private:
    Sidebar* makeSidebar();
    QWidget* makeContent();
    void connectDarkroom();

    void loadPair(const std::function<std::pair<Photo, Photo>()>& make);
    PhotoPicker* nextPicker();
    void swapPhotos();
    void photosChanged();
    void recipeChanged();
    void paintMask(PhotoPicker* picker);
    void showPictures();
    void showStatus();

    PhotoPicker* photo_;
    PhotoPicker* reference_;
    LookForm* lookForm_;
    MatchingForm* matchingForm_;
    MethodForm* methodForm_;
    StopForm* stopForm_;
    Notice* notice_;
    CompareView* view_;
    Panel* result_ = nullptr;
    PaletteView* palettes_;
    QWidget* brushBar_ = nullptr;
    QList<QAction*> needResult_;
    Darkroom darkroom_;
    RunBoard board_;
    Proof whole_;
    Proof inView_;
    PhotoPicker* painted_ = nullptr;
    bool referenceIsNext_ = false;
    std::optional<ColorState> restoring_; ///< until its photos are ready
    Job loadingPair_;
};

} // namespace otlab
