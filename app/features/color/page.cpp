#include "features/color/page.h"

#include "features/color/batch_dialog.h"
#include "features/color/export.h"
#include "features/color/photo_picker.h"
#include "features/color/reference_list.h"
#include "io/files.h"
#include "widgets/compare_view.h"
#include "widgets/forms/slider_field.h"
#include "widgets/notice.h"
#include "widgets/palette_view.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "widgets/sidebar.h"
#include "window/dialogs.h"

#include <QFileInfo>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

ColorPage::ColorPage(Saver& saver)
    : Page("Color", saver), photo_(new PhotoPicker("Photo")), references_(new ReferenceList),
      notice_(new Notice), view_(new CompareView), referenceView_(new CompareView),
      palettes_(new PaletteView), board_(previewer_.runner(), saver, RunBoard::Geometry::Without)
{
    offerUndo();
    addCommand(Menu::Open, "Open &photo…", [this] { photo_->browse(); }, QKeySequence::Open);
    addCommand(
        Menu::Open, "Open &reference…", [this] { references_->first().browse(); }, Qt::CTRL | Qt::Key_T);
    addCommand(Menu::Open, "Use a saved &look (.cube)…", [this] { references_->browseForLook(); });
    for (const auto& [title, make] :
         {std::pair("Two photos", &examplePhotos), {"Two generated scenes", generatedPhotos}}) {
        addExample(
            title,
            "The photo takes on the colors of the reference. Drag the divider to compare, or drop your own two photos here.",
            [this, make = make] {
                holdsExample_ = {true, true};
                loadPhotos([make] {
                    auto [photo, reference] = make();
                    return ColorState{std::move(photo), std::move(reference)};
                });
            });
    }
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar, makeContent());
    addCommands(Menu::Export, board_.exports());
    connectPreviewer();

    const auto changed = [this] {
        photosChanged();
        emit edited();
    };
    connect(photo_, &PhotoPicker::changed, this, [this] { holdsExample_[0] = false; });
    connect(references_, &ReferenceList::changed, this, [this] { holdsExample_[1] = false; });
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
        previewer_.solveAgain();
        return photo_->loaded() && !previewer_.references().empty();
    };
    Runner& runner = previewer_.runner();
    QWidget* controls = makeRunControls(
        "Solve again", runner.pacer(), solveAgain, [&runner] { runner.stop(); },
        [&runner] { return runner.active() != nullptr; });
    recipe_.addTo(*sidebar, controls);

    needResult_ = {addCommand(
                       Menu::Export, "P&hoto…", [this] { exportPhoto(this, previewer_, saver(), *notice_); },
                       Qt::CTRL | Qt::Key_E),
                   addCommand(Menu::Export, "Color &table (.cube)…",
                              [this] { exportColorTable(this, previewer_, saver()); }),
                   addCommand(Menu::Export, "&Batch of photos…", [this] { runBatch(this, previewer_); })};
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
    referenceView_->setAccessibleName("Reference");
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

void ColorPage::connectPreviewer()
{
    const Runner* runner = &previewer_.runner();
    connect(&previewer_, &Previewer::progressed, this, &ColorPage::showStatus);
    connect(&previewer_, &Previewer::solving, this, [this, runner](const RunPtr& run) {
        board_.show({run});
        std::vector<const Measure*> from;
        std::vector<const Measure*> to;
        for (const RunPtr& each : runner->list().runs()) {
            from.push_back(&each->problem->problem().source);
            to.push_back(&each->problem->problem().target);
        }
        if (from.size() == (from[0]->dimension == 3 ? 1 : 3))
            palettes_->setPalettes(from, to, spaceOf(previewer_.recipe().matching));
    });
    connect(&previewer_, &Previewer::failed, notice_,
            [this](const QString& message) { notice_->complain(message); });
    connect(&previewer_, &Previewer::previewsReady, this,
            [this](const Preview& whole, const Preview& inView) {
                whole_ = whole;
                inView_ = inView;
                showPictures();
            });
    connect(view_, &CompareView::viewChanged, this, [this](QRect region, QSize pixels) {
        result_->setSubtitle(region.isEmpty() ? "" : "zoom " + SliderField::asPercent(view_->zoom()));
        if (!painted_ || painted_ == photo_)
            previewer_.setView(region, pixels);
    });
    connect(view_, &CompareView::maskPainted, this, [this](const QImage& mask) { painted_->setMask(mask); });
}

