#include "io/tables/text_table.h"

#include "io/files.h"
#include "io/tables/column_names.h"
#include "io/tables/encoding.h"
#include "io/tables/header.h"
#include "io/tables/splitter.h"
#include "io/tables/table_builder.h"

#include <algorithm>
#include <map>

namespace otlab::io {

namespace {

constexpr std::size_t sampleBytes = 1 << 18;

/// How well a dialect explains the start of the text.
struct Fit {
    Index digits = 0;      ///< in cells that are numbers
    Index alike = 0;       ///< rows of numbers that have the usual width
    std::size_t width = 0; ///< the usual one
    std::size_t headerWidth = 0;
    bool headerNamesWeight = false;
    bool apostrophes = false; ///< around some cell
};

Fit fitOf(std::string_view text, Dialect dialect)
{
    constexpr int sampleRows = 100;
    Fit fit;
    std::map<std::size_t, Index> widths;
    Splitter rows(text.substr(0, sampleBytes), dialect);
    for (int seen = 0; seen < sampleRows && rows.next();) {
        std::span cells = rows.cells();
        while (!cells.empty() && cells.back().empty())
            cells = cells.first(cells.size() - 1);
        if (cells.empty() ||
            (rows.isComment() && !(cells.size() > 1 && dialect.delimiter != ' ' && mayBeLabel(cells[0]))))
            continue;
        ++seen;
        const Index before = fit.digits;
        for (const std::string_view cell : cells)
            fit.digits += parseNumber(cell)
                              ? std::ranges::count_if(cell, [](char c) { return c >= '0' && c <= '9'; })
                              : 0;
        if (fit.digits > before) {
            if (++widths[cells.size()] >= fit.alike) {
                fit.alike = widths[cells.size()];
                fit.width = cells.size();
            }
        } else if (widths.empty()) {
            fit.headerWidth = cells.size();
            fit.headerNamesWeight = weightLikeness(cells[0]) > 0;
        }
    }
    fit.apostrophes = rows.sawApostrophes();
    return fit;
}

/// Apostrophes quote cells only where that explains the rows at least as well.
Fit bestFitOf(std::string_view text, Dialect& dialect)
{
    const Fit plain = fitOf(text, dialect);
    if (text.substr(0, sampleBytes).find('\'') == std::string_view::npos)
        return plain;
    dialect.apostrophesQuote = true;
    const Fit quoted = fitOf(text, dialect);
    const bool matchesHeader = quoted.width == quoted.headerWidth && plain.width != plain.headerWidth;
    dialect.apostrophesQuote =
        quoted.apostrophes && quoted.alike >= plain.alike &&
        (matchesHeader || (quoted.digits >= plain.digits &&
                           (plain.width != plain.headerWidth || quoted.width == plain.width)));
    return dialect.apostrophesQuote ? quoted : plain;
}

/// The dialect under which most digits are parts of numbers, and then most rows are alike.
Dialect dialectOf(std::string_view text, DecimalMark decimal)
{
    Dialect best{'\t'};
    Fit bestFit = bestFitOf(text, best);
    for (Dialect dialect : {Dialect{';'}, Dialect{'|'}, Dialect{','}, Dialect{' ', 2}, Dialect{' '}}) {
        const Fit fit = bestFitOf(text, dialect);
        bool better = std::pair(fit.digits, fit.alike) > std::pair(bestFit.digits, bestFit.alike);
        // "1,5" and "1 500" are one number or two. A header settles it, or else the user must.
        if (fit.digits == bestFit.digits && bestFit.width == 1 && fit.width > 1) {
            const bool oneColumn = (fit.headerWidth == 1 && fit.headerNamesWeight) ||
                                   (dialect.delimiter == ',' && decimal == DecimalMark::Comma);
            better = fit.headerWidth >= fit.width || (fit.alike == bestFit.alike && !oneColumn);
        } else if (fit.digits == bestFit.digits && fit.alike == bestFit.alike && fit.width == bestFit.width) {
            better = fit.headerWidth == fit.width && bestFit.headerWidth != fit.width;
        }
        // Words in a label, as in "Site 12", are no reason to give up a delimiter that works.
        if (dialect.delimiter == ' ' && bestFit.width > 1 && fit.headerWidth != fit.width &&
            bestFit.headerWidth == bestFit.width)
            better = false;
        // One column can have a delimiter too, at the end of each line.
        const bool endsLines = dialect.delimiter != ' ' && fit.digits > 2 * bestFit.digits;
        if (better && (fit.width > 1 || endsLines)) {
            best = dialect;
            bestFit = fit;
        }
    }
    return best;
}

/// An array as NumPy, Python or MATLAB prints it becomes plain rows.
void unwrapArray(QByteArray& text)
{
    const std::string_view start = trimmed({text.constData(), std::min<std::size_t>(text.size(), 64)});
    if (!start.starts_with('[') || !text.trimmed().endsWith(']') || text.contains('"'))
        return;
    const bool bracketedRows = text.count('[') > 1 || (!text.contains(';') && text.contains(','));
    if (bracketedRows)
        text.replace('\r', ' ').replace('\n', ' ');
    text.replace("],", "\n").replace(']', '\n').replace('[', ' ').replace(';', '\n').replace(',', ' ');
}

} // namespace

DataTable parseTextTable(const QString& name, QByteArray bytes, DecimalMark decimal,
                         const std::stop_token& stop)
{
    bytes = decodedText(name, std::move(bytes));
    unwrapArray(bytes);
    const std::string_view text(bytes.constData(), bytes.size());
    const Dialect dialect = dialectOf(text, decimal);

    TableBuilder builder(name, {decimal, dialect.delimiter});
    for (Splitter rows(text, dialect); rows.next();) {
        obey(stop);
        builder.add(rows.line(), rows.cells(), rows.isComment());
    }
    return builder.finish();
}

} // namespace otlab::io
