#include "window/import_dialog.h"

#include "io/columns.h"
#include "io/files.h"
#include "io/table_reader.h"
#include "picture/style.h"
#include "widgets/forms/number_field.h"
#include "widgets/notice.h"
#include "widgets/panel.h"
#include "widgets/parts.h"
#include "widgets/thumbnail.h"
#include "window/runs_panel.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QHeaderView>
#include <QListWidget>
#include <QTableView>

namespace otlab {

namespace {

using Layout = Measure::Layout;
constexpr Index shownRows = 60;
constexpr Index shownColumns = 40;

QString cellText(const io::DataTable& table, Index row, Index col)
{
    if (!table.columns.empty() && table.columns[col].isText)
        return io::text(table.columns[col].texts[row]);
    return io::text(std::isnan(table.at(row, col)) ? "?" : rounded(table.at(row, col), 7));
}

/// Columns are passed on by their number in the file, as names may repeat.
QString numberOf(const io::DataTable& table, Index col)
{
    return QString::number(table.columns.empty() ? col + 1 : table.columns[col].number);
}

} // namespace

ImportDialog::ImportDialog(QWidget* parent, InputSource source, const io::Reading& reading,
                           const QColor& color)
    : Dialog(parent, "Read " + source.title(), "Use it"), source_(std::move(source)), initial_(reading),
      color_(color), form_(makeFormLayout()), part_(makeComboBox({}, "Array or sheet")),
      layout_(makeComboBox({"A histogram", "Points", "A grid"}, "Read as")),
      decimal_(makeComboBox({"As the file shows", "Point, as in 1.5", "Comma, as in 1,5"}, "Decimal mark")),
      weight_(makeComboBox({}, "Weights")), coordinates_(new QListWidget),
      bins_(new NumberField(
          "The number of bins",
          NumberField::wholeNumber("Bins raw samples on a line into a histogram.", 1, 1e6, "none"))),
      side_(new NumberField(
          "The side", NumberField::wholeNumber("Resamples the grid to this many cells on its longer side.", 1,
                                               4096, "as it is"))),
      invert_(new QCheckBox("Dark is mass")), thumbnail_(new Thumbnail), outcome_(new Notice)
{
    layOut();
    decimal_->setCurrentIndex(static_cast<int>(reading.decimal));
    bins_->setValue(reading.bins > 0 ? std::optional<double>(reading.bins) : std::nullopt);
    side_->setValue(reading.resize > 0 ? std::optional<double>(reading.resize) : std::nullopt);
    invert_->setChecked(reading.invert);

    connect(&job_, &Job::failed, this, &ImportDialog::fail);
    connect(decimal_, &QComboBox::activated, this, &ImportDialog::readTable);
    connect(part_, &QComboBox::activated, this, [this] {
        source_.path = io::Location(source_.path).file + ":" + part_->currentText();
        initial_ = {};
        readTable();
    });
    connect(layout_, &QComboBox::activated, this, [this] {
        offerColumns({.as = static_cast<Layout>(layout_->currentIndex())});
        interpret();
    });
    connect(weight_, &QComboBox::activated, this, [this] {
        const QSignalBlocker quiet(coordinates_);
        for (QListWidgetItem* item : coordinates_->findItems(weight_->currentText(), Qt::MatchExactly))
            item->setCheckState(Qt::Unchecked);
        interpret();
    });
    connect(coordinates_, &QListWidget::itemChanged, this, &ImportDialog::interpret);
    connect(invert_, &QCheckBox::clicked, this, &ImportDialog::interpret);
    for (const NumberField* field : {bins_, side_})
        connect(field, &NumberField::textEdited, this, &ImportDialog::interpret);
    readTable();
}

void ImportDialog::layOut()
{
    coordinates_->setMaximumHeight(6 * fontMetrics().height() + 30);
    coordinates_->setStyleSheet("QListView::item { padding: 1px }");
    addField(form_, "Part", part_);
    addField(form_, "Read as", layout_);
    addField(form_, "Weights", weight_);
    addField(form_, "Coordinates", coordinates_);
    addField(form_, "Bins", bins_);
    addField(form_, "Longer side", side_);
    form_->addRow(invert_);
    addField(form_, "Decimal mark", decimal_);
    form_->setRowVisible(part_, false);
    form_->setRowVisible(decimal_, source_.isTable());
    thumbnail_->setMinimumHeight(110);

    auto* choices = new QWidget;
    choices->setFixedWidth(300);
    auto* column = new QVBoxLayout(choices);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(form_);
    column->addWidget(thumbnail_, 1);
    QTableView* view = makeTable("The start of the table", &cells_);
    view->setEditTriggers(QAbstractItemView::NoEditTriggers);
    view->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    auto* both = new QHBoxLayout;
    both->setSpacing(12);
    both->addWidget(choices);
    both->addWidget(new Panel("The first rows", view), 1);
    add(both);
    add(outcome_);
    resize(820, 500);
}

void ImportDialog::readTable()
{
    setAcceptable(false);
    table_.reset();
    outcome_->inform("Reading…");
    job_.start([this, source = source_, decimal = static_cast<io::DecimalMark>(decimal_->currentIndex())](
                   const std::stop_token& stop) mutable {
        const io::Location location(source.path);
        const QStringList parts = io::partsOf(location.file);
        const QString part = location.part.isEmpty() ? parts.value(0) : location.part;
        source.path = parts.size() > 1 ? location.file + ":" + part : source.path;
        std::shared_ptr<const io::DataTable> table;
        QString error;
        try {
            table = std::make_shared<io::DataTable>(source.table(decimal, stop));
        } catch (const InputError& fault) {
            error = messageOf(fault);
        }
        return [=, this] {
            source_ = source;
            table_ = table;
            part_->clear();
            part_->addItems(parts);
            part_->setCurrentText(part);
            form_->setRowVisible(part_, parts.size() > 1);
            cells_.clear();
            if (table)
                showTable();
            else
                fail(error);
        };
    });
}

void ImportDialog::showTable()
{
    const io::Columns columns(*table_);
    for (int col = 0; col < std::min(table_->cols, shownColumns); ++col) {
        cells_.setHorizontalHeaderItem(col, new QStandardItem(columns.title(col)));
        for (int row = 0; row < std::min(table_->rows, shownRows); ++row)
            cells_.setItem(row, col, new QStandardItem(cellText(*table_, row, col)));
    }
    offerColumns(initial_);
    interpret();
}

/// Sets the choices as they are in `reading`, or else as the table suggests.
void ImportDialog::offerColumns(const io::Reading& reading)
{
    if (!table_)
        return;
    const QSignalBlocker quiet(coordinates_);
    const io::Columns columns(*table_);
    const io::Suggestion suggestion = io::suggestionFor(*table_, reading);
    layout_->setCurrentIndex(static_cast<int>(suggestion.layout));
    weight_->clear();
    weight_->addItem("All equal", "none");
    coordinates_->clear();
    for (Index col = 0; col < table_->cols && suggestion.hasColumns; ++col) {
        if (!table_->columns.empty() && table_->columns[col].isText)
            continue;
        weight_->addItem(columns.title(col), numberOf(*table_, col));
        if (suggestion.weight == col)
            weight_->setCurrentIndex(weight_->count() - 1);
        auto* item = new QListWidgetItem(columns.title(col), coordinates_);
        item->setData(Qt::UserRole, numberOf(*table_, col));
        item->setCheckState(std::ranges::count(suggestion.coordinates, col) > 0 ? Qt::Checked
                                                                                : Qt::Unchecked);
    }
    const bool grid = suggestion.layout == Layout::Grid;
    form_->setRowVisible(weight_, suggestion.hasColumns);
    form_->setRowVisible(coordinates_, suggestion.hasColumns);
    form_->setRowVisible(bins_, suggestion.layout == Layout::Points);
    form_->setRowVisible(side_, grid);
    form_->setRowVisible(invert_, grid);
}

io::Reading ImportDialog::reading() const
{
    io::Reading result{.as = static_cast<Layout>(layout_->currentIndex()),
                       .decimal = static_cast<io::DecimalMark>(decimal_->currentIndex())};
    if (result.as == Layout::Grid) {
        result.resize = static_cast<Index>(side_->number());
        result.invert = invert_->isChecked();
    }
    result.bins = result.as == Layout::Points ? static_cast<Index>(bins_->number()) : 0;
    if (coordinates_->count() == 0)
        return result;
    result.weight = weight_->currentData().toString();
    for (int row = 0; row < coordinates_->count(); ++row) {
        if (coordinates_->item(row)->checkState() == Qt::Checked)
            result.coordinates << coordinates_->item(row)->data(Qt::UserRole).toString();
    }
    if (result.coordinates.isEmpty())
        result.coordinates << "none";
    return result;
}

void ImportDialog::interpret()
{
    if (!table_)
        return;
    setAcceptable(false);
    try {
        job_.start([this, table = table_, path = source_.path,
                    chosen = reading()](const std::stop_token& /*quick*/) {
            return [this, input = inputFrom(*table, path, chosen)] {
                input_ = input;
                outcome_->inform("It reads as: " + input->description + ".");
                thumbnail_->setPicture(sketchOf(input->measure, color_, thumbnail_->size() * 2));
                setAcceptable(true);
            };
        });
    } catch (const UsageError& error) {
        fail(messageOf(error));
    }
}

void ImportDialog::fail(const QString& message)
{
    thumbnail_->setPicture({});
    outcome_->complain(message);
}

} // namespace otlab
