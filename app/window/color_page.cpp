#include "window/color_page.h"

#include "widgets/compare_view.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/recipe_forms.h"
#include "widgets/forms/slider_field.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/palette_view.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/sidebar.h"
#include "window/batch_dialog.h"
#include "window/color_export.h"
#include "window/photo_picker.h"

#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

ColorPage::ColorPage(Saver& saver)
    : Page("Color", saver), photo_(new PhotoPicker("Photo")), reference_(new PhotoPicker("Reference")),
      lookForm_(new LookForm), matchingForm_(new MatchingForm), methodForm_(new MethodForm),
      stopForm_(new StopForm), notice_(new Notice), view_(new CompareView), palettes_(new PaletteView),
      board_(darkroom_.runner(), saver, RunBoard::Geometry::Without)
{
    methodForm_->offer(Kind::Plain);
    stopForm_->setOffersKkt(false);
    offerUndo();
    addCommand(Menu::Open, "Open &photo…", [this] { photo_->browse(); }, QKeySequence::Open);
    addCommand(Menu::Open, "Open &reference…", [this] { reference_->browse(); }, Qt::CTRL | Qt::Key_T);
    addExample("Two photos", [this] { loadPair(examplePhotos); });
    addExample("Two generated scenes", [this] { loadPair(generatedPhotos); });
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar, makeContent());
    addCommands(Menu::Export, board_.exports());
    connectDarkroom();

    for (PhotoPicker* picker : {photo_, reference_}) {
        connect(picker, &PhotoPicker::changed, this, &ColorPage::photosChanged);
        connect(picker, &PhotoPicker::changed, this, &Page::edited);
        connect(picker, &PhotoPicker::replacing, this, [this, picker](const QString& cause) {
            keepTrade(cause, [this, picker, other = picker->print()]() mutable {
                picker->setPrint(std::exchange(other, picker->print()));
                photosChanged();
            });
        });
        connect(picker, &PhotoPicker::opened, this, &Page::opened);
        connect(picker, &PhotoPicker::paintingRequested, this, [this, picker] { paintMask(picker); });
    }
    connect(lookForm_, &LookForm::changed, this, &ColorPage::recipeChanged);
    connect(matchingForm_, &MatchingForm::changed, this, &ColorPage::recipeChanged);
    connect(methodForm_, &MethodForm::changed, this, &ColorPage::recipeChanged);
    connect(stopForm_, &StopForm::changed, this, &ColorPage::recipeChanged);
    connect(&loadingPair_, &Job::failed, notice_,
            [this](const QString& message) { notice_->complain(message); });
    showStatus();
}

Sidebar* ColorPage::makeSidebar()
{
    QAction* swap = addCommand(
        Menu::Edit, "S&wap photo and reference",
        [this] {
            if (!photo_->print() || !reference_->print())
                return;
            keepTrade("swap", [this] { swapPhotos(); });
            swapPhotos();
            emit edited();
        },
        {}, "swap");
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Photos", makeToolButton(swap));
    sidebar->add(photo_);
    sidebar->add(reference_);
    sidebar->addHeading("Look");
    sidebar->add(lookForm_);
    sidebar->addHeading("Matching");
    sidebar->add(matchingForm_);

    const auto solveAgain = [this] {
        recipeChanged();
        darkroom_.solveAgain();
        return photo_->print() && reference_->print();
    };
    Runner& runner = darkroom_.runner();
    QWidget* controls = makeRunControls(
        "Solve again", runner.pacer(), solveAgain, [&runner] { runner.stop(); },
        [&runner] { return runner.active() != nullptr; });
    sidebar->addFold("Method", stackIn(new QWidget, {methodForm_, stopForm_, controls}, 6));

    needResult_ = {
        addCommand(
            Menu::Export, "P&hoto…", [this] { exportPhoto(this, darkroom_, saver()); }, Qt::CTRL | Qt::Key_E),
        addCommand(Menu::Export, "Color &table (.cube)…",
                   [this] { exportColorTable(this, darkroom_, saver()); }),
        addCommand(Menu::Export, "&Batch of photos…",
                   [this] { runBatch(this, reference_->print()->photo, darkroom_.recipe()); })};
    auto* others = new QWidget;
    auto* row = new QHBoxLayout(others);
    row->setContentsMargins(0, 0, 0, 0);
    row->addWidget(makeButton("Color table…", needResult_[1]));
    row->addWidget(makeButton("Batch…", needResult_[2]));
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(makeButton("Save the photo…", needResult_[0], "primary"));
    sidebar->addToFooter(others);
    return sidebar;
}

