#include "io/sheet_writer.h"

#include "io/csv_writer.h"
#include "io/files.h"
#include "io/zip.h"
#include "otlab/methods.h"

#include <cmath>

namespace otlab::io {

namespace {

constexpr Index mostSheetRows = 1'048'576;
constexpr Index mostSheetColumns = 16'384;
constexpr auto spreadsheetSchema = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr auto relationSchema = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

void writeCsv(QIODevice& file, const Sheet& sheet, const std::stop_token& stop)
{
    CsvWriter csv(file);
    for (Index k = -1; k < sheet.rows; ++k) {
        obey(stop);
        for (const auto& cell : k < 0 ? Sheet::Row(sheet.header.begin(), sheet.header.end()) : sheet.row(k)) {
            if (const auto* number = std::get_if<double>(&cell))
                csv.cell(std::isnan(*number) ? std::nullopt : std::optional(*number));
            else
                csv.cell(std::get<std::string>(cell));
        }
        csv.endRow();
    }
}

/// Such as "AB7".
QByteArray addressOf(Index row, Index col)
{
    QByteArray address = QByteArray::number(qint64{row + 1});
    for (Index rest = col + 1; rest > 0; rest = (rest - 1) / 26)
        address.prepend(static_cast<char>('A' + (rest - 1) % 26));
    return address;
}

/// The format spells the characters that XML forbids as _x0001_, and so must escape that spelling too.
QByteArray cellText(const std::string& utf8)
{
    QString escaped;
    for (const QChar letter : text(utf8).replace("_x", "_x005F_x").toHtmlEscaped()) {
        const int code = letter.unicode();
        const bool forbidden = (code < ' ' && code != '\t' && code != '\n') || code >= 0xfffe;
        escaped += forbidden ? QString("_x%1_").arg(code, 4, 16, QChar('0')) : QString(letter);
    }
    return escaped.toUtf8();
}

void appendRow(QByteArray& xml, Index number, const Sheet::Row& row)
{
    xml += "<row r=\"" + QByteArray::number(qint64{number + 1}) + "\">";
    for (Index col = 0; col < std::ssize(row); ++col) {
        const auto* value = std::get_if<double>(&row[col]);
        if (value && !std::isfinite(*value))
            continue;
        xml += "<c r=\"" + addressOf(number, col);
        if (value)
            xml += "\"><v>" + QByteArray::fromStdString(toText(*value)) + "</v></c>";
        else
            xml += R"(" t="inlineStr"><is><t xml:space="preserve">)" +
                   cellText(std::get<std::string>(row[col])) + "</t></is></c>";
    }
    xml += "</row>";
}

QByteArray document(const QString& body)
{
    return R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)" + body.toUtf8();
}

QByteArray worksheetOf(const Sheet& sheet, const std::stop_token& stop)
{
    QByteArray xml =
        document(QString(R"(<worksheet xmlns="%1"><sheetViews><sheetView workbookViewId="0">)"
                         R"(<pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView></sheetViews>)"
                         R"(<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData>)")
                     .arg(spreadsheetSchema));
    appendRow(xml, 0, {sheet.header.begin(), sheet.header.end()});
    for (Index k = 0; k < sheet.rows; ++k) {
        obey(stop);
        appendRow(xml, k + 1, sheet.row(k));
    }
    return xml + "</sheetData></worksheet>";
}

QByteArray workbookOf(const std::vector<Sheet>& sheets, const std::stop_token& stop)
{
    const auto type = [](const QString& part, const char* kind) {
        return QString(
                   R"(<Override PartName="/xl/%1" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.%2+xml"/>)")
            .arg(part, kind);
    };
    const auto relation = [](int id, const char* kind, const QString& part) {
        return QString(R"(<Relationship Id="rId%1" Type="%2/%3" Target="%4"/>)")
            .arg(id)
            .arg(relationSchema, kind, part);
    };
    const auto relations = [](const QString& list) {
        return document(
            R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)" + list +
            "</Relationships>");
    };
    QList<std::pair<QString, QByteArray>> parts;
    QString types = type("workbook.xml", "sheet.main");
    QString links;
    QString list;
    for (int id = 1; id <= std::ssize(sheets); ++id) {
        const QString part = QString("worksheets/sheet%1.xml").arg(id);
        parts.emplace_back("xl/" + part, worksheetOf(sheets[id - 1], stop));
        types += type(part, "worksheet");
        links += relation(id, "worksheet", part);
        list += QString(R"(<sheet sheetId="%1" r:id="rId%1" name="%2"/>)")
                    .arg(id)
                    .arg(sheets[id - 1].name.toHtmlEscaped());
    }
    return zipOf(
        QList<std::pair<QString, QByteArray>>{
            {"[Content_Types].xml",
             document(
                 R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
                 R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                 R"(<Default Extension="xml" ContentType="application/xml"/>)" +
                 types + "</Types>")},
            {"_rels/.rels", relations(relation(1, "officeDocument", "xl/workbook.xml"))},
            {"xl/workbook.xml",
             document(QString(R"(<workbook xmlns="%1" xmlns:r="%2"><sheets>%3</sheets></workbook>)")
                          .arg(spreadsheetSchema, relationSchema, list))},
            {"xl/_rels/workbook.xml.rels", relations(links)}} +
            parts,
        stop);
}

} // namespace

const QStringList& sheetSuffixes()
{
    static const QStringList suffixes{"csv", "xlsx"};
    return suffixes;
}

void writeSheets(const QString& path, const std::vector<Sheet>& sheets, const std::stop_token& stop)
{
    requireSuffix(path, sheetSuffixes());
    if (suffixOf(path) == "csv") {
        writeFile(path, [&](QIODevice& file) { writeCsv(file, sheets.front(), stop); });
        return;
    }
    for (const Sheet& sheet : sheets) {
        if (sheet.rows >= mostSheetRows || std::ssize(sheet.header) > mostSheetColumns)
            fail(path,
                 QString("a table of %1 rows and %2 columns does not fit in a spreadsheet; write it as .csv")
                     .arg(sheet.rows)
                     .arg(sheet.header.size()));
    }
    writeFile(path, workbookOf(sheets, stop));
}

} // namespace otlab::io
