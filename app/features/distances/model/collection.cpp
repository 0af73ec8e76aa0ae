#include "features/distances/model/collection.h"

#include "core/inputs/together.h"
#include "io/files.h"
#include "io/meaning/columns.h"
#include "io/meaning/orientation.h"
#include "io/meaning/rebinning.h"
#include "io/tables/text_table.h"

#include <QCollator>
#include <QDir>
#include <cmath>

namespace otlab {

namespace {

using Layout = Measure::Layout;

QStringList cellsOf(const io::DataTable& table, Index col)
{
    const bool isText = io::Columns(table).isText(col);
    QStringList cells;
    for (Index row = 0; row < table.rows; ++row)
        cells << io::text(isText ? table.columns[col].texts[row] : toText(table.at(row, col))).trimmed();
    return cells;
}

io::DataTable without(io::DataTable table, Index col)
{
    Index place = 0;
    std::erase_if(table.values, [&](double /*value*/) { return place++ % table.cols == col; });
    --table.cols;
    if (!table.columns.empty())
        table.columns.erase(table.columns.begin() + col);
    return table;
}

Collection::Member memberOf(const QString& name, Measure measure)
{
    InputPtr input = generatedInput(std::move(measure), name);
    try {
        validate(input->measure);
        return {name, std::move(input), {}};
    } catch (const InputError& error) {
        return {name, nullptr, error.what()};
    }
}

void addNotes(Collection& collection, const QString& name, const QStringList& notes,
              const std::vector<io::Guess>& guesses)
{
    for (const QString& note : notes)
        collection.notes << name + ": " + note;
    for (const auto& [what, remedy] : guesses)
        collection.notes << name + ": " + what + "; " + remedy;
}

/// The columns' names are read as the rows of any histogram would be: as numbers, ranges or dates.
std::optional<std::vector<double>> positionsNamedBy(const std::vector<std::string>& names)
{
    QByteArray text = "bin\tweight\n";
    for (const std::string& name : names)
        text += io::text(name).simplified().toUtf8() + "\t1\n";
    try {
        io::Interpretation read = io::measureFrom(io::parseTextTable({}, text, io::DecimalMark::Unknown, {}),
                                                  {.weight = "weight", .coordinates = {"bin"}});
        return read.numbered || read.measure.size() != std::ssize(names)
                   ? std::nullopt
                   : std::optional(std::move(read.measure.positions));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

/// A first row that rises throughout, where no other does, holds positions: wavelengths, say, or years.
bool startsWithPositions(const io::DataTable& table)
{
    const io::Columns columns(table, io::Columns::Use::Costs);
    const std::vector<Index>& cols = columns.numeric();
    const auto rises = [&](Index row) {
        return std::ranges::adjacent_find(cols, [&](Index x, Index y) {
                   return !(table.at(row, x) < table.at(row, y));
               }) == cols.end();
    };
    const bool hasNames = std::ranges::any_of(table.columns, &io::Column::isText);
    if (table.hasHeader || table.lines.empty() || table.rows < 3 || std::ssize(cols) < (hasNames ? 3 : 6))
        return false;
    Index rising = 0;
    for (Index row = 0; row < table.rows; ++row)
        rising += rises(row) ? 1 : 0;
    return rises(0) && 4 * (rising - 1) < table.rows - 1;
}

io::DataTable headed(const io::DataTable& table, std::optional<bool> header)
{
    return io::arranged(table, {.header = header}).value_or(table);
}

/// Bins that have only labels lie one unit apart, in the order in which the labels first come.
void numberBins(Measure& whole, const QStringList& groups)
{
    QHash<QString, Index> places;
    for (Index i = 0; i < whole.size(); ++i) {
        if (whole.labels.empty()) {
            whole.positions[i] = double(places[groups[i]]++);
            continue;
        }
        const QString label = io::text(whole.labels[i]);
        if (!places.contains(label))
            places.insert(label, places.size());
        whole.positions[i] = double(places[label]);
    }
}

} // namespace

QStringList Collection::filesIn(const QStringList& paths)
{
    QCollator collator{QLocale(QLocale::English)};
    collator.setNumericMode(true);
    QStringList files;
    for (const QString& path : paths) {
        if (!QFileInfo(path).isDir()) {
            files << path;
            continue;
        }
        QStringList names = QDir(path).entryList(QDir::Files);
        if (names.isEmpty())
            io::fail(path, "this folder has no files");
        std::ranges::sort(names, collator);
        for (const QString& name : names)
            files << QDir(path).filePath(name);
    }
    return files;
}

Collection Collection::ofFiles(const QStringList& files, const io::Reading& reading, bool hasCosts,
                               const std::stop_token& stop, Index mostPixels)
{
    Collection collection{.protection = io::Protection(files)};
    std::vector<InputFile> given;
    QSet<QString> titles;
    for (const QString& file : files) {
        given.push_back({file, reading});
        titles << collection.members.emplace_back(Member{QFileInfo(file).fileName()}).name;
    }
    const auto keepFault = [&](std::size_t k, const InputError& error) {
        collection.members[k].fault = error.what();
    };
    const std::vector<InputPtr> inputs = loadTogether(
        given, {.hasCosts = hasCosts, .onFault = keepFault, .stop = stop, .mostPixels = mostPixels});
    QSet<std::pair<Index, Index>> shapes;
    for (qsizetype k = 0; k < files.size(); ++k) {
        Member& member = collection.members[k];
        member.name = titles.size() == files.size() ? member.name : files[k];
        member.input = inputs[k];
        if (!inputs[k])
            continue;
        addNotes(collection, member.name, inputs[k]->notes, inputs[k]->guesses);
        if (const Measure& measure = inputs[k]->measure; measure.layout == Layout::Grid)
            shapes.insert({measure.gridRows, measure.gridCols});
    }
    if (shapes.size() > 1)
        collection.notes << "The grids differ in shape, and are compared from their top left corners";
    return collection;
}

Collection Collection::ofRows(const io::DataTable& read, const QString& names, const io::Reading& reading)
{
    const bool guessesHeader = !reading.header && startsWithPositions(read);
    const io::DataTable table = headed(read, guessesHeader ? true : reading.header);
    const std::optional<Index> naming =
        names.isEmpty() ? std::nullopt : std::optional(io::Columns(table).find(names));
    const CostMatrix rows = io::costsFrom(naming ? without(table, *naming) : table);
    const QStringList given = naming ? cellsOf(table, *naming) : QStringList();
    if (rows.cols == 0)
        io::fail(table.name, "it has no column of numbers");
    Collection collection{.protection = io::Protection({table.name})};
    addNotes(collection, table.name, table.notes, {});
    if (guessesHeader)
        addNotes(collection, table.name, {},
                 {{"its first row rises throughout, and was taken for the columns' positions",
                   "if it is data, say --header no"}});

    if (reading.resize > 0 || reading.shrink > 1)
        collection.notes << table.name +
                                ": its rows are taken at their own size; only files are shrunk or resized";
    const Index side = std::llround(std::sqrt(double(rows.cols)));
    if (reading.as == Layout::Grid && side * side != rows.cols)
        io::fail(table.name, QString("a row of %1 numbers is not a square image").arg(rows.cols));
    const auto positions = rows.colLabels.empty() ? std::nullopt : positionsNamedBy(rows.colLabels);
    if (!rows.colLabels.empty() && reading.as != Layout::Grid)
        collection.notes
            << QString("%1: each row is a histogram over the %2 columns from “%3” to “%4”, which lie %5")
                   .arg(table.name)
                   .arg(rows.cols)
                   .arg(io::text(rows.colLabels.front()), io::text(rows.colLabels.back()),
                        positions ? "where their names say" : "one unit apart");
    for (Index row = 0; row < rows.rows; ++row) {
        const std::vector<double> values(&rows.values[row * rows.cols],
                                         &rows.values[row * rows.cols] + rows.cols);
        Measure measure = reading.as == Layout::Grid ? Measure::grid(values, side, side)
                          : reading.as == Layout::Points
                              ? Measure::points(values, 1)
                              : Measure::histogram(values, positions.value_or(std::vector<double>()));
        if (measure.layout == Layout::Histogram)
            measure.labels = rows.colLabels;
        const QString label = naming                   ? given[row]
                              : rows.rowLabels.empty() ? QString()
                                                       : io::text(rows.rowLabels[row]);
        collection.members.push_back(
            memberOf(label.isEmpty() ? QString("row %1").arg(row + 1) : label, std::move(measure)));
    }
    return collection;
}

Collection Collection::ofGroups(const io::DataTable& given, const QString& column, const io::Reading& reading)
{
    const io::DataTable table = headed(given, reading.header);
    const Index grouping = io::Columns(table).find(column);
    const QStringList groups = cellsOf(table, grouping);
    // The table is read as a whole, so that a column has the same role in every group.
    io::Reading forAll = reading;
    forAll.as = reading.as.value_or(Layout::Points);
    forAll.bins = 0;
    io::Interpretation read = io::measureFrom(without(table, grouping), forAll);
    Measure& whole = read.measure;
    if (whole.size() != table.rows || whole.layout == Layout::Grid)
        io::fail(table.name, "only a table with a point or a bin in each row can be grouped");
    if (read.numbered)
        numberBins(whole, groups);

    Collection collection{.protection = io::Protection({table.name})};
    addNotes(collection, table.name, read.notes, read.guesses);
    QStringList names;
    QHash<QString, Measure> parts;
    for (Index i = 0; i < whole.size(); ++i) {
        if (!parts.contains(groups[i])) {
            names << groups[i];
            parts.insert(groups[i],
                         {.layout = whole.layout, .dimension = whole.dimension, .axes = whole.axes});
        }
        Measure& part = parts[groups[i]];
        part.weights.push_back(whole.weights[i]);
        part.positions.insert(part.positions.end(), whole.position(i), whole.position(i) + whole.dimension);
        if (!whole.labels.empty())
            part.labels.push_back(whole.labels[i]);
    }
    for (const QString& name : names) {
        const Measure part = parts.take(name);
        collection.members.push_back(
            memberOf(name.isEmpty() ? "(blank)" : name,
                     reading.bins > 0 && part.dimension == 1 ? io::binned(part, reading.bins) : part));
    }
    return collection;
}

std::vector<InputPtr> Collection::inputs() const
{
    std::vector<InputPtr> all(members.size());
    std::ranges::transform(members, all.begin(), &Member::input);
    return all;
}

void Collection::refine(std::span<const InputPtr> read)
{
    for (std::size_t k = 0; k < members.size(); ++k) {
        if (std::exchange(members[k].input, read[k]) == read[k])
            continue;
        notes.removeIf([&](const QString& note) { return note.startsWith(members[k].name + ": "); });
        addNotes(*this, members[k].name, read[k]->notes, read[k]->guesses);
    }
}

InputPtr Collection::first() const
{
    const auto found =
        std::ranges::find_if(members, [](const Member& member) { return member.input != nullptr; });
    return found == members.end() ? nullptr : found->input;
}

Index quickPixelsAmong(Index images)
{
    // A pair's time grows about as its pixels to the power 1.5, and one pair of quickPixels takes seconds.
    constexpr double pairsAtFullSize = 7;
    const double pairs = std::max(pairsAtFullSize, double(images * (images - 1)) / 2);
    return std::max<Index>(2048, std::llround(quickPixels * std::pow(pairsAtFullSize / pairs, 2.0 / 3)));
}

QString likelyGroupColumn(const io::DataTable& table)
{
    QString likeliest;
    Index fewest = table.rows / 2 + 1;
    for (const io::Column& column : table.columns) {
        QSet<QString> distinct;
        for (const std::string& text : column.texts)
            distinct << io::text(text);
        if (distinct.size() > 1 && distinct.size() < fewest) {
            fewest = distinct.size();
            likeliest = column.name.empty() ? QString::number(column.number) : io::text(column.name);
        }
    }
    return likeliest;
}

} // namespace otlab
