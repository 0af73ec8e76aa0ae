#include "io/tables/header.h"

#include "io/files.h"
#include "io/meaning/dates.h"
#include "io/meaning/ranges.h"
#include "io/tables/column_names.h"

#include <QRegularExpression>
#include <algorithm>
#include <map>

namespace otlab::io {

namespace {

using Cells = std::vector<std::string>;

bool isNumber(const std::string& cell)
{
    return parseNumber(cell).has_value();
}

bool isWord(const std::string& cell)
{
    return !cell.empty() && !isNumber(cell) && !marksMissing(cell);
}

bool namesWeight(const Cells& cells)
{
    return std::ranges::any_of(cells, [](const std::string& cell) { return weightLikeness(cell) > 0; });
}

/// A row of units in brackets, or a rule, under the header.
bool isDecoration(const RawRow& row)
{
    return std::ranges::all_of(row.cells, [&](const std::string& cell) {
        return cell.empty() || (!isNumber(cell) && (cell.starts_with('[') || cell.starts_with('('))) ||
               (cell.size() + row.cells.size() > 2 && cell.find_first_not_of("-=_: ") == std::string::npos);
    });
}

/// Such as "about 1.5" alone in its row. Taking it for a header would lose a value unnoticed.
bool isSpoiledNumber(const RawRow& row)
{
    static const QRegularExpression decimal(R"(^\D{0,8}\d+[.,．]\d+\D{0,4}$)",
                                            QRegularExpression::UseUnicodePropertiesOption);
    return !row.comment && row.cells.size() == 1 && decimal.match(text(row.cells[0])).hasMatch();
}

/// For one column of dates or ranges, where there is no number to find the data by.
std::optional<Head> headOfList(const std::vector<RawRow>& rows)
{
    const auto isEntry = [](const RawRow& row) {
        return !row.comment && (parseMoment(row.cells[0]) || parseRange(row.cells[0]));
    };
    const auto isOther = [](const RawRow& row) {
        return !row.comment &&
               (row.cells.size() > 1 || isNumber(row.cells[0]) || row.cells[0].ends_with(','));
    };
    if (std::ranges::any_of(rows, isOther))
        return std::nullopt;
    const auto first = std::ranges::find_if(rows, isEntry);
    const auto above = std::count_if(rows.begin(), first, [](const RawRow& row) { return !row.comment; });
    if (first == rows.end() || above > 1)
        return std::nullopt;
    Head head;
    head.isText = {true};
    head.firstData = first - rows.begin();
    if (above == 1) {
        const RawRow& header = *std::ranges::find(rows, false, &RawRow::comment);
        head.names = header.cells;
        head.headerLine = header.line;
    }
    return head;
}

class Analysis {
public:
    Analysis(const QString& name, const std::vector<RawRow>& rows, char delimiter)
        : rows_(rows), delimiter_(delimiter)
    {
        std::map<std::size_t, int> widths;
        for (const RawRow& row : rows) {
            if (hasNumber(row))
                ++widths[row.cells.size()];
        }
        if (widths.empty())
            fail(name, rows.empty() ? "it is empty"
                                    : QString("it holds no numbers; line %1 begins with \"%2\"")
                                          .arg(rows.back().line)
                                          .arg(text(rows.back().cells[0]).left(40)));
        for (const auto& [width, count] : widths)
            width_ = width_ == 0 || count >= widths.at(width_) ? width : width_;
        findTextColumns();
    }

    Head head()
    {
        while (firstData_ < rows_.size() && !isData(rows_[firstData_]))
            ++firstData_;
        Head head;
        if (const auto header = findHeader()) {
            head.names = namesIn(rows_[*header]);
            head.firstData = *header + 1;
            head.headerLine = rows_[*header].line;
            for (; head.firstData < firstData_ && isDecorationOrRemark(rows_[head.firstData], head);
                 ++head.firstData)
                head.headerLine = rows_[head.firstData].line;
            noteTitle(*header, head);
        } else {
            head.firstData = std::ranges::find_if(rows_,
                                                  [&](const RawRow& row) {
                                                      return hasNumber(row) || isMissing(row) ||
                                                             (row.comment && !isRemark(row));
                                                  }) -
                             rows_.begin();
            noteTitle(head.firstData, head);
        }
        head.isText = isText_;
        head.isText.resize(std::max(width_, head.names.size()), false);
        if (!head.names.empty())
            head.names.resize(head.isText.size());
        return head;
    }

private:
    static bool hasNumber(const RawRow& row)
    {
        return !row.comment && std::ranges::any_of(row.cells, isNumber);
    }
    static bool isMissing(const RawRow& row)
    {
        return std::ranges::all_of(row.cells, marksMissing) || isSpoiledNumber(row);
    }