QWidget* ColorPage::makeContent()
{
    auto* brush = new SliderField("Brush size", "The radius of the brush, on the screen.", 200,
                                  [](double pixels) { return QString::number(pixels); });
    brush->setValue(40);
    brush->setFixedWidth(170);
    connect(brush, &SliderField::changed, this,
            [this, brush] { view_->setBrushRadius(std::max(2, qRound(brush->value()))); });
    QAction* done = makeAction(this, "Done painting");
    connect(done, &QAction::triggered, this, [this] { paintMask(nullptr); });
    brushBar_ = new QWidget;
    auto* bar = new QHBoxLayout(brushBar_);
    bar->setContentsMargins(0, 0, 12, 0);
    bar->addWidget(makeLabel("Brush", "muted"));
    bar->addWidget(brush);
    bar->addWidget(makeButton("Done", done, "primary"));
    brushBar_->hide();

    QWidget* details =
        makeSplitter("colorDetails", Qt::Horizontal,
                     {board_.convergence(), board_.plans(), new Panel("Palettes", palettes_)}, {4, 4, 2});
    details->hide();
    const auto viewCommand = [this](const QString& text, const QString& iconName,
                                    const std::function<void()>& act) {
        QAction* action = addCommand(Menu::Edit, text, act, {}, iconName);
        result_->addControl(makeToolButton(action, true));
        return action;
    };
    result_ = new Panel("Result");
    result_->addControl(brushBar_);
    needResult_ << viewCommand("&Mask", "brush", [this] { paintMask(painted_ ? nullptr : photo_); });
    viewCommand("&Fit", "fit", [this] { view_->fit(); });
    viewCommand("&100%", {}, [this] { view_->zoomTo(1); });
    viewCommand("&Details", "compare", [details] {
        details->setVisible(!details->isVisible());
    })->setCheckable(true);
    result_->addBody(view_);
    return makeSplitter("color", Qt::Vertical, {result_, details}, {3, 2});
}

void ColorPage::connectDarkroom()
{
    const Runner* runner = &darkroom_.runner();
    connect(runner, &Runner::progressed, this, &ColorPage::showStatus);
    connect(runner, &Runner::busyChanged, this, &ColorPage::showStatus);
    connect(runner, &Runner::started, this, [this, runner](const RunPtr& run) {
        board_.show({run});
        std::vector<const Measure*> from;
        std::vector<const Measure*> to;
        for (const RunPtr& each : runner->list().runs()) {
            from.push_back(&each->problem->problem().source);
            to.push_back(&each->problem->problem().target);
        }
        if (from.size() == (from[0]->dimension == 3 ? 1 : 3))
            palettes_->setPalettes(from, to, darkroom_.recipe().matching.space);
    });
    connect(&darkroom_, &Darkroom::failed, notice_,
            [this](const QString& message) { notice_->complain(message); });
    connect(&darkroom_, &Darkroom::proofsReady, this, [this](const Proof& whole, const Proof& inView) {
        whole_ = whole;
        inView_ = inView;
        showPictures();
    });
    connect(view_, &CompareView::viewChanged, this, [this](QRect region, QSize pixels) {
        result_->setSubtitle(region.isEmpty() ? "" : "zoom " + SliderField::asPercent(view_->zoom()));
        if (painted_ != reference_)
            darkroom_.setView(region, pixels);
    });
    connect(view_, &CompareView::maskPainted, this, [this](const QImage& mask) { painted_->setMask(mask); });
}

bool ColorPage::isEmpty() const
{
    return !photo_->print() && !reference_->print() && !photo_->loading() && !loadingPair_.busy();
}

void ColorPage::store(Workspace& workspace)
{
    const auto photoOf = [](const PhotoPicker* picker) {
        return picker->print() ? picker->print()->photo : Photo();
    };
    if (photo_->print() || reference_->print())
        workspace.color = {photoOf(photo_), photoOf(reference_), darkroom_.recipe()};
    else
        workspace.color = restoring_;
}

void ColorPage::restore(const Workspace& workspace)
{
    const ColorState state = workspace.color.value_or(ColorState());
    loadingPair_.abandon();
    photo_->setPrint(nullptr);
    reference_->setPrint(nullptr);
    photosChanged();
    lookForm_->setLook(state.recipe.look);
    matchingForm_->setMatching(state.recipe.matching);
    methodForm_->offer(state.recipe.matching.unbalanced ? Kind::Unbalanced : Kind::Plain);
    methodForm_->setOptions(state.recipe.options);
    stopForm_->setRules(state.recipe.options.stop);
    darkroom_.setRecipe(state.recipe);
    restoring_ = workspace.color;
    if (restoring_)
        loadPair([state] { return std::pair(state.photo, state.reference); });
}

