#include "features/distances/collection_picker.h"

#include "core/inputs/notes.h"
#include "io/files.h"
#include "io/photo.h"
#include "widgets/forms/number_field.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/inputs/import_dialog.h"

#include <QClipboard>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QGuiApplication>
#include <QMenu>
#include <QMimeData>

namespace otlab {

namespace {

enum Split : std::uint8_t { Histograms, Images, Samples, FirstColumn };
bool hasImages(const QStringList& files)
{
    return std::ranges::any_of(
        files, [](const QString& file) { return io::readablePhotoSuffixes().contains(io::suffixOf(file)); });
}

/// The first few, as sentences.
QString listed(const QStringList& messages)
{
    constexpr qsizetype most = 3;
    QStringList sentences;
    for (const QString& message : messages.mid(0, most))
        sentences << asSentence(withoutOptions(message));
    return sentences.join('\n') +
           (messages.size() > most ? QString("\nAnd %1 more.").arg(messages.size() - most) : "");
}

} // namespace

CollectionPicker::CollectionPicker(const QString& role)
    : slot_(new InputSlot(role)), splits_(makeComboBox({}, "Split into")),
      side_(new NumberField(
          "The size",
          NumberField::wholeNumber(
              "Images are resampled to so many cells on their longer side, which become the unit of distance.",
              1, 4096, "no other size"))),
      notice_(new Notice)
{
    auto* fields = new QWidget;
    form_ = makeFormLayout(fields);
    addField(form_, "Split into", splits_);
    addField(form_, "Resize to", side_);
    stackIn(this, {slot_, fields, notice_});
    setObjectName(role);
    slot_->menu()->addAction("Add &files…", this, &CollectionPicker::browse);
    slot_->menu()->addAction("&Open a folder…", this, &CollectionPicker::browseFolder);
    slot_->menu()->addAction("&Clear", this, [this] {
        setCollection({});
        emit changed();
    });
    display();

    connect(slot_, &InputSlot::clicked, this, &CollectionPicker::browse);
    connect(slot_, &InputSlot::dropped, this, &CollectionPicker::open);
    connect(splits_, &QComboBox::activated, this, &CollectionPicker::split);
    connect(side_, &NumberField::committed, this, &CollectionPicker::reload);
    connect(&job_, &Job::busyChanged, slot_, &InputSlot::setLoading);
    connect(&job_, &Job::busyChanged, this, &CollectionPicker::loadingChanged);
    connect(&job_, &Job::failed, this, [this](const QString& message) {
        accept({}); // the earlier matrix would pass for that of what failed
        notice_->complain(withoutOptions(message));
    });
}

void CollectionPicker::setCollection(Collection collection)
{
    job_.abandon();
    collection_ = std::move(collection);
    table_.reset();
    source_ = collection_.table;
    split_ = collection_.split;
    paths_ = collection_.paths;
    reading_ = collection_.first() ? collection_.first()->reading : io::Reading();
    side_->setValue(reading_.resize > 0 ? std::optional<double>(reading_.resize) : std::nullopt);
    for (const Collection::Member& member : collection_.members) {
        if (member.input && !member.input->path.isEmpty() && collection_.paths.isEmpty())
            paths_ << member.input->path;
    }
    display();
}

void CollectionPicker::refine(std::span<const InputPtr> read)
{
    collection_.refine(read);
    display();
}

void CollectionPicker::browse()
{
    open(ask::filesToOpen(this, "Open the files to compare, or one table", "data", ask::dataFilter()));
}

void CollectionPicker::browseFolder()
{
    if (const QString folder = ask::folder(this, "Open a folder of files to compare", "data");
        !folder.isEmpty())
        open({folder});
}

void CollectionPicker::open(const QStringList& paths)
{
    if (paths.isEmpty())
        return;
    if (paths_.isEmpty() || QFileInfo(paths.front()).isDir())
        reading_ = {};
    if (collection_.size() == 0 && !loading())
        paths_.clear(); // they did not read
    if (paths.size() == 1 && paths_.isEmpty() && InputSource{paths.front()}.isTable())
        loadTable({paths.front()});
    else
        loadFiles(QFileInfo(paths.front()).isDir() ? paths : paths_ + paths);
}

void CollectionPicker::paste()
{
    const QMimeData& clipboard = *QGuiApplication::clipboard()->mimeData();
    if (const QStringList files = localFilesIn(&clipboard); !files.isEmpty())
        open(files);
    else if (clipboard.hasText())
        loadTable({.text = clipboard.text().toUtf8()});
    else
        notice_->complain("The clipboard holds no files and no cells");
}

void CollectionPicker::reload()
{
    if (!paths_.isEmpty())
        loadFiles(paths_);
    else if (!source_.isEmpty())
        loadTable(source_);
    else if (collection_.size() > 0)
        notice_->inform("No file is known for these measures. To read their table again, open it.");
}

void CollectionPicker::loadFiles(const QStringList& paths)
{
    Index side = 0;
    try {
        side = static_cast<Index>(side_->number());
    } catch (const UsageError& error) {
        notice_->complain(messageOf(error));
        return;
    }
    paths_ = paths;
    source_ = {};
    table_.reset();
    job_.start([this, paths, side, reading = reading_](const std::stop_token& stop) mutable {
        QStringList files = Collection::filesIn(paths);
        files.removeDuplicates();
        reading.resize = hasImages(files) ? side : reading.resize;
        return [this, collection =
                          Collection::ofFiles(files, reading, false, stop, quickPixelsAmong(files.size()))] {
            accept(collection);
        };
    });
}

void CollectionPicker::loadTable(const InputSource& source)
{
    if (source.path != source_.path)
        split_.clear();
    table_.reset();
    source_ = source;
    paths_.clear();
    job_.start([this, source](const std::stop_token& stop) {
        return [this, table = source.table({}, stop)] {
            offerSplits(table);
            split();
        };
    });
}

/// A table that is read again keeps the way that it was split.
void CollectionPicker::offerSplits(const TablePtr& table)
{
    constexpr Index mostColumns = 100;
    table_ = table;
    splits_->clear();
    splits_->addItems({"Rows, as histograms", "Rows, as square images", "Rows, as samples"});
    for (Index col = 0; col < std::min(std::ssize(table->columns), mostColumns); ++col) {
        const io::Column& column = table->columns[col];
        const QString name = column.name.empty() ? QString::number(column.number) : toQt(column.name);
        splits_->addItem("Groups of " + name, name);
    }
    const int likeliest = splits_->findData(likelyGroupColumn(*table));
    splits_->setCurrentIndex(likeliest >= FirstColumn ? likeliest : Histograms);
    splits_->setCurrentText(split_);
    form_->setRowVisible(splits_, true);
}

void CollectionPicker::split()
{
    if (!table_)
        return;
    split_ = splits_->currentText();
    job_.start([this, table = table_, choice = splits_->currentIndex(),
                column = splits_->currentData().toString()](const std::stop_token& /*quick*/) {
        using enum Measure::Layout;
        const io::Reading rows{.as = choice == Images ? Grid : choice == Samples ? Points : Histogram};
        return [this, collection = choice >= FirstColumn
                                       ? Collection::ofGroups(*table, column, {})
                                       : Collection::ofRows(*table, {}, rows)] { accept(collection); };
    });
}

void CollectionPicker::accept(Collection collection)
{
    collection_ = std::move(collection);
    collection_.paths = paths_;
    collection_.table = source_;
    collection_.split = split_;
    display();
    emit changed();
}

void CollectionPicker::display()
{
    const InputPtr first = collection_.first();
    const QString origin = table_               ? source_.title()
                           : paths_.size() == 1 ? QFileInfo(paths_.front()).fileName()
                                                : QString();
    const QString count =
        collection_.size() == 1 ? "1 measure" : QString("%1 measures").arg(collection_.size());
    if (first)
        slot_->display(origin.isEmpty() ? count : origin,
                       (origin.isEmpty() ? "" : count + "; ") +
                           "first: " + withoutOptions(first->description),
                       first->measure, Theme::current().source);
    else
        slot_->clear();
    form_->setRowVisible(splits_, table_ != nullptr);
    form_->setRowVisible(side_, first && hasImages({first->path}));
    QStringList faults;
    for (const Collection::Member& member : collection_.members) {
        if (!member.input)
            faults << member.fault;
    }
    const QString shrunk = shrinkNote(collection_.inputs());
    QStringList messages = QStringList{shrunk} + faults + collection_.notes;
    messages.removeAll({});
    const QString remedy = shrunk.isEmpty() ? "" : "Use every pixel, which is slow";
    const auto useEveryPixel = [this] {
        reading_.shrink = 1;
        reading_.shrinksUnasked = false;
        reload();
    };
    if (faults.isEmpty())
        notice_->inform(listed(messages), remedy, useEveryPixel);
    else
        notice_->complain(listed(messages), remedy, useEveryPixel);
}

} // namespace otlab
