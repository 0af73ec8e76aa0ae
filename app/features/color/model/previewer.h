#pragma once

#include "core/runs/runner.h"
#include "features/color/model/grading.h"

namespace otlab {

/// A photo with what the Color page needs of it at hand.
struct LoadedPhoto {
    /// Throws InputError if no pixel counts. An earlier one with the same image saves work.
    explicit LoadedPhoto(Photo given, const LoadedPhoto* earlier = nullptr);

    /// What counts of the photo.
    struct Extent {
        QImage mask;
        color::Census census;
    };

    [[nodiscard]] const Extent& extent(const Recipe& recipe) const
    {
        return recipe.colorsBorders ? whole : picture;
    }
    [[nodiscard]] bool hasBorders() const { return picture.mask.cacheKey() != whole.mask.cacheKey(); }

    Photo photo;
    color::RgbSpace space;
    QImage small;    ///< enough so to grade within a frame
    QImage overview; ///< the same in sRGB, for the screen
    Extent whole;
    Extent picture; ///< without flat borders
};

using LoadedPhotoPtr = std::shared_ptr<const LoadedPhoto>;

/// The photos whose colors are wanted. A saved look sets them aside.
struct References {
    bool operator==(const References&) const = default;

    [[nodiscard]] bool empty() const { return photos.empty() && !look; }
    [[nodiscard]] QString title() const;

    std::vector<LoadedPhotoPtr> photos;
    SavedLookPtr look;
};

/// Part of a photo, before and after, in sRGB.
struct Preview {
    QRect region; ///< in the photo's own pixels
    QImage before;
    QImage after;
};

/// Keeps a preview in step with a photo, its references and a recipe. It solves again when it must, follows
/// the solver as that converges, and follows the look at once.
class Previewer : public QObject {
    Q_OBJECT

public:
    Previewer();

    void setPhotos(LoadedPhotoPtr photo, References references);
    /// The recipe must be valid.
    void setRecipe(const Recipe& recipe);
    /// The part that is on the screen, and its size there.
    void setView(QRect region, QSize pixels);
    void solveAgain();

    [[nodiscard]] const LoadedPhotoPtr& photo() const { return photo_; }
    [[nodiscard]] const References& references() const { return references_; }
    [[nodiscard]] const Recipe& recipe() const { return recipe_; }
    [[nodiscard]] Runner& runner() { return runner_; }
    /// From 0 to 1 while the natural mode is being fitted. The other modes are the runner's.
    [[nodiscard]] std::optional<double> fitProgress() const { return fitProgress_; }
    /// What the preview shows; empty while there is nothing to show.
    [[nodiscard]] Grade grade() const;

signals:
    void previewsReady(const otlab::Preview& whole, const otlab::Preview& inView);
    void progressed();
    /// The run that Details should show.
    void solving(const otlab::RunPtr& run);
    void failed(const QString& message);

private:
    void fitNatural();
    void startRuns();
    void develop();

    LoadedPhotoPtr photo_;
    References references_;
    Recipe recipe_;
    color::Matching solvedMatching_;
    Grade fitted_; ///< of the natural mode
    std::optional<double> fitProgress_;
    QRect viewRegion_;
    QImage viewSource_; ///< that part of the photo, at the screen's size
    QSize viewPixels_;
    Runner runner_;
    Job preparing_;
    Job developing_;
};

/// The example's photo and reference: from Debian's mate-backgrounds, or else generated scenes.
std::pair<Photo, Photo> examplePhotos();
std::pair<Photo, Photo> generatedPhotos();

} // namespace otlab
