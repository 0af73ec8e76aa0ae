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
/// Sheets pack 10 to 40 times, since every cell has a reference of its own.
constexpr qint64 mostXmlExpansion = 200;
/// How much text the cells may repeat from the shared strings: so much, and more with each use.
constexpr Index mostSharedBytes = 32 << 20;
constexpr Index sharedBytesPerCell = 1000;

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
            const std::vector<std::string> cells = cellsIn(xml, line);
            builder.add(line, std::vector<std::string_view>(cells.begin(), cells.end()));
        });
        return builder.finish();
    }

private:
    bool hasValues(const QString& part)
    {
        if (!filled_.contains(part)) { // any number of sheets can name one part
            const QByteArray sheet = archive_.read(part, mostXmlExpansion);
            filled_[part] = sheet.contains("v>") || sheet.contains("is>");
        }
        return filled_[part];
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
        QXmlStreamReader xml(archive_.read(part, mostXmlExpansion));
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

    /// From a reference such as "AB12", counting from 0; -1 if it has no letters.
    static Index columnOf(const QString& reference)
    {
        Index column = 0;
        for (const QChar letter : reference.left(4))
            column = letter >= 'A' && letter <= 'Z' ? 26 * column + letter.unicode() - 'A' + 1 : column;
        return column - 1;
    }

    const std::string& sharedString(const std::string& number, Index line)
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

    std::vector<std::string> cellsIn(QXmlStreamReader& xml, Index line)
    {
        std::vector<std::string> cells;
        for (Index next = 0; xml.readNextStartElement();) {
            if (xml.name() != u"c") {
                xml.skipCurrentElement();
                continue;
            }
            const QString type = attribute(xml, u"t");
            const QString reference = attribute(xml, u"r");
            const Index column = reference.isEmpty() ? next : columnOf(reference);
            if (column < next || column >= mostSheetColumns)
                fail(file_, QString("line %1 is damaged: the cell \"%2\" is out of place")
                                .arg(line)
                                .arg(reference.left(20)));
            next = column + 1;
            std::string value = textIn(xml);
            if (type == "s" && !value.empty())
                value = sharedString(value, line);
            else if (const auto number = parseNumber(value);
                     (type.isEmpty() || type == "n") && number && number->grouped)
                value += '0'; // a stored 1.234 is not the thousands that a typed one might be
            if (value.empty())
                continue;
            cells.resize(column);
            cells.push_back(std::move(value));
        }
        return cells;
    }

    QString file_;
    ZipReader archive_;
    QStringList sheets_;
    QHash<QString, QString> parts_;
    QHash<QString, bool> filled_;
    std::vector<std::string> strings_;
    Index sharedBytes_ = 0;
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
