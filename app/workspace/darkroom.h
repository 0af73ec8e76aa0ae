#pragma once

#include "workspace/grading.h"
#include "workspace/runner.h"

namespace otlab {

/// A photo with what the Color page needs of it at hand.
struct Print {
    /// Throws InputError if no pixel counts. An earlier print of the same image saves work.
    explicit Print(Photo given, const Print* earlier = nullptr);

    Photo photo;
    QImage overview; ///< small enough to grade within a frame
    color::Census census;
};

using PrintPtr = std::shared_ptr<const Print>;

/// Part of a photo, before and after.
struct Proof {
    QRect region; ///< in the photo's own pixels
    QImage before;
    QImage after;
};

/// Keeps a preview in step with two photos and a recipe. It solves again when it must, follows the
/// solver as that converges, and follows the look at once.
class Darkroom : public QObject {
    Q_OBJECT

public:
    Darkroom();

    void setPrints(PrintPtr photo, PrintPtr reference);
    /// The recipe must be valid.
    void setRecipe(const Recipe& recipe);
    /// The part that is on the screen, and its size there.
    void setView(QRect region, QSize pixels);
    void solveAgain();

    [[nodiscard]] const PrintPtr& photo() const { return photo_; }
    [[nodiscard]] const PrintPtr& reference() const { return reference_; }
    [[nodiscard]] const Recipe& recipe() const { return recipe_; }
    [[nodiscard]] Runner& runner() { return runner_; }
    /// Whether any solve has a plan yet.
    [[nodiscard]] bool hasMapping() const;
    /// What the preview shows. The function may be called on any thread.
    [[nodiscard]] std::function<color::Mapping()> mapping() const;

signals:
    void proofsReady(const otlab::Proof& whole, const otlab::Proof& inView);
    void failed(const QString& message);

private:
    void develop();

    PrintPtr photo_;
    PrintPtr reference_;
    Recipe recipe_;
    color::Matching solvedMatching_;
    Proof view_;
    QSize viewPixels_;
    Runner runner_;
    Job preparing_;
    Job developing_;
};

/// The example's photo and reference: from Debian's mate-backgrounds, or else generated scenes.
std::pair<Photo, Photo> examplePhotos();
std::pair<Photo, Photo> generatedPhotos();

} // namespace otlab
