#pragma once

#include "color/transfer.h"
#include "otlab/solve.h"
#include "workspace/inputs.h"

#include <QImage>

namespace otlab {

/// A photo in sRGB, and which part of it counts.
struct Photo {
    [[nodiscard]] QString title() const;

    QString path; ///< or a name, for one that was generated or pasted
    QImage image;
    QImage mask; ///< of any size, as it is stretched to fit; null for the whole photo
    io::Protection protection{QStringList{path}};
    io::Protection maskProtection;
};

/// Throws InputError. The mask must have the photo's proportions.
Photo loadPhoto(const QString& path, const QString& maskPath = {});
Photo withMask(Photo photo, const QString& maskPath);

/// Throws InputError if no pixel counts.
color::Census censusOf(const Photo& photo);

/// Everything that decides a color transfer, besides the photos.
struct Recipe {
    color::Matching matching;
    color::Look look;
    Options options{.method = "exact"};
};

/// Throws UsageError.
void validate(const Recipe& recipe);

/// color::problemsFor, ready to be run and drawn.
std::vector<CasePtr> colorCases(const color::Census& photo, const color::Census& reference,
                                const color::Matching& matching, const QString& photoName,
                                const QString& referenceName);

struct Match {
    color::Mapping mapping;
    std::vector<Summary> solves;
};

Match match(const color::Census& photo, const color::Census& reference, const Recipe& recipe,
            const std::stop_token& stop = {});

/// The photo with the table's colors. `grainRadius` is as for color::grade.
QImage graded(Photo photo, const color::Table& table, double grainRadius, const std::stop_token& stop = {});
/// The same for a whole photo at its full size.
QImage graded(Photo photo, const color::Table& table, const color::Look& look,
              const std::stop_token& stop = {});

} // namespace otlab
