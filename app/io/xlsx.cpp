#include "io/xlsx.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/tables/table_builder.h"
#include "io/zip.h"

#include <QHash>
#include <QXmlStreamReader>

namespace otlab::io {

namespace {

constexpr Index mostSheetColumns = 16'384;

class Workbook {
public:
    explicit Workbook(const QString& file) : file_(file), archive_(file, readFile(file))
    {
        QHash<QString, QString> targets;
        forElements("xl/_rels/workbook.xml.rels", u"Relationship", [&](QXmlStreamReader& xml) {
            const QString target = attribute(xml, u"Target");
            targets[attribute(xml, u"Id")] = target.startsWith('/') ? target.mid(1) : "xl/" + target;
        });
        forElements("xl/workbook.xml", u"sheet", [&](QXmlStreamReader& xml) {
            const QString name = attribute(xml, u"name");
            parts_[name] = targets[attribute(xml, u"id")];
            if (!attribute(xml, u"state").contains("idden") && hasValues(parts_[name]))
                sheets_ << name;
        });
    }

    [[nodiscard]] const QStringList& sheets() const { return sheets_; }

    DataTable read(const QString& part, DecimalMark decimal, const std::stop_token& stop)
    {
        const QString sheet = chosenPart(file_, part, sheets_, "sheet");
        if (archive_.has("xl/sharedStrings.xml"))
            forElements("xl/sharedStrings.xml", u"si",
                        [&](QXmlStreamReader& xml) { strings_.push_back(textIn(xml)); });

        TableBuilder builder(part.isEmpty() ? file_ : file_ + ":" + part, {.decimal = decimal});
        Index line = 0;
        forElements(parts_[sheet], u"row", [&](QXmlStreamReader& xml) {
            obey(stop);
            line = std::max<Index>(line + 1, attribute(xml, u"r").toInt());
            const std::vector<std::string> cells = cellsIn(xml);
            builder.add(line, std::vector<std::string_view>(cells.begin(), cells.end()));
        });
        return builder.finish();
    }

private:
    [[nodiscard]] bool hasValues(const QString& part) const
    {
        const QByteArray sheet = archive_.read(part);
        return sheet.contains("v>") || sheet.contains("is>");
    }

    static QString attribute(const QXmlStreamReader& xml, QStringView name)
    {
        for (const QXmlStreamAttribute& candidate : xml.attributes()) {
            if (candidate.name() == name)
                return candidate.value().toString();
        }
        return {};
    }

    void forElements(const QString& part, QStringView name,
                     const std::function<void(QXmlStreamReader&)>& visit) const
    {
        QXmlStreamReader xml(archive_.read(part));
        while (!xml.atEnd()) {
            // No spreadsheet has a DTD, and its entities could expand without bound.
            if (xml.readNext() == QXmlStreamReader::DTD)
                xml.raiseError();
            else if (xml.isStartElement() && xml.name() == name)
                visit(xml);
        }
        if (xml.hasError())
            fail(file_, "its part " + part + " is damaged");
    }

    /// The values and runs of text in this element, without formulas and phonetic guides.
    static std::string textIn(QXmlStreamReader& xml)
    {
        QString all;
        for (int depth = 1; depth > 0 && !xml.atEnd();) {
            if (xml.readNext() != QXmlStreamReader::StartElement)
                depth -= xml.isEndElement() ? 1 : 0;
            else if (xml.name() == u"t" || xml.name() == u"v")
                all += xml.readElementText();
            else if (xml.name() == u"rPh")
                xml.skipCurrentElement();
            else
                ++depth;
        }
        return std::string(trimmed(all.toStdString()));
    }

    /// From a reference such as "AB12", counting from 0; -1 if there is none.
    static Index columnOf(const QString& reference)
    {
        Index column = 0;
        for (const QChar letter : reference.left(4))
            column = letter >= 'A' && letter <= 'Z' ? 26 * column + letter.unicode() - 'A' + 1 : column;
        return column - 1;
    }

    [[nodiscard]] std::vector<std::string> cellsIn(QXmlStreamReader& xml) const
    {
        std::vector<std::string> cells;
        while (xml.readNextStartElement()) {
            const QString type = attribute(xml, u"t");
            const Index column = std::max(std::ssize(cells), columnOf(attribute(xml, u"r")));
            std::string value = textIn(xml);
            const std::size_t shared = type == "s" ? QByteArray::fromStdString(value).toULongLong() : 0;
            if (column >= mostSheetColumns || (type == "s" && shared >= strings_.size()))
                fail(file_, "a cell of the sheet is damaged");
            if (type == "s")
                value = strings_[shared];
            else if (const auto number = parseNumber(value);
                     (type.isEmpty() || type == "n") && number && number->grouped)
                value += '0'; // a stored 1.234 is not the thousands that a typed one might be
            cells.resize(column);
            cells.push_back(std::move(value));
        }
        return cells;
    }

    QString file_;
    ZipReader archive_;
    QStringList sheets_;
    QHash<QString, QString> parts_;
    std::vector<std::string> strings_;
};

} // namespace

QStringList xlsxSheets(const QString& file)
{
    return Workbook(file).sheets();
}

DataTable readXlsx(const QString& file, const QString& part, DecimalMark decimal, const std::stop_token& stop)
{
    return Workbook(file).read(part, decimal, stop);
}

} // namespace otlab::io
