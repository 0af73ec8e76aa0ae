#include "window/color_page.h"

#include "io/files.h"
#include "widgets/compare_view.h"
#include "widgets/forms/slider_field.h"
#include "widgets/notice.h"
#include "widgets/palette_view.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/sidebar.h"
#include "window/batch_dialog.h"
#include "window/color_export.h"
#include "window/photo_picker.h"
#include "window/reference_list.h"

#include <QPainter>
#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

ColorPage::ColorPage(Saver& saver)
    : Page("Color", saver), photo_(new PhotoPicker("Photo")), references_(new ReferenceList),
      notice_(new Notice), view_(new CompareView), referenceView_(new CompareView),
      palettes_(new PaletteView), board_(darkroom_.runner(), saver, RunBoard::Geometry::Without)
{
    offerUndo();
    addCommand(Menu::Open, "Open &photo…", [this] { photo_->browse(); }, QKeySequence::Open);
    addCommand(
        Menu::Open, "Open &reference…", [this] { references_->first().browse(); }, Qt::CTRL | Qt::Key_T);
    addCommand(Menu::Open, "Use a saved &look (.cube)…", [this] { references_->browseForLook(); });
    for (const auto& [title, make] :
         {std::pair("Two photos", &examplePhotos), {"Two generated scenes", generatedPhotos}}) {
        addExample(title, [this, make = make] {
            loadPhotos([make] {
                auto [photo, reference] = make();
                return ColorState{std::move(photo), std::move(reference)};
            });
        });
    }
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar, makeContent());
    addCommands(Menu::Export, board_.exports());
    connectDarkroom();

    const auto changed = [this] {
        photosChanged();
        emit edited();
    };
    photo_->offerLooks([this](const QString& path) { references_->open(path); });
    connect(photo_, &PhotoPicker::changed, this, changed);
    connect(photo_, &PhotoPicker::replacing, this, &ColorPage::keepPhotos);
    connect(photo_, &PhotoPicker::opened, this, &Page::opened);
    connect(photo_, &PhotoPicker::paintingRequested, this, [this] { paintMask(photo_); });
    connect(references_, &ReferenceList::changed, this, changed);
    connect(references_, &ReferenceList::replacing, this, &ColorPage::keepPhotos);
    connect(references_, &ReferenceList::opened, this, &Page::opened);
    connect(references_, &ReferenceList::paintingRequested, this, &ColorPage::paintMask);
    connect(&recipe_, &RecipeEditor::changed, this, &ColorPage::recipeChanged);
    connect(&loading_, &Job::failed, notice_, [this](const QString& message) { notice_->complain(message); });
    showStatus();
}

Sidebar* ColorPage::makeSidebar()
{
    QAction* swap = addCommand(Menu::Edit, "S&wap photo and reference", [this] { swapPhotos(); }, {}, "swap");
    QAction* add =
        addCommand(Menu::Open, "A&dd references…", [this] { references_->browseForMore(); }, {}, "add");
    auto* tools = new QWidget;
    auto* buttons = new QHBoxLayout(tools);
    buttons->setContentsMargins(0, 0, 0, 0);
    buttons->setSpacing(0);
    buttons->addWidget(makeToolButton(add));
    buttons->addWidget(makeToolButton(swap));
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Photos", tools);
    sidebar->add(photo_);
    sidebar->add(references_);

    const auto solveAgain = [this] {
        darkroom_.solveAgain();
        return photo_->print() && !darkroom_.references().empty();
    };
    Runner& runner = darkroom_.runner();
    QWidget* controls = makeRunControls(
        "Solve again", runner.pacer(), solveAgain, [&runner] { runner.stop(); },
        [&runner] { return runner.active() != nullptr; });
    recipe_.addTo(*sidebar, controls);

    needResult_ = {addCommand(
                       Menu::Export, "P&hoto…", [this] { exportPhoto(this, darkroom_, saver(), *notice_); },
                       Qt::CTRL | Qt::Key_E),
                   addCommand(Menu::Export, "Color &table (.cube)…",
                              [this] { exportColorTable(this, darkroom_, saver()); }),
                   addCommand(Menu::Export, "&Batch of photos…", [this] { runBatch(this, darkroom_); })};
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
    auto* beside = new Panel("Reference", referenceView_);
    beside->hide();
    viewCommand("&Reference", "color", [this, beside] {
        beside->setVisible(!beside->isVisible());
        showReferences();
    })->setCheckable(true);
    viewCommand("&Details", "compare", [details] {
        details->setVisible(!details->isVisible());
    })->setCheckable(true);
    result_->addBody(view_);
    return makeSplitter("color", Qt::Vertical,
                        {makeSplitter("colorTop", Qt::Horizontal, {result_, beside}, {3, 2}), details},
                        {3, 2});
}