    /// A comment, unless it has the shape of a row whose label starts like one.
    [[nodiscard]] bool isRemark(const RawRow& row) const
    {
        const bool labeled = isText_[0] && row.cells.size() == width_ && mayBeLabel(row.cells[0]) &&
                             anyNumberColumn(row.cells, isNumber) && !anyNumberColumn(row.cells, isWord);
        return row.comment && !labeled;
    }

    /// Notes one that may have been meant as a row.
    bool isDecorationOrRemark(const RawRow& row, Head& head) const
    {
        if (!isRemark(row) && !isDecoration(row))
            return false;
        const auto says = [](const std::string& cell) {
            return cell.find_first_not_of("-=_: ") != std::string::npos;
        };
        if (row.comment
                ? row.cells.size() == width_ && anyNumberColumn(row.cells, isNumber)
                : std::ranges::any_of(row.cells, says) || std::ranges::all_of(row.cells, marksMissing))
            head.notes
                << QString("line %1 skipped, as %2").arg(row.line).arg(row.comment ? "a comment" : "units");
        return true;
    }

    /// A column is text if most of its cells are. The first row with a number may still be a
    /// header or a title, so it only counts when it is alone.
    void findTextColumns()
    {
        std::vector<int> balance(width_);
        const auto counted = std::ranges::count_if(rows_, hasNumber);
        bool skip = counted > 1;
        for (const RawRow& row : rows_) {
            if (!hasNumber(row) || std::exchange(skip, false))
                continue;
            for (std::size_t c = 0; c < std::min(width_, row.cells.size()); ++c)
                balance[c] += isNumber(row.cells[c]) ? -1 : isWord(row.cells[c]) ? 1 : 0;
        }
        for (const int words : balance)
            isText_.push_back(words > 0);
    }

    template <class Test>
    [[nodiscard]] bool anyNumberColumn(const Cells& cells, const Test& test) const
    {
        for (std::size_t c = 0; c < std::min(width_, cells.size()); ++c) {
            if (!isText_[c] && test(cells[c]))
                return true;
        }
        return false;
    }

    [[nodiscard]] bool isData(const RawRow& row) const
    {
        return hasNumber(row) && row.cells.size() >= width_ && !anyNumberColumn(row.cells, isWord) &&
               !countsColumns(row);
    }

    /// pandas' header for a bare array: 0, 1, 2, ..., after an empty corner if there is an index.
    /// Without the corner it is told from data by the rows below, which have no whole numbers.
    [[nodiscard]] bool countsColumns(const RawRow& row) const
    {
        if (&row == &rows_.back() || row.cells.size() != width_)
            return false;
        const RawRow& next = *(&row + 1);
        if (row.cells[0].empty()) {
            // Under a header, or beside one other column of numbers, it is a row with a gap.
            const auto comesFirst = [&](const RawRow& above) {
                return hasNumber(above) || (!above.comment && above.cells.size() >= width_);
            };
            return !next.cells[0].empty() && anyNumberColumn(row.cells, isNumber) &&
                   (width_ > 2 || isText_[0] || row.cells[1] == "0") &&
                   std::none_of(rows_.data(), &row, comesFirst);
        }
        for (std::size_t c = 0; c < width_; ++c) {
            if (row.cells[c] != std::to_string(c))
                return false;
        }
        return (width_ > 2 || (width_ == 2 && rows_.size() > 3)) && &row == rows_.data() &&
               std::all_of(rows_.begin() + 1, rows_.end(), [](const RawRow& below) {
                   return std::ranges::all_of(below.cells, [](const std::string& cell) {
                       return cell.find_first_of(".e") != std::string::npos;
                   });
               });
    }

