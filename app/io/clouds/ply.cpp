#include "io/clouds/ply.h"

#include "io/binary_numbers.h"
#include "io/clouds/cloud.h"
#include "io/files.h"
#include "io/words.h"

#include <QHash>
#include <cmath>

namespace otlab::io {

namespace {

struct Property {
    QString name;
    NumberType type;
    std::optional<NumberType> lengthType; ///< of a list
};

struct Element {
    QString name;
    Index count = 0;
    std::vector<Property> properties;
};

class PlyReader {
public:
    PlyReader(const QString& name, const QByteArray& bytes) : name_(name), words_(name, bytes)
    {
        words_.nextLine();
        while (words_.nextLine() && !words_.restOfLine().starts_with("end_header"))
            readHeaderLine();
        if (words_.next() != "end_header")
            fail(name_, "it is truncated: its header has no end");
        if (format_ != "ascii" && format_ != "binary_little_endian" && format_ != "binary_big_endian")
            fail(name_, QString("the PLY format \"%1\" is not supported").arg(text(format_.substr(0, 40))));
        binary_ = words_.afterLine();
    }

    DataTable read(const std::stop_token& stop)
    {
        for (const Element& element : elements_) {
            if (element.name == "vertex" || element.name == "vertices")
                return readVertices(element, stop);
            for (Index k = 0; k < element.count && !element.properties.empty(); ++k) {
                obey(stop);
                readRecord(element);
            }
        }
        fail(name_, "it has no element \"vertex\"");
    }

private:
    [[nodiscard]] NumberType typeCalled(std::string_view word) const
    {
        static const QHash<QString, QString> codes{
            {"char", "i1"},   {"uchar", "u1"},   {"short", "i2"},   {"ushort", "u2"}, {"int", "i4"},
            {"uint", "u4"},   {"float", "f4"},   {"double", "f8"},  {"int8", "i1"},   {"uint8", "u1"},
            {"int16", "i2"},  {"uint16", "u2"},  {"int32", "i4"},   {"uint32", "u4"}, {"int64", "i8"},
            {"uint64", "u8"}, {"float16", "f2"}, {"float32", "f4"}, {"float64", "f8"}};
        const auto type = numberType(codes.value(text(word)));
        if (!type)
            words_.reject(QString("the type \"%1\" is not supported").arg(text(word.substr(0, 40))));
        return *type;
    }

    void readHeaderLine()
    {
        const std::string_view keyword = words_.next();
        if (keyword == "format") {
            format_ = words_.next();
        } else if (keyword == "element") {
            elements_.push_back({text(words_.next()).toLower(), words_.count(words_.next())});
        } else if (keyword == "property") {
            if (elements_.empty())
                words_.reject("a property comes before any element");
            Property property;
            const std::string_view type = words_.next();
            if (type == "list")
                property.lengthType = typeCalled(words_.next());
            property.type = typeCalled(type == "list" ? words_.next() : type);
            property.name = text(words_.next()).toLower();
            elements_.back().properties.push_back(property);
        }
    }

    double take(const NumberType& type)
    {
        const bool ascii = format_ == "ascii";
        if (ascii ? words_.restOfLine().empty() && !words_.nextLine() : std::ssize(binary_) < type.bytes)
            fail(name_, "it is truncated: it ends before the vertices that its header promises");
        if (ascii)
            return words_.number(words_.next());
        const double value = type.decode(&binary_.front(), format_ == "binary_big_endian");
        binary_.remove_prefix(type.bytes);
        return value;
    }

    void readRecord(const Element& element)
    {
        record_.clear();
        for (const Property& property : element.properties) {
            const double value = take(property.lengthType.value_or(property.type));
            record_.push_back(value);
            if (!property.lengthType)
                continue;
            if (!(value >= 0 && value <= double(mostFileBytes)) || value != std::floor(value))
                fail(name_, QString("it is damaged: a list \"%1\" has no proper length").arg(property.name));
            for (auto left = static_cast<Index>(value); left > 0; --left)
                take(property.type);
        }
        if (!words_.restOfLine().empty())
            words_.reject("it has more numbers than the header describes");
    }

    DataTable readVertices(const Element& element, const std::stop_token& stop)
    {
        std::vector<Index> axes;
        for (const char* axis : {"x", "y", "z"}) {
            const auto found = std::ranges::find(element.properties, QString(axis), &Property::name);
            if (found == element.properties.end() || found->lengthType)
                break;
            axes.push_back(found - element.properties.begin());
        }
        if (axes.size() < 2)
            fail(name_, "its vertices lack the properties x and y");
        Cloud cloud(name_, std::ssize(axes));
        for (Index k = 0; k < element.count; ++k) {
            obey(stop);
            readRecord(element);
            cloud.add(format_ == "ascii" ? words_.line() : k + 1,
                      std::array{record_[axes[0]], record_[axes[1]], record_[axes.back()]});
        }
        return cloud.finish();
    }

    QString name_;
    Words words_;
    std::string_view format_;
    std::string_view binary_; ///< what is left to read
    std::vector<Element> elements_;
    std::vector<double> record_; ///< a value for each property; of a list, its length
};

} // namespace

bool isPly(const QByteArray& bytes)
{
    Words words({}, bytes);
    return words.nextLine() && text(words.next().substr(0, 4)).toLower() == "ply" && words.next().empty() &&
           bytes.left(1 << 16).contains("format ");
}

DataTable parsePly(const QString& name, const QByteArray& bytes, const std::stop_token& stop)
{
    if (!isPly(bytes))
        fail(name, "it does not begin as a PLY file does, with \"ply\" and a format");
    return PlyReader(name, bytes).read(stop);
}

} // namespace otlab::io
