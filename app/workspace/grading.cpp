#include "workspace/grading.h"

#include "color/grading.h"
#include "io/files.h"
#include "io/photo.h"
#include "workspace/run.h"

#include <QFileInfo>

namespace otlab {

namespace {

QImage fittedMask(const Photo& photo)
{
    if (photo.mask.isNull() || photo.mask.size() == photo.image.size())
        return photo.mask;
    QImage fitted(photo.image.size(), QImage::Format_Grayscale8);
    if (fitted.isNull())
        throw std::bad_alloc();
    color::stretchMask(io::pixelsOf(photo.mask, photo.mask), fitted.width(), fitted.height(), fitted.bits(),
                       fitted.bytesPerLine());
    return fitted;
}

} // namespace

QString Photo::title() const
{
    return QFileInfo(path).fileName();
}

Photo withMask(Photo photo, const QString& path)
{
    const QImage mask = io::asMask(io::readImage(path));
    const QSize size = photo.image.size();
    const double stretch = double(mask.width()) * size.height() / (double(mask.height()) * size.width());
    if (std::abs(stretch - 1) > 0.02)
        io::fail(path, QString("the mask is %1 × %2, which is not the shape of %3 (%4 × %5)")
                           .arg(mask.width())
                           .arg(mask.height())
                           .arg(photo.title())
                           .arg(size.width())
                           .arg(size.height()));
    photo.mask = mask;
    photo.maskProtection = io::Protection({path});
    return photo;
}

Photo loadPhoto(const QString& path, const QString& maskPath)
{
    Photo photo{path, io::readPhoto(path)};
    return maskPath.isEmpty() ? photo : withMask(std::move(photo), maskPath);
}

color::Census censusOf(const Photo& photo)
{
    const QImage mask = fittedMask(photo);
    color::Census census = color::censusOf(io::pixelsOf(photo.image, mask));
    if (census.bins.empty())
        io::fail(photo.path, mask.isNull() ? "every pixel is transparent"
                                           : "its mask leaves no pixel (white marks what counts)");
    return census;
}

void validate(const Recipe& recipe)
{
    color::validate(recipe.matching);
    color::validate(recipe.look);
    validateUsage(recipe.matching.unbalanced ? Kind::Unbalanced : Kind::Plain, recipe.options);
}

std::vector<CasePtr> colorCases(const color::Census& photo, const color::Census& reference,
                                const color::Matching& matching, const QString& photoName,
                                const QString& referenceName)
{
    std::vector<CasePtr> cases;
    for (Problem& problem : color::problemsFor(photo, reference, matching)) {
        cases.push_back(std::make_shared<Case>(
            Setup{generatedInput(std::exchange(problem.source, {}), photoName),
                  generatedInput(std::exchange(problem.target, {}), referenceName), problem}));
    }
    return cases;
}

Match match(const color::Census& photo, const color::Census& reference, const Recipe& recipe,
            const std::stop_token& stop)
{
    Match result{{recipe.matching}};
    for (const Problem& problem : color::problemsFor(photo, reference, recipe.matching)) {
        const Result solved = solve(problem, recipe.options, {}, stop);
        result.mapping.moves.push_back(color::movesOf(problem, solved.plan));
        result.solves.push_back(static_cast<const Summary&>(solved));
    }
    return result;
}

QImage graded(Photo photo, const color::Table& table, double grainRadius, const std::stop_token& stop)
{
    const QImage mask = fittedMask(photo);
    // A photo that nobody else holds is graded in place, unless regraining needs its neighbors.
    const QImage original = grainRadius > 0 ? photo.image : QImage();
    uchar* out = photo.image.bits();
    if (!out)
        throw std::bad_alloc();
    color::grade(io::pixelsOf(grainRadius > 0 ? original : photo.image, mask), table, grainRadius, out, stop);
    io::obey(stop);
    return std::move(photo.image);
}

QImage graded(Photo photo, const color::Table& table, const color::Look& look, const std::stop_token& stop)
{
    const double radius = look.regrain ? color::grainRadiusFor(photo.image.width(), photo.image.height()) : 0;
    return graded(std::move(photo), table, radius, stop);
}

} // namespace otlab
