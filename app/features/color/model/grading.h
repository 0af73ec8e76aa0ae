#pragma once

#include "color/transfer.h"
#include "core/inputs/inputs.h"
#include "io/photo.h"
#include "otlab/solve.h"

#include <QImage>

namespace otlab {

/// A photo in its own RGB space, and which part of it counts.
struct Photo {
    [[nodiscard]] QString title() const;

    QString path; ///< or a name, for one that was generated or pasted
    QImage image;
    QImage mask;         ///< of any size, as it is stretched to fit; null for the whole photo
    QByteArray metadata; ///< as io::readMetadata gives it
    QStringList notes;   ///< what was left out in reading it
    io::Protection protection{QStringList{path}};
    io::Protection maskProtection;
};

/// Throws InputError. The mask must have the photo's proportions.
Photo loadPhoto(const QString& path, const QString& maskPath = {});
Photo withMask(Photo photo, const QString& maskPath);
/// With its flat borders, such as letterbox bars, taken out of its mask.
Photo withoutBorders(Photo photo);

/// Throws InputError if no pixel counts.
color::Census censusOf(const Photo& photo);
/// The colors of several photos, each of which counts the same.
color::Census pooled(const std::vector<color::Census>& censuses);

/// A color table from a file, which stands in for a reference.
struct SavedLook {
    QString path;
    color::Table table;
    bool namesSpace = true; ///< otherwise it is taken to be for sRGB
    io::Protection protection{QStringList{path}};
};

using SavedLookPtr = std::shared_ptr<const SavedLook>;

/// Throws InputError.
SavedLookPtr loadLook(const QString& path);

/// How a graded photo is written.
struct Delivery {
    bool operator==(const Delivery&) const = default;

    int quality = io::defaultQuality;
    bool strip = false; ///< without metadata
    bool srgb = false;
};

/// Everything that decides a color transfer, besides the photos.
struct Recipe {
    color::Matching matching;
    color::Look look;
    Options options{.method = "exact"};
    bool colorsBorders = false; ///< flat borders count, and change, like the rest
    Delivery delivery;
};

/// Throws UsageError.
void validate(const Recipe& recipe);

/// A problem between two palettes, ready to be run and drawn.
ReadyProblemPtr paletteProblem(Problem problem, const QString& photoName, const QString& referenceName);

/// Gives the table for a photo of some space. It may be called on any thread.
using Grade = std::function<color::Table(const color::Look&, const color::RgbSpace&)>;

Grade gradeOf(color::Mapping mapping);
Grade gradeOf(const SavedLookPtr& saved);

struct Match {
    Grade grade;
    std::vector<Summary> solves;
};

Match match(const color::Census& photo, const color::Census& reference, const Recipe& recipe,
            const std::stop_token& stop = {});

/// The photo with the table's colors. `grainRadius` is as for color::grade.
QImage graded(Photo photo, const color::Table& table, double grainRadius, const std::stop_token& stop = {});
/// The same for a whole photo at its full size.
QImage graded(Photo photo, const color::Table& table, const color::Look& look,
              const std::stop_token& stop = {});

/// The photo as the recipe wants it graded: in sRGB if it is to be saved so, and without its borders.
Photo prepared(Photo photo, const Recipe& recipe);

struct Delivered {
    color::Table table;
    QStringList notes; ///< on metadata that the format could not hold
};

/// Grades a prepared photo and writes it.
Delivered deliver(const QString& path, Photo photo, const Grade& grade, const Recipe& recipe,
                  const std::stop_token& stop = {});

} // namespace otlab
