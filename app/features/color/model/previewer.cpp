#include "features/color/model/previewer.h"

#include "color/grading.h"
#include "color/natural.h"
#include "core/storage/json.h"

#include <QColorSpace>
#include <QElapsedTimer>
#include <QFileInfo>

namespace otlab {

namespace {

constexpr int overviewSide = 1400;

QImage shrunk(const QImage& image, QSize size)
{
    const bool smaller = size.width() < image.width() || size.height() < image.height();
    QImage result =
        smaller ? image.scaled(size.expandedTo({1, 1}), Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                : image;
    result.convertTo(image.hasAlphaChannel() ? QImage::Format_ARGB32 : QImage::Format_RGB32);
    result.setColorSpace(image.colorSpace());
    return result;
}

/// The part of `image` that stands for `region` of a photo of the size `whole`.
QImage partOf(const QImage& image, QSize whole, QRect region)
{
    const QTransform toImage =
        QTransform::fromScale(double(image.width()) / whole.width(), double(image.height()) / whole.height());
    const QRect part = toImage.mapRect(QRectF(region)).toRect();
    return image.isNull() || part == image.rect()
               ? image
               : image.copy({part.topLeft(), part.size().expandedTo({1, 1})});
}

/// `source` shows `region` of the photo, in the photo's own space.
QImage gradedPart(const LoadedPhoto& loaded, QRect region, const QImage& source, const color::Table& table,
                  const Recipe& recipe)
{
    const QSize whole = loaded.photo.image.size();
    const double radius =
        color::grainRadiusFor(whole.width(), whole.height()) * source.width() / region.width();
    return io::inSrgb(graded({{}, source, partOf(loaded.extent(recipe).mask, whole, region)}, table,
                             recipe.look.regrain ? radius : 0));
}

color::Census censusOf(const References& references, const Recipe& recipe)
{
    std::vector<color::Census> all;
    all.reserve(references.photos.size());
    for (const LoadedPhotoPtr& loaded : references.photos)
        all.push_back(loaded->extent(recipe).census);
    return pooled(all);
}

} // namespace

LoadedPhoto::LoadedPhoto(Photo given, const LoadedPhoto* earlier)
    : photo(std::move(given)), space(io::rgbSpaceOf(photo.image)),
      small(earlier ? earlier->small
                    : shrunk(photo.image,
                             photo.image.size().scaled(overviewSide, overviewSide, Qt::KeepAspectRatio))),
      overview(earlier ? earlier->overview : io::inSrgb(small)), whole{photo.mask, censusOf(photo)}
{
    const Photo inner = withoutBorders(photo);
    picture = inner.mask.cacheKey() == photo.mask.cacheKey() ? whole : Extent{inner.mask, censusOf(inner)};
}

QString References::title() const
{
    if (look)
        return QFileInfo(look->path).fileName();
    return photos.size() == 1 ? photos[0]->photo.title() : QString("%1 references").arg(photos.size());
}

Previewer::Previewer()
{
    connect(&runner_, &Runner::started, this, &Previewer::solving);
    connect(&runner_, &Runner::progressed, this, &Previewer::develop);
    connect(&runner_, &Runner::progressed, this, &Previewer::progressed);
    connect(&runner_, &Runner::busyChanged, this, &Previewer::progressed);
    connect(&runner_, &Runner::finished, this, [this](const RunPtr& run) {
        if (run->state == Run::State::Failed)
            emit failed(run->error);
        develop();
    });
    connect(&preparing_, &Job::busyChanged, this, [this](bool busy) {
        if (!busy && std::exchange(fitProgress_, {}))
            emit progressed();
    });
    for (const Job* job : {&preparing_, &developing_})
        connect(job, &Job::failed, this, &Previewer::failed);
}

void Previewer::setPhotos(LoadedPhotoPtr photo, References references)
{
    const bool sameImage = photo && photo_ && photo->photo.image.cacheKey() == photo_->photo.image.cacheKey();
    photo_ = std::move(photo);
    references_ = std::move(references);
    preparing_.abandon();
    if (!sameImage) {
        viewRegion_ = {};
        viewSource_ = {};
    }
    if (!sameImage || references_.empty() || references_.look) {
        fitted_ = {};
        runner_.reset();
        developing_.abandon();
    }
    solveAgain();
}

void Previewer::setRecipe(const Recipe& recipe)
{
    const bool sameSolve = recipe.matching == recipe_.matching &&
                           recipe.colorsBorders == recipe_.colorsBorders &&
                           json::of(recipe.options) == json::of(recipe_.options);
    recipe_ = recipe;
    if (sameSolve)
        develop();
    else
        solveAgain();
}

void Previewer::setView(QRect region, QSize pixels)
{
    if (viewRegion_ == region && viewPixels_ == pixels)
        return;
    viewRegion_ = region;
    viewPixels_ = pixels;
    viewSource_ = {};
    develop();
}

void Previewer::solveAgain()
{
    fitProgress_.reset();
    if (!photo_ || references_.empty() || references_.look)
        develop();
    else if (recipe_.matching.mode == color::Mode::Natural)
        fitNatural();
    else
        startRuns();
    emit progressed();
}

void Previewer::fitNatural()
{
    if (runner_.active())
        runner_.reset();
    fitProgress_ = 0;
    // A fit takes a moment, so one in hand may finish: the preview then moves while the slider does.
    preparing_.follow([this, photo = photo_, references = references_, recipe = recipe_,
                       showsRounds = !fitted_](const std::stop_token& stop) {
        QElapsedTimer timer;
        timer.start();
        const auto onRound = [&](const color::Round& round) {
            // Early rounds would make a preview that is nearly right jump back.
            const bool shown = showsRounds || timer.elapsed() > 300;
            preparing_.post(
                [this, grade = shown ? gradeOf(round.mapping) : Grade(), progress = round.progress] {
                    fitProgress_ = progress;
                    fitted_ = grade ? grade : fitted_;
                    if (grade)
                        develop();
                    emit progressed();
                });
        };
        color::Round last = color::fitNatural(photo->extent(recipe).census, censusOf(references, recipe),
                                              recipe.matching, recipe.options, onRound, stop);
        const auto run =
            std::make_shared<Run>(paletteProblem(last.problem, photo->photo.title(), references.title()),
                                  Options{last.result.method, last.result.parameters});
        run->finish({std::move(last.result)});
        return [this, run, grade = gradeOf(std::move(last.mapping))] {
            fitted_ = grade;
            runner_.reset({run});
            emit solving(run);
            develop();
        };
    });
}

void Previewer::startRuns()
{
    preparing_.start(
        [this, photo = photo_, references = references_, recipe = recipe_](const std::stop_token& /*quick*/) {
            std::vector<RunPtr> runs;
            for (const Problem& problem : color::problemsFor(photo->extent(recipe).census,
                                                             censusOf(references, recipe), recipe.matching)) {
                runs.push_back(std::make_shared<Run>(
                    paletteProblem(problem, photo->photo.title(), references.title()), recipe.options));
                if (recipe.matching.mode == color::Mode::Channels)
                    runs.back()->name +=
                        QString(", ") +
                        (spaceOf(recipe.matching) == color::Space::Rgb ? "RGB" : "Lab")[runs.size() - 1];
            }
            return [this, runs, matching = recipe.matching] {
                solvedMatching_ = matching;
                fitted_ = {};
                runner_.reset();
                runner_.enqueue(runs);
            };
        });
}

Grade Previewer::grade() const
{
    if (!photo_ || references_.look || fitted_)
        return !photo_ ? Grade() : references_.look ? gradeOf(references_.look) : fitted_;
    std::vector<std::pair<ReadyProblemPtr, Plan>> plans;
    for (const RunPtr& run : runner_.list().runs())
        plans.emplace_back(run->problem, run->plan);
    if (std::ranges::all_of(plans, [](const auto& each) { return each.second.empty(); }))
        return {};
    return [plans, matching = solvedMatching_](const color::Look& look, const color::RgbSpace& space) {
        color::Mapping mapping{matching};
        for (const auto& [problem, plan] : plans)
            mapping.moves.push_back(color::movesOf(problem->problem(), plan));
        return color::tableOf(mapping, look, space);
    };
}

void Previewer::develop()
{
    if (!grade())
        return;
    developing_.follow([this, loaded = photo_, grade = grade(), recipe = recipe_, region = viewRegion_,
                        known = viewSource_, pixels = viewPixels_](const std::stop_token& /*quick*/) {
        QElapsedTimer timer;
        timer.start();
        const QImage& image = loaded->photo.image;
        const color::Table table = grade(recipe.look, loaded->space);
        const Preview whole{image.rect(), loaded->overview,
                            gradedPart(*loaded, image.rect(), loaded->small, table, recipe)};

        // The overview serves until the view asks for more than it has.
        Preview inView{region};
        QImage source = known;
        const bool closer =
            double(pixels.width()) * image.width() > 1.05 * loaded->small.width() * region.width();
        if (closer && image.rect().contains(region) && loaded->small.width() < image.width()) {
            source = source.isNull() ? shrunk(partOf(image, image.size(), region), pixels) : source;
            inView = {region, io::inSrgb(source), gradedPart(*loaded, region, source, table, recipe)};
        }
        return [this, whole, inView, source, pixels, seconds = 1e-9 * double(timer.nsecsElapsed())] {
            if (viewRegion_ == inView.region && viewPixels_ == pixels)
                viewSource_ = source;
            runner_.clock().charge(seconds);
            emit previewsReady(whole, inView);
        };
    });
}

} // namespace otlab