/// The prints themselves: restore() would leave the cards empty for a moment, which the next Undo could meet.
void ColorPage::keepOwnWork()
{
    keepTrade("example", [this, photo = photo_->print(), reference = reference_->print()]() mutable {
        loadingPair_.abandon();
        photo_->setPrint(std::exchange(photo, photo_->print()));
        reference_->setPrint(std::exchange(reference, reference_->print()));
        photosChanged();
    });
}

void ColorPage::loadPair(const std::function<std::pair<Photo, Photo>()>& make)
{
    loadingPair_.start([this, make](const std::stop_token& /*unused*/) {
        const auto printOf = [](Photo& photo) {
            return photo.image.isNull() ? nullptr : std::make_shared<const Print>(std::move(photo));
        };
        auto [photo, reference] = make();
        return [this, first = printOf(photo), second = printOf(reference)] {
            restoring_.reset();
            photo_->setPrint(first);
            reference_->setPrint(second);
            photosChanged();
        };
    });
}

/// Files and pastes that come one at a time fill the photo and the reference in turn.
PhotoPicker* ColorPage::nextPicker()
{
    loadingPair_.abandon();
    return std::exchange(referenceIsNext_, !referenceIsNext_) ? reference_ : photo_;
}

void ColorPage::open(const QStringList& paths)
{
    if (paths.size() > 2 && reference_->print()) {
        QTimer::singleShot(0, this, [this, paths] {
            runBatch(this, reference_->print()->photo, darkroom_.recipe(), paths);
        });
        return;
    }
    referenceIsNext_ &= paths.size() == 1;
    for (const QString& path : paths.mid(0, 2))
        nextPicker()->open(path);
}

void ColorPage::paste(const QMimeData& clipboard)
{
    nextPicker()->paste(clipboard);
}

void ColorPage::reload()
{
    photo_->reload();
    reference_->reload();
}

void ColorPage::swapPhotos()
{
    const PrintPtr photo = photo_->print();
    photo_->setPrint(reference_->print());
    reference_->setPrint(photo);
    photosChanged();
}

void ColorPage::photosChanged()
{
    const PrintPtr& photo = photo_->print();
    const auto isNew = [](const PrintPtr& now, const PrintPtr& before) {
        return now && (!before || now->overview.cacheKey() != before->overview.cacheKey());
    };
    if (!photo || isNew(photo, darkroom_.photo())) {
        whole_ = photo ? Proof{photo->photo.image.rect(), photo->overview} : Proof();
        inView_ = {};
    }
    if (!photo || (painted_ && !painted_->print()) || isNew(photo, darkroom_.photo()) ||
        isNew(reference_->print(), darkroom_.reference()))
        paintMask(nullptr);
    else if (painted_ && painted_->print()->photo.mask.cacheKey() != view_->paintedMask().cacheKey())
        view_->beginPainting(painted_->print()->photo.mask);
    notice_->clear();
    darkroom_.setPrints(photo, reference_->print());
    view_->announceView();
    showStatus();
}

void ColorPage::recipeChanged()
{
    try {
        const color::Matching matching = matchingForm_->matching();
        methodForm_->offer(matching.unbalanced ? Kind::Unbalanced : Kind::Plain);
        const Recipe recipe{matching, lookForm_->look(), methodForm_->options(stopForm_->rules())};
        validate(recipe);
        notice_->clear();
        darkroom_.setRecipe(recipe);
        emit edited();
    } catch (const UsageError& error) {
        notice_->complain(messageOf(error));
    }
}

void ColorPage::paintMask(PhotoPicker* picker)
{
    painted_ = picker;
    brushBar_->setVisible(picker != nullptr);
    showPictures();
    view_->setBrushHint(picker == photo_ ? "Paint what should change." : "Paint the colors to take.");
    if (picker)
        view_->beginPainting(picker->print()->photo.mask);
    else
        view_->endPainting();
}

void ColorPage::showPictures()
{
    if (painted_ == reference_)
        view_->setLayers({reference_->print()->photo.image.rect(), reference_->print()->overview});
    else
        view_->setLayers({whole_.region, whole_.before, whole_.after},
                         {inView_.region, inView_.before, inView_.after});
}

void ColorPage::showStatus()
{
    const Runner& runner = darkroom_.runner();
    const auto& runs = runner.list().runs();
    for (QAction* action : needResult_)
        action->setEnabled(darkroom_.hasMapping());
    const auto unfinished = std::ranges::find_if(
        runs, [](const RunPtr& run) { return !run->result || !succeeded(run->result->status); });
    if (runner.active())
        setStatus(statusLine(*runner.active()), runner.progress());
    else if (runs.empty())
        setStatus("Choose a photo and a reference, or drop both here.");
    else if (unfinished != runs.end())
        setStatus(statusLine(**unfinished));
    else
        setStatus("The colors are matched   ·   " + statusLine(*runs.back()));
}

} // namespace otlab
