#include "io/numpy_reader.h"

#include "io/arrays.h"
#include "io/files.h"
#include "io/zip.h"

#include <QFloat16>
#include <QRegularExpression>
#include <QtEndian>
#include <algorithm>
#include <bit>
#include <cstring>

namespace otlab::io {

namespace {

using Decode = double (*)(const char*, bool);

template <class Number>
double decode(const char* at, bool bigEndian)
{
    std::array<char, sizeof(Number)> bytes{};
    std::memcpy(bytes.data(), at, bytes.size());
    if (bigEndian)
        std::ranges::reverse(bytes);
    return static_cast<double>(std::bit_cast<Number>(bytes));
}

Decode decoderFor(const QString& type)
{
    static const QHash<QString, Decode> decoders{
        {"f2", decode<qfloat16>}, {"f4", decode<float>},
        {"f8", decode<double>},   {QString("f%1").arg(sizeof(long double)), decode<long double>},
        {"i1", decode<qint8>},    {"i2", decode<qint16>},
        {"i4", decode<qint32>},   {"i8", decode<qint64>},
        {"u1", decode<quint8>},   {"u2", decode<quint16>},
        {"u4", decode<quint32>},  {"u8", decode<quint64>},
        {"b1", decode<quint8>}};
    return decoders.value(type);
}

QStringList arraysIn(const ZipReader& archive)
{
    QStringList names;
    for (const QString& entry : archive.entries()) {
        if (entry.endsWith(".npy"))
            names << entry.chopped(4);
    }
    return names;
}

} // namespace

DataTable parseNpy(const QString& name, const QByteArray& bytes)
{
    if (bytes.size() < 12 || !bytes.startsWith("\x93NUMPY"))
        fail(name, "it is not a NumPy array file");
    const qsizetype begin = bytes[6] == 1 ? 10 : 12;
    const qsizetype length = bytes[6] == 1 ? qFromLittleEndian<quint16>(bytes.constData() + 8)
                                           : qFromLittleEndian<quint32>(bytes.constData() + 8);
    const QString header = QString::fromLatin1(bytes.mid(begin, std::min<qsizetype>(length, 1 << 16)))
                               .remove(' ')
                               .replace('"', '\'');

    static const QRegularExpression typePattern(R"('descr':'([<>|=]?)([a-zA-Z])(\d*))");
    static const QRegularExpression shapePattern(R"('shape':\(([\d,L]*)\))");
    const auto type = typePattern.match(header);
    const auto shapeText = shapePattern.match(header);
    if (!shapeText.hasMatch())
        fail(name, "its header is damaged");
    const Decode decoder = decoderFor(type.captured(2) + type.captured(3));
    if (!decoder)
        fail(name, "it holds complex numbers, text, records or objects, and real numbers are needed");
    std::vector<Index> shape;
    for (const QString& size : shapeText.captured(1).remove('L').split(',', Qt::SkipEmptyParts))
        shape.push_back(size.size() > 18 ? std::numeric_limits<Index>::max() : size.toLongLong());

    DataTable table = tableShaped(name, shape);
    const Index each = type.captured(3).toInt();
    if (bytes.size() - begin - length < table.rows * table.cols * each)
        fail(name, QString("it is truncated: its header promises %1 × %2 values, and they are not all there")
                       .arg(table.rows)
                       .arg(table.cols));
    const bool byColumns = header.contains("'fortran_order':True");
    const bool bigEndian = type.captured(1) == ">";
    const char* values = bytes.constData() + begin + length;
    table.values.reserve(table.rows * table.cols);
    for (Index row = 0; row < table.rows; ++row) {
        for (Index col = 0; col < table.cols; ++col)
            table.values.push_back(decoder(
                values + each * (byColumns ? col * table.rows + row : row * table.cols + col), bigEndian));
    }
    return table;
}

QStringList npzArrays(const QString& file)
{
    return arraysIn(ZipReader(file, readFile(file)));
}

DataTable readNpz(const QString& file, const QString& part)
{
    const ZipReader archive(file, readFile(file));
    if (part.isEmpty() && archive.has("format.npy") && archive.has("shape.npy"))
        fail(file, "it is a SciPy sparse matrix; save its toarray() with numpy.save instead");
    const QString chosen = chosenPart(file, part, arraysIn(archive), "array");
    return parseNpy(part.isEmpty() ? file : file + ":" + part, archive.read(chosen + ".npy"));
}

} // namespace otlab::io