    /// The row's cells as column names, if it is as wide as the data.
    [[nodiscard]] Cells namesIn(const RawRow& row) const
    {
        Cells names = row.cells;
        // Over a single column, only a blank line below tells a title from an unusual header.
        const bool usual =
            names[0].find(' ') == std::string::npos && (namesWeight(names) || namesMeasurement(names[0]));
        const bool title = !usual && width_ == 1 && &row != &rows_.back() &&
                           (&row + 1)->line > row.line + 1 && !isDoubleSpaced();
        if (title || isSpoiledNumber(row) || names[0].starts_with("sep="))
            return {};
        if (row.comment) {
            names[0] = trimmed(std::string_view(names[0]).substr(
                std::min(names[0].find_first_not_of("#%/"), names[0].size())));
            if (names[0].empty() && names.size() > width_)
                names.erase(names.begin());
            // NumPy writes its header as a comment, but so is any remark with the right number of words.
            const bool clear =
                namesWeight(names) || plainName(names[0]) == "x" || (delimiter_ != ' ' && width_ > 2);
            return names.size() == width_ && clear ? names : Cells();
        }
        if (names.size() + 1 == width_ && (width_ > 2 || namesWeight(names)) && firstColumnIsIndex())
            names.insert(names.begin(), ""); // R leaves out the corner above its row names
        const auto filled = [](const std::string& cell) { return !cell.empty(); };
        const bool wide =
            names.size() >= width_ || (std::ranges::count_if(names, filled) > 1 && namesWeight(names));
        return wide ? names : Cells();
    }

    [[nodiscard]] bool isDoubleSpaced() const
    {
        return std::ranges::adjacent_find(rows_, [](const RawRow& row, const RawRow& next) {
                   return next.line == row.line + 1;
               }) == rows_.end();
    }

    [[nodiscard]] bool firstColumnIsIndex() const
    {
        return isText_[0] || std::all_of(rows_.begin() + static_cast<Index>(firstData_), rows_.end(),
                                         [](const RawRow& row) {
                                             return row.comment || row.cells[0].find_first_not_of(
                                                                       "0123456789") == std::string::npos;
                                         });
    }

    /// The last row above the data that could name the columns, or an earlier one that names a weight.
    [[nodiscard]] std::optional<std::size_t> findHeader() const
    {
        std::optional<std::size_t> found;
        for (std::size_t k = firstData_; k-- > 0;) {
            const Cells names = namesIn(rows_[k]);
            if (names.empty() || isDecoration(rows_[k]) || (found && rows_[k].comment))
                continue;
            const bool overIndex = names.size() > 1 && names[0].empty() && !isText_[0] &&
                                   std::all_of(names.begin() + 1, names.end(), isWord);
            const bool wordy =
                (overIndex || anyNumberColumn(names, isWord)) && !anyNumberColumn(names, isNumber);
            if (countsColumns(rows_[k]) || (wordy && namesWeight(names)))
                return k;
            if (wordy && (!found || rows_[*found].comment))
                found = k;
        }
        return found;
    }

    void noteTitle(std::size_t end, Head& head) const
    {
        const auto lines = std::count_if(rows_.begin(), rows_.begin() + static_cast<Index>(end),
                                         [](const RawRow& row) { return !row.comment; });
        if (lines > 0)
            head.notes << QString("%1 above the table skipped")
                              .arg(lines == 1 ? "1 line" : QString("%1 lines").arg(lines));
    }

    const std::vector<RawRow>& rows_;
    char delimiter_;
    std::size_t width_ = 0;
    std::vector<bool> isText_;
    std::size_t firstData_ = 0;
};

} // namespace

void uncommentLabeledRows(std::vector<RawRow>& rows)
{
    const auto hasNumber = [](const RawRow& row) { return std::ranges::any_of(row.cells, isNumber); };
    if (std::ranges::any_of(rows, [&](const RawRow& row) { return !row.comment && hasNumber(row); }))
        return;
    for (RawRow& row : rows)
        row.comment &= !(hasNumber(row) && mayBeLabel(row.cells[0]));
}

Head analyzeHead(const QString& name, const std::vector<RawRow>& rows, char delimiter)
{
    if (auto head = headOfList(rows))
        return std::move(*head);
    return Analysis(name, rows, delimiter).head();
}

} // namespace otlab::io
