#include "io/xlsx.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/sheets/workbook.h"
#include "io/tables/table_builder.h"

#include <QHash>
#include <QRegularExpression>
#include <QSet>

namespace otlab::io {

namespace {

using Kind = SheetCell::Kind;

enum class Contents : std::uint8_t { Nothing, Notes, FewRows, Table };

bool isNumeric(const SheetCell& cell)
{
    return cell.text.empty() || cell.kind == Kind::Number || parseNumber(cell.text);
}

/// Notes may have a stray number. A table has two in a row or a column, or one under a heading.
Contents contentsOf(Workbook& book, const SheetEntry& sheet)
{
    constexpr Index fewRows = 30;
    Index rows = 0;
    bool tabular = false;
    QSet<Index> withNumbers;
    QSet<Index> filledAbove;
    book.forRows(sheet, [&](Index /*line*/, const std::vector<SheetCell>& cells) {
        QSet<Index> filled;
        Index numbers = 0;
        for (const SheetCell& cell : cells) {
            filled << cell.column;
            if (!isNumeric(cell))
                continue;
            tabular |=
                ++numbers > 1 || withNumbers.contains(cell.column) || filledAbove.contains(cell.column);
            withNumbers << cell.column;
        }
        filledAbove = filled;
        return ++rows <= fewRows || !tabular;
    });
    if (!tabular)
        return rows == 0 ? Contents::Nothing : Contents::Notes;
    return rows > fewRows ? Contents::Table : Contents::FewRows;
}

struct Offer {
    QStringList tables;
    QStringList notes;
};

Offer offerOf(Workbook& book)
{
    static const QRegularExpression notesName(
        R"(^[\W_]*(notes?|read ?me|about|info(rmation)?|meta ?data|cover|contents|description|instructions|legend)[\W_]*$)",
        QRegularExpression::CaseInsensitiveOption);
    Offer offer;
    QHash<QString, Contents> known; // any number of sheets can name one part
    for (const SheetEntry& sheet : book.sheets()) {
        if (sheet.hidden)
            continue;
        if (!known.contains(sheet.part))
            known[sheet.part] = contentsOf(book, sheet);
        const Contents contents = known[sheet.part];
        if (contents == Contents::Notes || (contents == Contents::FewRows && sheet.name.contains(notesName)))
            offer.notes << sheet.name;
        else if (contents != Contents::Nothing)
            offer.tables << sheet.name;
    }
    return offer;
}

const SheetEntry& chosenSheet(Workbook& book, const QString& file, QString part)
{
    if (part.isEmpty() || std::ranges::count(book.sheets(), part, &SheetEntry::name) == 0) {
        const Offer offer = offerOf(book);
        const bool onlyTables = part.isEmpty() && !offer.tables.isEmpty();
        part = chosenPart(file, part, onlyTables ? offer.tables : offer.tables + offer.notes, "sheet");
    }
    return *std::ranges::find(book.sheets(), part, &SheetEntry::name);
}

QString referenceOf(Index line, Index column)
{
    QString letters;
    for (++column; column > 0; column = (column - 1) / 26)
        letters.prepend(QChar(static_cast<int>('A' + (column - 1) % 26)));
    return letters + QString::number(line);
}

/// The formulas that no program has calculated: openpyxl saves no value, and XlsxWriter a 0 for each.
class PendingFormulas {
public:
    explicit PendingFormulas(bool zerosMayBePending) : zerosArePending_(zerosMayBePending) {}

    void watch(Index line, const std::vector<SheetCell>& cells)
    {
        for (const SheetCell& cell : cells) {
            if (!cell.isFormula)
                continue;
            const bool zero = cell.text == "0" || cell.text == "00:00:00";
            zerosArePending_ &= zero || cell.text.empty();
            if ((cell.text.empty() || zerosArePending_) &&
                (places_.empty() || places_.back().line != line || places_.back().zero != zero))
                places_.push_back({line, cell.column, zero, !isNumeric(cells.front())});
        }
    }