void ColorPage::connectDarkroom()
{
    const Runner* runner = &darkroom_.runner();
    connect(&darkroom_, &Darkroom::progressed, this, &ColorPage::showStatus);
    connect(&darkroom_, &Darkroom::solving, this, [this, runner](const RunPtr& run) {
        board_.show({run});
        std::vector<const Measure*> from;
        std::vector<const Measure*> to;
        for (const RunPtr& each : runner->list().runs()) {
            from.push_back(&each->problem->problem().source);
            to.push_back(&each->problem->problem().target);
        }
        if (from.size() == (from[0]->dimension == 3 ? 1 : 3))
            palettes_->setPalettes(from, to, spaceOf(darkroom_.recipe().matching));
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
        if (!painted_ || painted_ == photo_)
            darkroom_.setView(region, pixels);
    });
    connect(view_, &CompareView::maskPainted, this, [this](const QImage& mask) { painted_->setMask(mask); });
}

bool ColorPage::isEmpty() const
{
    return !photo_->print() && references_->references().empty() && !photo_->loading() && !loading_.busy();
}

void ColorPage::store(Workspace& workspace)
{
    const auto [prints, look] = references_->references();
    if (!photo_->print() && prints.empty() && !look) {
        workspace.color = restoring_;
        return;
    }
    ColorState state{photo_->print() ? photo_->print()->photo : Photo(),
                     prints.empty() ? Photo() : prints[0]->photo,
                     darkroom_.recipe(),
                     {},
                     look};
    for (std::size_t k = 1; k < prints.size(); ++k)
        state.moreReferences.push_back(prints[k]->photo);
    workspace.color = state;
}

void ColorPage::restore(const Workspace& workspace)
{
    const ColorState state = workspace.color.value_or(ColorState());
    loading_.abandon();
    photo_->setPrint(nullptr);
    references_->setReferences({});
    photosChanged();
    recipe_.setRecipe(state.recipe);
    darkroom_.setRecipe(state.recipe);
    restoring_ = workspace.color;
    if (restoring_)
        loadPhotos([state] { return state; });
}

void ColorPage::keepOwnWork()
{
    keepPhotos("example");
}

/// The prints themselves: restore() would leave the cards empty for a moment, which the next Undo could meet.
void ColorPage::keepPhotos(const QString& cause)
{
    sinceChange_.invalidate();
    keepTrade(cause, [this, photo = photo_->print(), references = references_->references()]() mutable {
        loading_.abandon();
        photo_->setPrint(std::exchange(photo, photo_->print()));
        references_->setReferences(std::exchange(references, references_->references()));
        photosChanged();
    });
}

void ColorPage::loadPhotos(const std::function<ColorState()>& make)
{
    loading_.start([this, make](const std::stop_token& /*unused*/) {
        ColorState state = make();
        References references{.look = state.look};
        state.moreReferences.insert(state.moreReferences.begin(), state.reference);
        for (const Photo& reference : state.moreReferences) {
            if (!reference.image.isNull())
                references.prints.push_back(std::make_shared<const Print>(reference));
        }
        return [this, references,
                photo = state.photo.image.isNull() ? nullptr : std::make_shared<const Print>(state.photo)] {
            restoring_.reset();
            photo_->setPrint(photo);
            references_->setReferences(references);
            photosChanged();
        };
    });
}

/// Files and pastes that come one at a time fill the photo and the reference in turn.
bool ColorPage::takesReferenceNext()
{
    loading_.abandon();
    return std::exchange(referenceIsNext_, !referenceIsNext_) && !references_->references().look;
}

void ColorPage::open(const QStringList& paths)
{
    QStringList photos;
    for (const QString& path : paths) {
        if (io::suffixOf(path) == "cube")
            references_->open(path);
        else
            photos << path;
    }
    if (photos.size() > 2 && !references_->references().empty()) {
        QTimer::singleShot(0, this, [this, photos] { runBatch(this, darkroom_, photos); });
        return;
    }
    referenceIsNext_ &= paths.size() == 1;
    for (qsizetype k = 0; k < std::min<qsizetype>(2, photos.size()); ++k) {
        if (takesReferenceNext() || k == 1)
            references_->open(photos[k]);
        else
            photo_->open(photos[k]);
    }
}