bool ColorPage::isEmpty() const
{
    return !photo_->loaded() && references_->references().empty() && !photo_->loading() && !loading_.busy();
}

/// JPEG, WebP, HEIC and AVIF are photos; the other image formats are as likely to hold masses.
bool ColorPage::claims(const QString& path) const
{
    return QStringList{"jpg", "jpeg", "webp", "heic", "heif", "hif", "avif", "cube"}.contains(
        io::suffixOf(path));
}

void ColorPage::store(Workspace& workspace)
{
    const auto [photos, look] = references_->references();
    if (!photo_->loaded() && photos.empty() && !look) {
        if (restoring_)
            workspace.put(*restoring_);
        return;
    }
    ColorState state{photo_->loaded() ? photo_->loaded()->photo : Photo(),
                     photos.empty() ? Photo() : photos[0]->photo,
                     previewer_.recipe(),
                     {},
                     look};
    for (std::size_t k = 1; k < photos.size(); ++k)
        state.moreReferences.push_back(photos[k]->photo);
    workspace.put(state);
}

void ColorPage::restore(const Workspace& workspace)
{
    const ColorState state = workspace.get<ColorState>();
    loading_.abandon();
    holdsExample_ = {};
    photo_->setLoaded(nullptr);
    references_->setReferences({});
    photosChanged();
    recipe_.setRecipe(state.recipe);
    previewer_.setRecipe(state.recipe);
    restoring_ = workspace.find<ColorState>() ? std::optional(state) : std::nullopt;
    if (restoring_)
        loadPhotos([kept = state] { return kept; });
}

void ColorPage::keepOwnWork()
{
    keepPhotos("example");
}

/// The photos themselves: restore() would leave the cards empty for a moment, which the next Undo could meet.
void ColorPage::keepPhotos(const QString& cause)
{
    sinceChange_.invalidate();
    dropHint();
    keepSwap(cause, [this, photo = photo_->loaded(), references = references_->references()]() mutable {
        loading_.abandon();
        holdsExample_ = {};
        dropHint();
        photo_->setLoaded(std::exchange(photo, photo_->loaded()));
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
                references.photos.push_back(std::make_shared<const LoadedPhoto>(reference));
        }
        return [this, references,
                photo =
                    state.photo.image.isNull() ? nullptr : std::make_shared<const LoadedPhoto>(state.photo)] {
            restoring_.reset();
            photo_->setLoaded(photo);
            references_->setReferences(references);
            photosChanged();
        };
    });
}

/// Those of the example are as good as vacant.
PhotoPicker* ColorPage::destinationOf(const QString& what)
{
    loading_.abandon();
    PhotoPicker& reference = references_->first();
    const auto side = ask::destination(
        this, what, {"Photo", "Reference"},
        {references_->references().look || (!photo_->loading() && (!photo_->loaded() || holdsExample_[0])),
         !reference.loading() && (!reference.loaded() || holdsExample_[1])});
    return !side ? nullptr : side == 0 ? photo_ : &reference;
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
        QTimer::singleShot(0, this, [this, photos] { runBatch(this, previewer_, photos); });
        return;
    }
    if (photos.size() > 1) {
        loading_.abandon();
        photo_->open(photos[0]);
        references_->open(photos[1]);
    } else if (!photos.isEmpty()) {
        // A drop must end before a dialog.
        QTimer::singleShot(0, this, [this, path = photos[0]] {
            if (PhotoPicker* picker = destinationOf(QFileInfo(path).fileName()))
                picker == photo_ ? photo_->open(path) : references_->open(path);
        });
    }
}

void ColorPage::paste()
{
    if (PhotoPicker* picker = destinationOf("the paste"))
        picker->paste();
}

void ColorPage::reload()
{
    photo_->reload();
    references_->reload();
}

void ColorPage::swapPhotos()
{
    References references = references_->references();
    if (!photo_->loaded() || references.photos.empty() || references.look)
        return;
    keepPhotos("swap");
    photo_->setLoaded(std::exchange(references.photos[0], photo_->loaded()));
    references_->setReferences(references);
    photosChanged();
    emit edited();
}

