#include "window/inputs/import_dialog.h"

#include "io/table_reader.h"
#include "widgets/forms/number_field.h"
#include "widgets/notice.h"
#include "widgets/panel.h"
#include "widgets/parts.h"
#include "widgets/thumbnail.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QInputDialog>
#include <QPushButton>
#include <QTableView>

namespace otlab {

namespace {

using Layout = Measure::Layout;

/// Why the user is being asked, without the advice that is meant for the command line.
QString doubtsAbout(const io::DataTable& table, const io::Reading& reading, const io::Company& company)
{
    QStringList doubts;
    try {
        for (const io::Guess& guess : io::measureFrom(table, reading, company).guesses)
            doubts << guess.what;
    } catch (const InputError& error) {
        doubts << messageOf(error).mid(table.name.size() + 2).section("; ", 0, 0);
    }
    return doubts.isEmpty() ? QString() : "Please check: " + doubts.join("; ") + ".";
}

} // namespace

QString withoutOptions(const QString& message)
{
    QStringList clauses = message.split("; ");
    const QString cause = clauses.takeFirst();
    clauses.removeIf([](const QString& clause) { return clause.contains("--") || clause.contains(":N "); });
    clauses.prepend(cause);
    return clauses.join("; ");
}

ImportDialog::ImportDialog(QWidget* parent, InputSource source, const io::Reading& reading,
                           io::Company company, const QColor& color)
    : Dialog(parent, "Read " + source.title(), "Use it"), source_(std::move(source)), initial_(reading),
      company_(std::move(company)), color_(color), form_(makeFormLayout()),
      part_(makeComboBox({}, "Array or sheet")),
      layout_(makeComboBox({"A histogram", "Points", "A grid"}, "Read as")),
      decimal_(makeComboBox({"As the file shows", "Point, as in 1.5", "Comma, as in 1,5"}, "Decimal mark")),
      header_(new QCheckBox("The first row names the columns")), weights_(makeButton("From another file…")),
      bins_(new NumberField(
          "The number of bins",
          NumberField::wholeNumber("Bins raw samples on a line into a histogram.", 1, 1e6, "none"))),
      shrink_(new NumberField(
          "The shrinking",
          NumberField::wholeNumber(
              "So many pixels along each side become one cell. Distances stay in the file's pixels.", 1, 4096,
              "nothing"))),
      side_(new NumberField(
          "The side",
          NumberField::wholeNumber(
              "Resamples the grid to this many cells on its longer side, which become the unit of distance.",
              1, 4096, "as it is"))),
      invert_(new QCheckBox("Dark is mass")), thumbnail_(new Thumbnail), guesses_(new Notice),
      outcome_(new Notice)
{
    layOut();
    decimal_->setCurrentIndex(static_cast<int>(reading.decimal));
    bins_->setValue(reading.bins > 0 ? std::optional<double>(reading.bins) : std::nullopt);
    shrink_->setValue(reading.shrink > 1 ? std::optional<double>(reading.shrink) : std::nullopt);
    side_->setValue(reading.resize > 0 ? std::optional<double>(reading.resize) : std::nullopt);
    invert_->setChecked(reading.invert);

    connect(&job_, &Job::failed, this, &ImportDialog::fail);
    connect(decimal_, &QComboBox::activated, this, &ImportDialog::readTable);
    connect(part_, &QComboBox::activated, this, [this] {
        source_.path = io::Location(source_.path).file + ":" + part_->currentText();
        initial_ = {};
        readTable();
    });
    const auto offerAfresh = [this] {
        offer({.as = static_cast<Layout>(layout_->currentIndex()), .header = header_->isChecked()});
        interpret();
    };
    const auto changed = [this] { interpret(); };
    connect(layout_, &QComboBox::activated, this, offerAfresh);
    connect(header_, &QCheckBox::clicked, this, offerAfresh);
    connect(weights_, &QPushButton::clicked, this, &ImportDialog::chooseWeightFile);
    connect(&preview_, &TablePreview::rolesChanged, this, changed);
    connect(invert_, &QCheckBox::clicked, this, changed);
    for (const NumberField* field : {bins_, shrink_, side_})
        connect(field, &NumberField::textEdited, this, changed);
    readTable();
}

void ImportDialog::layOut()
{
    addField(form_, "Part", part_);
    addField(form_, "Read as", layout_);
    addField(form_, "Weights", weights_);
    addField(form_, "Bins", bins_);
    addField(form_, "Shrink by", shrink_);
    addField(form_, "Longer side", side_);
    form_->addRow(invert_);
    addField(form_, "Decimal mark", decimal_);
    form_->addRow(header_);
    weights_->setAutoDefault(false);
    form_->setRowVisible(part_, false);
    form_->setRowVisible(decimal_, source_.isTable());
    thumbnail_->setMinimumHeight(110);

    auto* choices = new QWidget;
    choices->setFixedWidth(300);
    auto* column = new QVBoxLayout(choices);
    column->setContentsMargins(0, 0, 0, 0);
    column->addLayout(form_);
    column->addWidget(thumbnail_, 1);
    auto* both = new QHBoxLayout;
    both->setSpacing(12);
    both->addWidget(choices);
    both->addWidget(new Panel("The columns and their roles", preview_.view()), 1);
    add(guesses_);
    add(both);
    add(outcome_);
    resize(920, 520);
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
        TablePtr table;
        QString error;
        try {
            table = source.table(decimal, stop);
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
            offer(initial_);
            if (table)
                interpret(true);
            else
                fail(error);
        };
    });
}

