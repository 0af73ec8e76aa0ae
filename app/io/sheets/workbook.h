#pragma once

#include "io/sheets/dates.h"
#include "io/zip.h"
#include "otlab/problem.h"

#include <functional>

class QXmlStreamReader;

namespace otlab::io {

struct SheetEntry {
    QString name;
    QString part; ///< of the archive
    bool hidden = false;
};

struct SheetCell {
    enum class Kind : std::uint8_t { Text, Number, Date };

    Index column = 0; ///< from 0
    std::string text; ///< as a CSV would have it; empty only for a formula with no saved value
    Kind kind = Kind::Text;
    bool isFormula = false;
};

/// The sheets and cells of an .xlsx file. Every fault is an InputError that names it.
class Workbook {
public:
    /// Gets a row's number and its filled cells, and returns whether to go on.
    using RowVisitor = std::function<bool(Index line, std::vector<SheetCell>& cells)>;

    explicit Workbook(const QString& file);

    [[nodiscard]] const std::vector<SheetEntry>& sheets() const { return sheets_; }
    /// Whether its writer asks for every formula to be calculated on opening.
    [[nodiscard]] bool awaitsCalculation() const { return awaitsCalculation_; }
    void forRows(const SheetEntry& sheet, const RowVisitor& visit);

private:
    /// `visit` gets the start of each element, and returns whether to go on.
    void forElements(const QString& part, const std::function<bool(QXmlStreamReader&)>& visit) const;
    void readStyles(const QString& part);
    const std::string& sharedString(const std::string& number, Index line);
    std::optional<SheetCell> cellIn(QXmlStreamReader& xml, Index line, Index column);
    std::vector<SheetCell> cellsIn(QXmlStreamReader& xml, Index line);

    QString file_;
    ZipReader archive_;
    std::vector<SheetEntry> sheets_;
    std::vector<std::string> strings_;
    std::vector<NumberStyle> styles_;
    Index sharedBytes_ = 0;
    bool from1904_ = false;
    bool awaitsCalculation_ = false;
};

} // namespace otlab::io