    /// Those in a title or a total, before the line `first` or after `last`, do no harm.
    void refuse(const QString& name, Index first = 0, Index last = std::numeric_limits<Index>::max()) const
    {
        for (const Place& place : places_) {
            const bool outside = place.afterText && (place.line < first || place.line > last);
            if (!outside && (!place.zero || zerosArePending_))
                fail(name,
                     QString("cell %1 has a formula with no saved value; recalculate the workbook in Excel "
                             "or LibreOffice and save it, or write values in place of formulas")
                         .arg(referenceOf(place.line, place.column)));
        }
    }

private:
    struct Place {
        Index line;
        Index column;
        bool zero;
        bool afterText;
    };

    std::vector<Place> places_;
    bool zerosArePending_;
};

/// A stored number has no marks to guess at, so it is spelled in a way that leaves no doubt.
void spellNumber(std::string& number, DecimalMark decimal)
{
    if (decimal == DecimalMark::Comma)
        std::ranges::replace(number, '.', ',');
    else if (const auto parsed = parseNumber(number); parsed && parsed->grouped)
        number += '0';
}

/// Makes a table of a sheet's cells, spelled as in its CSV.
class SheetReader {
public:
    SheetReader(Workbook& book, const SheetEntry& sheet, QString name, DecimalMark decimal)
        : book_(book), sheet_(sheet), name_(std::move(name)), decimal_(decimal)
    {
    }

    DataTable read(const std::stop_token& stop)
    {
        DataTable table = readOnce(stop);
        // If any date in a column has a time, all do, which may show only after the first are spelled.
        return timed_.intersects(untimed_) ? readOnce(stop) : std::move(table);
    }

private:
    void spellDate(SheetCell& cell)
    {
        if (cell.text.find(' ') != std::string::npos)
            timed_ << cell.column;
        else if (cell.text.find(':') == std::string::npos && timed_.contains(cell.column))
            cell.text += " 00:00:00";
        else
            untimed_ << cell.column;
    }

    DataTable readOnce(const std::stop_token& stop)
    {
        TableBuilder builder(name_, {.decimal = decimal_});
        PendingFormulas pending(book_.awaitsCalculation());
        DataTable table;
        try {
            book_.forRows(sheet_, [&](Index line, std::vector<SheetCell>& cells) {
                obey(stop);
                pending.watch(line, cells);
                std::vector<std::string_view> texts(cells.back().column + 1);
                for (SheetCell& cell : cells) {
                    if (cell.kind == Kind::Number)
                        spellNumber(cell.text, decimal_);
                    else if (cell.kind == Kind::Date)
                        spellDate(cell);
                    texts[cell.column] = cell.text;
                }
                builder.add(line, texts);
                return true;
            });
            table = builder.finish();
            table.notes.removeAll(decimalCommasNote); // spellNumber() put them there
        } catch (const InputError&) {
            pending.refuse(name_); // the likelier cause
            throw;
        }
        pending.refuse(name_, table.lines.front() - 1, table.lines.back());
        return table;
    }

    Workbook& book_;
    const SheetEntry& sheet_;
    QString name_;
    DecimalMark decimal_;
    QSet<Index> timed_;
    QSet<Index> untimed_;
};

} // namespace

QStringList xlsxSheets(const QString& file)
{
    Workbook book(file);
    const Offer offer = offerOf(book);
    return offer.tables + offer.notes;
}

QStringList hiddenSheets(const QString& file)
{
    const Workbook book(file);
    QStringList names;
    for (const SheetEntry& sheet : book.sheets()) {
        if (sheet.hidden)
            names << sheet.name;
    }
    return names;
}

DataTable readXlsx(const QString& file, const QString& part, DecimalMark decimal, const std::stop_token& stop)
{
    Workbook book(file);
    const SheetEntry& sheet = chosenSheet(book, file, part);
    DataTable table = SheetReader(book, sheet, part.isEmpty() ? file : file + ":" + part, decimal).read(stop);
    if (part.isEmpty() && book.sheets().size() > 1)
        table.notes.prepend(
            QString("the sheet \"%1\" taken, as the others are notes, empty or hidden").arg(sheet.name));
    return table;
}

} // namespace otlab::io