/// Sets the choices as they are in `reading`, or else as the table suggests.
void ImportDialog::offer(const io::Reading& reading)
{
    io::Suggestion suggestion;
    try {
        suggestion = table_ ? io::suggestionFor(*table_, reading, company_) : suggestion;
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch): interpret() reports it
    }
    const TablePtr shown =
        suggestion.arranged ? std::make_shared<io::DataTable>(*suggestion.arranged) : table_;
    preview_.display(shown, suggestion.columns);
    layout_->setCurrentIndex(static_cast<int>(suggestion.layout));
    header_->setChecked(reading.header.value_or(table_ && table_->hasHeader));
    weightFile_ = table_ && io::weightsAreApart(*table_, reading) ? reading.weight : QString();
    weights_->setText(weightFile_.isEmpty() ? "From another file…" : QFileInfo(weightFile_).fileName());
    const bool grid = suggestion.layout == Layout::Grid;
    const bool namedInWords =
        table_ && table_->hasHeader && std::ranges::any_of(table_->columns, [](const io::Column& column) {
            return !column.isText && !column.name.empty() && !io::parseNumber(column.name);
        });
    form_->setRowVisible(header_, table_ && !table_->lines.empty() && !namedInWords);
    form_->setRowVisible(weights_, suggestion.layout == Layout::Points);
    form_->setRowVisible(bins_, suggestion.layout == Layout::Points);
    form_->setRowVisible(shrink_, grid);
    form_->setRowVisible(side_, grid);
    form_->setRowVisible(invert_, grid);
}

void ImportDialog::chooseWeightFile()
{
    QString path = ask::fileToOpen(this, "Open the weights", "data", ask::dataFilter());
    try {
        if (const QStringList parts = path.isEmpty() ? QStringList() : io::partsOf(path); parts.size() > 1) {
            bool chosen = false;
            path += ":" + QInputDialog::getItem(this, "Open the weights", "Array or sheet", parts, 0, false,
                                                &chosen);
            path = chosen ? path : QString();
        }
    } catch (const InputError& error) {
        fail(messageOf(error));
        return;
    }
    offer({.as = Layout::Points, .weight = path, .header = header_->isChecked()});
    interpret();
}

io::Reading ImportDialog::reading() const
{
    io::Reading result{.as = static_cast<Layout>(layout_->currentIndex()),
                       .decimal = static_cast<io::DecimalMark>(decimal_->currentIndex())};
    if (result.as == Layout::Grid) {
        result.resize = static_cast<Index>(side_->number());
        result.shrink = std::max<Index>(1, static_cast<Index>(shrink_->number()));
        result.invert = invert_->isChecked();
    }
    result.bins = result.as == Layout::Points ? static_cast<Index>(bins_->number()) : 0;
    if (!header_->isHidden())
        result.header = header_->isChecked();
    preview_.describeRoles(result);
    if (!weightFile_.isEmpty() && (result.weight.isEmpty() || result.weight == "none"))
        result.weight = weightFile_;
    return result;
}

void ImportDialog::interpret(bool asGiven)
{
    if (!table_)
        return;
    setAcceptable(false);
    try {
        job_.start([this, asGiven, table = table_, path = source_.path, given = initial_, company = company_,
                    chosen = reading()](const std::stop_token& /*quick*/) {
            return [this, asGiven, doubts = asGiven ? doubtsAbout(*table, given, company) : QString(),
                    input = inputFrom(table, path, chosen, company)] {
                input_ = input;
                if (asGiven)
                    guesses_->inform(doubts);
                outcome_->inform("It reads as: " + withoutOptions(input->description) + ".");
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
    outcome_->complain(withoutOptions(message));
}

} // namespace otlab
