#include "features/color/model/grading.h"

#include "color/borders.h"
#include "color/grading.h"
#include "color/natural.h"
#include "core/runs/run.h"
#include "io/cube.h"
#include "io/files.h"
#include "io/images/metadata.h"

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
    Photo photo{.path = path};
    photo.image = io::asPhoto(io::readImage(path, &photo.notes));
    photo.metadata = io::readMetadata(path);
    return maskPath.isEmpty() ? photo : withMask(std::move(photo), maskPath);
}

Photo withoutBorders(Photo photo)
{
    const std::vector<std::uint8_t> picture = color::pictureMask(io::pixelsOf(photo.image));
    if (picture.empty())
        return photo;
    const QImage painted = fittedMask(photo);
    QImage both(photo.image.size(), QImage::Format_Grayscale8);
    if (both.isNull())
        throw std::bad_alloc();
    bool leavesAny = false;
    for (int y = 0; y < both.height(); ++y) {
        uchar* line = both.scanLine(y);
        const uchar* own = painted.isNull() ? nullptr : painted.constScanLine(y);
        for (int x = 0; x < both.width(); ++x) {
            line[x] = picture[std::size_t(y) * both.width() + x] * (own ? own[x] : 255) / 255;
            leavesAny |= line[x] > 0;
        }
    }
    if (leavesAny) // a mask of the border alone asks for the border
        photo.mask = both;
    return photo;
}

color::Census censusOf(const Photo& photo)
{
    const QImage mask = fittedMask(photo);
    color::Census census = color::censusOf(io::pixelsOf(photo.image, mask), io::rgbSpaceOf(photo.image));
    if (census.bins.empty())
        io::fail(photo.path, mask.isNull() ? "every pixel is transparent"
                                           : "its mask leaves no pixel (white marks what counts)");
    return census;
}

color::Census pooled(const std::vector<color::Census>& censuses)
{
    color::Census all = censuses.at(0);
    for (std::size_t k = 1; k < censuses.size(); ++k)
        all = color::blended(all, censuses[k], 1.0 / double(k + 1));
    return all;
}

SavedLookPtr loadLook(const QString& path)
{
    auto [table, namesSpace] = io::readCube(path);
    return std::make_shared<SavedLook>(SavedLook{path, std::move(table), namesSpace});
}

void validate(const Recipe& recipe)
{
    color::validate(recipe.matching);
    color::validate(recipe.look);
    const bool unbalanced = recipe.matching.unbalanced || recipe.matching.mode == color::Mode::Natural;
    validateUsage(unbalanced ? Kind::Unbalanced : Kind::Plain, recipe.options);
}

ReadyProblemPtr paletteProblem(Problem problem, const QString& photoName, const QString& referenceName)
{
    return std::make_shared<ReadyProblem>(
        Setup{generatedInput(std::exchange(problem.source, {}), photoName),
              generatedInput(std::exchange(problem.target, {}), referenceName), problem});
}

Grade gradeOf(color::Mapping mapping)
{
    return [mapping = std::move(mapping)](const color::Look& look, const color::RgbSpace& space) {
        return color::tableOf(mapping, look, space);
    };
}

Grade gradeOf(const SavedLookPtr& saved)
{
    return [saved](const color::Look& look, const color::RgbSpace& space) {
        return color::tableOf(saved->table, look, space);
    };
}

Match match(const color::Census& photo, const color::Census& reference, const Recipe& recipe,
            const std::stop_token& stop)
{
    if (recipe.matching.mode == color::Mode::Natural) {
        color::Round last = color::fitNatural(photo, reference, recipe.matching, recipe.options, {}, stop);
        return {gradeOf(std::move(last.mapping)), {static_cast<const Summary&>(last.result)}};
    }
    color::Mapping mapping{recipe.matching};
    std::vector<Summary> solves;
    for (const Problem& problem : color::problemsFor(photo, reference, recipe.matching)) {
        const Result solved = solve(problem, recipe.options, {}, stop);
        mapping.moves.push_back(color::movesOf(problem, solved.plan));
        solves.push_back(static_cast<const Summary&>(solved));
    }
    return {gradeOf(std::move(mapping)), solves};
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

Photo prepared(Photo photo, const Recipe& recipe)
{
    if (recipe.delivery.srgb)
        photo.image = io::inSrgb(std::move(photo.image));
    return recipe.colorsBorders ? photo : withoutBorders(std::move(photo));
}

Delivered deliver(const QString& path, Photo photo, const Grade& grade, const Recipe& recipe,
                  const std::stop_token& stop)
{
    const io::Saving saving{recipe.delivery.quality, recipe.delivery.strip ? QByteArray() : photo.metadata};
    color::Table table = grade(recipe.look, io::rgbSpaceOf(photo.image));
    QStringList notes = io::writeImage(path, graded(std::move(photo), table, recipe.look, stop), saving);
    return {std::move(table), std::move(notes)};
}

} // namespace otlab