void ColorPage::photosChanged()
{
    const LoadedPhotoPtr& photo = photo_->loaded();
    const References references = references_->references();
    const auto imageOf = [](const LoadedPhotoPtr& loaded) {
        return loaded ? loaded->overview.cacheKey() : 0;
    };
    const bool newPhoto = imageOf(photo) != imageOf(previewer_.photo());
    if (newPhoto || references.empty()) {
        whole_ = photo ? Preview{photo->photo.image.rect(), photo->overview} : Preview();
        inView_ = {};
    }
    if (newPhoto || references.empty() ||
        !std::ranges::equal(references.photos, previewer_.references().photos, {}, imageOf, imageOf))
        paintMask(painted_ == photo_ && !newPhoto ? photo_ : nullptr);
    else if (painted_ && painted_->loaded()->photo.mask.cacheKey() != view_->paintedMask().cacheKey())
        view_->beginPainting(painted_->loaded()->photo.mask);
    notice_->clear();
    recipe_.setSituation(!references.look,
                         (photo && photo->hasBorders()) ||
                             std::ranges::any_of(references.photos, &LoadedPhoto::hasBorders));
    previewer_.setPhotos(photo, references);
    view_->announceView();
    showReferences();
}

void ColorPage::recipeChanged()
{
    try {
        const Recipe recipe = recipe_.recipe();
        if (!sinceChange_.isValid() || sinceChange_.elapsed() > 600) {
            keepSwap("change of settings", [this, other = previewer_.recipe()]() mutable {
                sinceChange_.invalidate();
                recipe_.setRecipe(other);
                previewer_.setRecipe(std::exchange(other, previewer_.recipe()));
                notice_->clear();
                emit edited();
            });
        }
        sinceChange_.start();
        notice_->clear();
        previewer_.setRecipe(recipe);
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
        view_->beginPainting(picker->loaded()->photo.mask);
    else
        view_->endPainting();
}

void ColorPage::showPictures()
{
    if (painted_ && painted_ != photo_)
        view_->setLayers({painted_->loaded()->photo.image.rect(), painted_->loaded()->overview});
    else
        view_->setLayers({whole_.region, whole_.before, whole_.after},
                         {inView_.region, inView_.before, inView_.after});
}

/// One above another, at one width.
void ColorPage::showReferences()
{
    const auto& [photos, look] = previewer_.references();
    if (!referenceView_->isVisibleTo(this) || look || photos.empty()) {
        referenceView_->setLayers({});
        return;
    }
    const int width = photos[0]->overview.width();
    const auto heightOf = [width](const LoadedPhotoPtr& loaded) {
        return loaded->overview.height() * width / loaded->overview.width();
    };
    const int gap = width / 60;
    int height = -gap;
    for (const LoadedPhotoPtr& loaded : photos)
        height += heightOf(loaded) + gap;
    QImage sheet(width, std::max(1, height), QImage::Format_RGB32);
    sheet.fill(palette().base().color());
    QPainter painter(&sheet);
    painter.setRenderHint(QPainter::SmoothPixmapTransform);
    for (const LoadedPhotoPtr& loaded : photos) {
        painter.drawImage(QRect(0, 0, width, heightOf(loaded)), loaded->overview);
        painter.translate(0, heightOf(loaded) + gap);
    }
    painter.end();
    referenceView_->setLayers({sheet.rect(), sheet});
}

void ColorPage::showStatus()
{
    const Runner& runner = previewer_.runner();
    const auto& runs = runner.list().runs();
    for (QAction* action : needResult_)
        action->setEnabled(bool(previewer_.grade()));
    const auto unfinished = std::ranges::find_if(
        runs, [](const RunPtr& run) { return !run->result || !succeeded(run->result->status); });
    if (runner.active())
        setStatus(statusLine(*runner.active()), runner.progress());
    else if (previewer_.fitProgress())
        setStatus("Matching the colors…", previewer_.fitProgress());
    else if (previewer_.references().look && photo_->loaded())
        setStatus("The saved look is applied.");
    else if (runs.empty())
        setStatus("Choose a photo and a reference, or drop both here.");
    else if (unfinished != runs.end())
        setStatus(statusLine(**unfinished));
    else
        setStatus("The colors are matched   ·   " + statusLine(*runs.back()));
}

} // namespace otlab
