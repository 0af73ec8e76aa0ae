#include "features/color/reference_list.h"

#include "features/color/photo_picker.h"
#include "io/files.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/tab_order.h"
#include "window/dialogs.h"

#include <QFileInfo>
#include <QMenu>
#include <QVBoxLayout>

namespace otlab {

namespace {

/// Every hue from light to dark, as the look renders it.
QImage swatchOf(const SavedLook& look)
{
    QImage chart(168, 112, QImage::Format_RGB32);
    for (int y = 0; y < chart.height(); ++y) {
        for (int x = 0; x < chart.width(); ++x)
            chart.setPixelColor(
                x, y, QColor::fromHsl(359 * x / chart.width(), 130, 235 - 215 * y / chart.height()));
    }
    return graded({{}, chart}, color::tableOf(look.table, {}, {}), 0.0);
}

} // namespace

ReferenceList::ReferenceList()
    : layout_(new QVBoxLayout(this)), lookCard_(new InputSlot("Saved look", InputSlot::Size::Large)),
      notice_(new Notice)
{
    layout_->setContentsMargins(0, 0, 0, 0);
    layout_->setSpacing(5);
    layout_->addWidget(lookCard_);
    layout_->addWidget(notice_);
    addPicker();
    lookCard_->menu()->addAction("&Open…", this, &ReferenceList::browseForLook);
    lookCard_->menu()->addAction("&Go back to the reference", this, [this] {
        emit replacing("saved look");
        look_.reset();
        showCards();
        emit changed();
    });
    connect(lookCard_, &InputSlot::clicked, this, &ReferenceList::browseForLook);
    connect(lookCard_, &InputSlot::dropped, this, [this](const QStringList& paths) { open(paths.front()); });
    connect(&job_, &Job::failed, notice_, [this](const QString& message) { notice_->complain(message); });
    showCards();
}

PhotoPicker* ReferenceList::addPicker()
{
    auto* picker =
        new PhotoPicker(pickers_.empty() ? "Reference" : QString("Reference %1").arg(pickers_.size() + 1));
    picker->offerLooks([this](const QString& path) { open(path); });
    picker->menu()->addSeparator();
    picker->menu()->addAction("&Add another reference…", this, &ReferenceList::browseForMore);
    picker->menu()->addAction("&Use a saved look…", this, &ReferenceList::browseForLook);
    picker->menu()->addAction("&Remove", this, [this, picker] {
        emit replacing("removal");
        picker->setLoaded(nullptr);
        setReferences(references());
        emit changed();
    });
    layout_->insertWidget(static_cast<int>(pickers_.size()), picker);
    connect(picker, &PhotoPicker::changed, this, [this] {
        look_.reset();
        showCards();
        emit changed();
    });
    connect(picker, &PhotoPicker::replacing, this, &ReferenceList::replacing);
    connect(picker, &PhotoPicker::opened, this, &ReferenceList::opened);
    connect(picker, &PhotoPicker::paintingRequested, this,
            [this, picker] { emit paintingRequested(picker); });
    orderTabs(window());
    return pickers_.emplace_back(picker);
}

References ReferenceList::references() const
{
    References references{.look = look_};
    for (const PhotoPicker* picker : pickers_) {
        if (picker->loaded())
            references.photos.push_back(picker->loaded());
    }
    return references;
}

void ReferenceList::setReferences(const References& references)
{
    job_.abandon();
    while (pickers_.size() < references.photos.size())
        addPicker();
    for (std::size_t k = 0; k < pickers_.size(); ++k)
        pickers_[k]->setLoaded(k < references.photos.size() ? references.photos[k] : nullptr);
    look_ = references.look;
    showCards();
}

void ReferenceList::showCards()
{
    for (PhotoPicker* picker : pickers_)
        picker->setVisible(!look_ && (picker == &first() || picker->loaded() || picker->loading()));
    lookCard_->setVisible(look_ != nullptr);
    notice_->clear();
    if (look_)
        lookCard_->display(QFileInfo(look_->path).fileName(),
                           (look_->namesSpace ? "for " : "taken to be for ") +
                               io::text(look_->table.space.name),
                           swatchOf(*look_));
}

void ReferenceList::open(const QString& path)
{
    if (io::suffixOf(path) != "cube") {
        look_.reset();
        showCards();
        first().open(path);
        emit changed();
        return;
    }
    job_.start([this, path](const std::stop_token& /*quick*/) {
        return [this, look = loadLook(path)] {
            emit replacing("saved look");
            look_ = look;
            showCards();
            emit opened(look->path);
            emit changed();
        };
    });
}

void ReferenceList::browseForMore()
{
    for (const QString& path : ask::filesToOpen(this, "Add references", "photos", ask::photoFilter())) {
        const auto empty = std::ranges::find_if(
            pickers_, [](const PhotoPicker* picker) { return !picker->loaded() && !picker->loading(); });
        PhotoPicker* picker = empty != pickers_.end() ? *empty : addPicker();
        picker->open(path);
        picker->show();
    }
}

void ReferenceList::browseForLook()
{
    if (const QString path =
            ask::fileToOpen(this, "Use a saved look", "results", "Color tables (*.cube *.CUBE)");
        !path.isEmpty())
        open(path);
}

void ReferenceList::reload()
{
    if (look_) {
        open(look_->path);
        return;
    }
    for (PhotoPicker* picker : pickers_)
        picker->reload();
}

} // namespace otlab
