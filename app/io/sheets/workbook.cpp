#include "io/sheets/workbook.h"

#include "io/files.h"
#include "io/tables/numbers.h"

#include <QHash>
#include <QRegularExpression>
#include <QXmlStreamReader>

namespace otlab::io {

namespace {

constexpr Index mostSheetColumns = 16'384;
/// Sheets pack 10 to 40 times, since every cell has a reference of its own.
constexpr qint64 mostXmlExpansion = 200;
/// How much text the cells may repeat from the shared strings: so much, and more with each use.
constexpr Index mostSharedBytes = 32 << 20;
constexpr Index sharedBytesPerCell = 1000;

QString attribute(const QXmlStreamReader& xml, QStringView name)
{
    for (const QXmlStreamAttribute& candidate : xml.attributes()) {
        if (candidate.name() == name)
            return candidate.value().toString();
    }
    return {};
}

bool isOn(const QString& flag)
{
    return flag == "1" || flag == "true";
}

/// _xHHHH_ stands for a character that XML cannot hold, and _x005F_ for the underscore of a literal one.
QString unescaped(const QString& text)
{
    static const QRegularExpression escape("_x([0-9A-Fa-f]{4})_");
    if (!text.contains(u"_x"))
        return text;
    QString plain;
    qsizetype done = 0;
    for (const QRegularExpressionMatch& match : escape.globalMatch(text)) {
        plain +=
            text.mid(done, match.capturedStart() - done) + QChar(match.captured(1).toUShort(nullptr, 16));
        done = match.capturedEnd();
    }
    return plain + text.mid(done);
}

struct Content {
    std::string text;
    bool hasValue = false; ///< if only an empty one
    bool hasFormula = false;
};

/// The values and runs of text in this element, without formulas and phonetic guides.
Content contentOf(QXmlStreamReader& xml)
{
    Content content;
    QString all;
    for (int depth = 1; depth > 0 && !xml.atEnd();) {
        if (xml.readNext() != QXmlStreamReader::StartElement) {
            depth -= xml.isEndElement() ? 1 : 0;
        } else if (xml.name() == u"t" || xml.name() == u"v") {
            all += unescaped(xml.readElementText());
            content.hasValue = true;
        } else if (xml.name() == u"rPh") {
            xml.skipCurrentElement();
        } else {
            content.hasFormula |= xml.name() == u"f";
            ++depth;
        }
    }
    content.text = trimmed(all.trimmed().toStdString());
    return content;
}

/// From a reference such as "AB12", counting from 0; -1 if it has no letters.
Index columnOf(const QString& reference)
{
    Index column = 0;
    for (const QChar letter : reference.left(4))
        column = letter >= 'A' && letter <= 'Z' ? 26 * column + letter.unicode() - 'A' + 1 : column;
    return column - 1;
}

} // namespace

Workbook::Workbook(const QString& file) : file_(file), archive_(file, readFile(file))
{
    if (!archive_.has("xl/workbook.xml"))
        fail(
            file_,
            "it is a zip archive, but no .xlsx workbook; save it as .xlsx or .csv from the program that made it");
    QHash<QString, QString> targets;
    QString strings = "xl/sharedStrings.xml";
    QString styles = "xl/styles.xml";
    forElements("xl/_rels/workbook.xml.rels", [&](QXmlStreamReader& xml) {
        const QString target = attribute(xml, u"Target");
        const QString part = target.startsWith('/') ? target.mid(1) : "xl/" + target;
        targets[attribute(xml, u"Id")] = part;
        strings = attribute(xml, u"Type").endsWith("/sharedStrings") ? part : strings;
        styles = attribute(xml, u"Type").endsWith("/styles") ? part : styles;
        return true;
    });
    forElements("xl/workbook.xml", [&](QXmlStreamReader& xml) {
        if (xml.name() == u"sheet")
            sheets_.push_back({unescaped(attribute(xml, u"name")), targets[attribute(xml, u"id")],
                               attribute(xml, u"state").contains("idden")});
        from1904_ |= isOn(attribute(xml, u"date1904"));
        awaitsCalculation_ |= isOn(attribute(xml, u"fullCalcOnLoad"));
        return true;
    });
    if (archive_.has(styles))
        readStyles(styles);
    if (archive_.has(strings)) {
        forElements(strings, [&](QXmlStreamReader& xml) {
            if (xml.name() == u"si")
                strings_.push_back(contentOf(xml).text);
            return true;
        });
    }
}

void Workbook::forRows(const SheetEntry& sheet, const RowVisitor& visit)
{
    sharedBytes_ = 0;
    Index line = 0;
    forElements(sheet.part, [&](QXmlStreamReader& xml) {
        if (xml.name() != u"row")
            return true;
        line = std::max<Index>(line + 1, attribute(xml, u"r").toInt());
        std::vector<SheetCell> cells = cellsIn(xml, line);
        return cells.empty() || visit(line, cells);
    });
}

void Workbook::forElements(const QString& part, const std::function<bool(QXmlStreamReader&)>& visit) const
{
    QXmlStreamReader xml(archive_.read(part, mostXmlExpansion));
    while (!xml.atEnd()) {
        // No spreadsheet has a DTD, and its entities could expand without bound.
        if (xml.readNext() == QXmlStreamReader::DTD)
            xml.raiseError();
        else if (xml.isStartElement() && !visit(xml))
            break;
    }
    if (xml.hasError())
        fail(file_, "its part " + part + " is damaged");
}

void Workbook::readStyles(const QString& part)
{
    QHash<int, NumberStyle> custom;
    forElements(part, [&](QXmlStreamReader& xml) {
        // Other lists have elements of the same names, which are not what cells refer to.
        const bool formats = xml.name() == u"numFmts";
        if (!formats && xml.name() != u"cellXfs")
            return true;
        for (; xml.readNextStartElement(); xml.skipCurrentElement()) {
            const int id = attribute(xml, u"numFmtId").toInt();
            if (formats)
                custom[id] = customStyle(attribute(xml, u"formatCode"));
            else
                styles_.push_back(custom.value(id, builtInStyle(id)));
        }
        return true;
    });
}

const std::string& Workbook::sharedString(const std::string& number, Index line)
{
    bool whole = false;
    const std::size_t index = QByteArray::fromStdString(number).toULongLong(&whole);
    if (!whole || index >= strings_.size())
        fail(file_, QString("line %1 is damaged: it refers to a text that is not there").arg(line));
    sharedBytes_ += std::ssize(strings_[index]) - sharedBytesPerCell;
    if (sharedBytes_ > mostSharedBytes)
        fail(file_, QString("its cells repeat long texts, past the limit of %1 bytes a cell on average")
                        .arg(sharedBytesPerCell));
    return strings_[index];
}

std::optional<SheetCell> Workbook::cellIn(QXmlStreamReader& xml, Index line, Index column)
{
    using Kind = SheetCell::Kind;
    const QString type = attribute(xml, u"t");
    const std::size_t style = attribute(xml, u"s").toUInt();
    Content content = contentOf(xml);
    SheetCell cell{column, std::move(content.text), Kind::Text, content.hasFormula};
    if (cell.text.empty()) {
        const bool savedAsBlank = type == "str" && content.hasValue;
        return cell.isFormula && !savedAsBlank ? std::optional(cell) : std::nullopt;
    }
    if (type == "s") {
        cell.text = sharedString(cell.text, line);
    } else if (type == "b") {
        cell.text = isOn(text(cell.text)) ? "True" : "False";
    } else if (type == "d") {
        cell.text = dateText(text(cell.text)).toStdString();
        cell.kind = Kind::Date;
    } else if (type.isEmpty() || type == "n") {
        const bool styled = style < styles_.size() && styles_[style] != NumberStyle::Plain;
        const auto days = styled ? parseNumber(cell.text) : std::nullopt;
        const auto date = days ? dateText(days->value, styles_[style], from1904_) : std::nullopt;
        cell.kind = date ? Kind::Date : Kind::Number;
        if (date)
            cell.text = date->toStdString();
    }
    if (cell.text.empty())
        return std::nullopt;
    return cell;
}

std::vector<SheetCell> Workbook::cellsIn(QXmlStreamReader& xml, Index line)
{
    std::vector<SheetCell> cells;
    for (Index next = 0; xml.readNextStartElement();) {
        if (xml.name() != u"c") {
            xml.skipCurrentElement();
            continue;
        }
        const QString reference = attribute(xml, u"r");
        const Index column = reference.isEmpty() ? next : columnOf(reference);
        if (column < next || column >= mostSheetColumns)
            fail(file_, QString("line %1 is damaged: the cell \"%2\" is out of place")
                            .arg(line)
                            .arg(reference.left(20)));
        next = column + 1;
        if (auto cell = cellIn(xml, line, column))
            cells.push_back(std::move(*cell));
    }
    return cells;
}

} // namespace otlab::io
