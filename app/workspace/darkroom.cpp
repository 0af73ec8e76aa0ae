#include "workspace/darkroom.h"

#include "color/grading.h"
#include "workspace/json.h"

#include <QElapsedTimer>

namespace otlab {

namespace {

constexpr int overviewSide = 1400;

QImage shrunk(const QImage& image, QSize size)
{
    const bool smaller = size.width() < image.width() || size.height() < image.height();
    const QImage result =
        smaller ? image.scaled(size.expandedTo({1, 1}), Qt::IgnoreAspectRatio, Qt::SmoothTransformation)
                : image;
    return result.convertToFormat(image.hasAlphaChannel() ? QImage::Format_ARGB32 : QImage::Format_RGB32);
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

void gradeProof(Proof& proof, const Photo& photo, const color::Table& table, bool regrain)
{
    const QSize whole = photo.image.size();
    const double radius =
        color::grainRadiusFor(whole.width(), whole.height()) * proof.before.width() / proof.region.width();
    proof.after = graded({photo.path, proof.before, partOf(photo.mask, whole, proof.region)}, table,
                         regrain ? radius : 0);
}

} // namespace

Print::Print(Photo given, const Print* earlier) : photo(std::move(given)), census(censusOf(photo))
{
    overview = earlier ? earlier->overview
                       : shrunk(photo.image,
                                photo.image.size().scaled(overviewSide, overviewSide, Qt::KeepAspectRatio));
}

Darkroom::Darkroom()
{
    connect(&runner_, &Runner::progressed, this, &Darkroom::develop);
    connect(&runner_, &Runner::finished, this, [this](const RunPtr& run) {
        if (run->state == Run::State::Failed)
            emit failed(run->error);
        develop();
    });
    for (const Job* job : {&preparing_, &developing_})
        connect(job, &Job::failed, this, &Darkroom::failed);
}

void Darkroom::setPrints(PrintPtr photo, PrintPtr reference)
{
    const bool sameImage = photo && photo_ && photo->photo.image.cacheKey() == photo_->photo.image.cacheKey();
    photo_ = std::move(photo);
    reference_ = std::move(reference);
    if (!sameImage) {
        view_ = {};
        runner_.reset();
        developing_.abandon();
    }
    solveAgain();
}

void Darkroom::setRecipe(const Recipe& recipe)
{
    const bool sameSolve =
        recipe.matching == recipe_.matching && json::of(recipe.options) == json::of(recipe_.options);
    recipe_ = recipe;
    if (sameSolve)
        develop();
    else
        solveAgain();
}

void Darkroom::setView(QRect region, QSize pixels)
{
    if (view_.region == region && viewPixels_ == pixels)
        return;
    view_ = {region};
    viewPixels_ = pixels;
    develop();
}

void Darkroom::solveAgain()
{
    if (!photo_ || !reference_) {
        preparing_.abandon();
        return;
    }
    preparing_.start(
        [this, photo = photo_, reference = reference_, recipe = recipe_](const std::stop_token& /*quick*/) {
            std::vector<RunPtr> runs;
            for (const CasePtr& problem : colorCases(photo->census, reference->census, recipe.matching,
                                                     photo->photo.title(), reference->photo.title())) {
                runs.push_back(std::make_shared<Run>(problem, recipe.options));
                if (recipe.matching.mode == color::Mode::Channels)
                    runs.back()->name +=
                        QString(", ") +
                        (recipe.matching.space == color::Space::Rgb ? "RGB" : "Lab")[runs.size() - 1];
            }
            return [this, runs, matching = recipe.matching] {
                solvedMatching_ = matching;
                runner_.reset();
                runner_.enqueue(runs);
            };
        });
}

bool Darkroom::hasMapping() const
{
    return std::ranges::any_of(runner_.list().runs(), [](const RunPtr& run) { return !run->plan.empty(); });
}

std::function<color::Mapping()> Darkroom::mapping() const
{
    std::vector<std::pair<CasePtr, Plan>> plans;
    for (const RunPtr& run : runner_.list().runs())
        plans.emplace_back(run->problem, run->plan);
    return [plans, matching = solvedMatching_] {
        color::Mapping result{matching};
        for (const auto& [problem, plan] : plans)
            result.moves.push_back(color::movesOf(problem->problem(), plan));
        return result;
    };
}

void Darkroom::develop()
{
    if (!photo_ || !hasMapping())
        return;
    developing_.follow([this, print = photo_, mapping = mapping(), look = recipe_.look, view = view_,
                        pixels = viewPixels_](const std::stop_token& /*quick*/) {
        QElapsedTimer timer;
        timer.start();
        const Photo& photo = print->photo;
        const color::Table table = color::tableOf(mapping(), look);
        Proof whole{photo.image.rect(), print->overview};
        gradeProof(whole, photo, table, look.regrain);

        // The overview serves until the view asks for more than it has.
        Proof inView = view;
        const bool closer = double(pixels.width()) * photo.image.width() >
                            1.05 * print->overview.width() * view.region.width();
        if (closer && photo.image.rect().contains(view.region) &&
            print->overview.width() < photo.image.width()) {
            if (inView.before.isNull())
                inView.before = shrunk(partOf(photo.image, photo.image.size(), view.region), pixels);
            gradeProof(inView, photo, table, look.regrain);
        }
        return [this, whole, inView, pixels, seconds = 1e-9 * double(timer.nsecsElapsed())] {
            if (view_.region == inView.region && viewPixels_ == pixels)
                view_.before = inView.before;
            runner_.clock().charge(seconds);
            emit proofsReady(whole, inView);
        };
    });
}

} // namespace otlab