void ColorPage::paste(const QMimeData& clipboard)
{
    (takesReferenceNext() ? references_->first() : *photo_).paste(clipboard);
}

void ColorPage::reload()
{
    photo_->reload();
    references_->reload();
}

void ColorPage::swapPhotos()
{
    References references = references_->references();
    if (!photo_->print() || references.prints.empty() || references.look)
        return;
    keepPhotos("swap");
    photo_->setPrint(std::exchange(references.prints[0], photo_->print()));
    references_->setReferences(references);
    photosChanged();
    emit edited();
}

void ColorPage::photosChanged()
{
    const PrintPtr& photo = photo_->print();
    const References references = references_->references();
    const auto imageOf = [](const PrintPtr& print) { return print ? print->overview.cacheKey() : 0; };
    const bool newPhoto = imageOf(photo) != imageOf(darkroom_.photo());
    if (newPhoto || references.empty()) {
        whole_ = photo ? Proof{photo->photo.image.rect(), photo->overview} : Proof();
        inView_ = {};
    }
    if (newPhoto || references.empty() ||
        !std::ranges::equal(references.prints, darkroom_.references().prints, {}, imageOf, imageOf))
        paintMask(painted_ == photo_ && !newPhoto ? photo_ : nullptr);
    else if (painted_ && painted_->print()->photo.mask.cacheKey() != view_->paintedMask().cacheKey())
        view_->beginPainting(painted_->print()->photo.mask);
    notice_->clear();
    recipe_.setSituation(!references.look, (photo && photo->hasBorders()) ||
                                               std::ranges::any_of(references.prints, &Print::hasBorders));
    darkroom_.setPrints(photo, references);
    view_->announceView();
    showReferences();
}

void ColorPage::recipeChanged()
{
    try {
        const Recipe recipe = recipe_.recipe();
        if (!sinceChange_.isValid() || sinceChange_.elapsed() > 600) {
            keepTrade("change of settings", [this, other = darkroom_.recipe()]() mutable {
                sinceChange_.invalidate();
                recipe_.setRecipe(other);
                darkroom_.setRecipe(std::exchange(other, darkroom_.recipe()));
                notice_->clear();
                emit edited();
            });
        }
        sinceChange_.start();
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
    if (painted_ && painted_ != photo_)
        view_->setLayers({painted_->print()->photo.image.rect(), painted_->print()->overview});
    else
        view_->setLayers({whole_.region, whole_.before, whole_.after},
                         {inView_.region, inView_.before, inView_.after});
}

/// One above another, at one width.
void ColorPage::showReferences()
{
    const auto& [prints, look] = darkroom_.references();
    if (!referenceView_->isVisibleTo(this) || look || prints.empty()) {
        referenceView_->setLayers({});
        return;
    }
    const int width = prints[0]->overview.width();
    const auto heightOf = [width](const PrintPtr& print) {
        return print->overview.height() * width / print->overview.width();
    };
    const int gap = width / 60;
    int height = -gap;
    for (const PrintPtr& print : prints)
        height += heightOf(print) + gap;
    QImage sheet(width, std::max(1, height), QImage::Format_RGB32);
    sheet.fill(palette().base().color());
    QPainter painter(&sheet);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    for (const PrintPtr& print : prints) {
        painter.drawImage(QRect(0, 0, width, heightOf(print)), print->overview);
        painter.translate(0, heightOf(print) + gap);
    }
    painter.end();
    referenceView_->setLayers({sheet.rect(), sheet});
}

void ColorPage::showStatus()
{
    const Runner& runner = darkroom_.runner();
    const auto& runs = runner.list().runs();
    for (QAction* action : needResult_)
        action->setEnabled(bool(darkroom_.grade()));
    const auto unfinished = std::ranges::find_if(
        runs, [](const RunPtr& run) { return !run->result || !succeeded(run->result->status); });
    if (runner.active())
        setStatus(statusLine(*runner.active()), runner.progress());
    else if (darkroom_.fitProgress())
        setStatus("Matching the colors…", darkroom_.fitProgress());
    else if (darkroom_.references().look && photo_->print())
        setStatus("The saved look is applied.");
    else if (runs.empty())
        setStatus("Choose a photo and a reference, or drop both here.");
    else if (unfinished != runs.end())
        setStatus(statusLine(**unfinished));
    else
        setStatus("The colors are matched   ·   " + statusLine(*runs.back()));
}

} // namespace otlab
