#include "io/numpy_reader.h"

#include "io/arrays.h"
#include "io/binary_numbers.h"
#include "io/files.h"
#include "io/zip.h"
#include "otlab/methods.h"

#include <QRegularExpression>
#include <QtEndian>
#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

constexpr qsizetype mostHeaderBytes = 1 << 16;

struct Header {
    std::vector<Index> shape;
    NumberType type;
    Index begin = 0; ///< of the values
    bool byColumns = false;
    bool bigEndian = false;
};

Header headerIn(const QString& name, const QByteArray& bytes)
{
    if (bytes.size() < 12 || !bytes.startsWith("\x93NUMPY"))
        fail(name, "it is not a NumPy array file");
    const qsizetype begin = bytes[6] == 1 ? 10 : 12;
    const qsizetype length = bytes[6] == 1 ? qFromLittleEndian<quint16>(bytes.constData() + 8)
                                           : qFromLittleEndian<quint32>(bytes.constData() + 8);
    const QString text = QString::fromLatin1(bytes.mid(begin, std::min(length, mostHeaderBytes)))
                             .remove(' ')
                             .replace('"', '\'');

    static const QRegularExpression typePattern(R"('descr':'([<>|=]?)([a-zA-Z])(\d*))");
    static const QRegularExpression shapePattern(R"('shape':\(([\d,L]*)\))");
    const auto type = typePattern.match(text);
    const auto shape = shapePattern.match(text);
    if (!shape.hasMatch())
        fail(name, "its header is damaged");
    const auto number = numberType(type.captured(2) + type.captured(3));
    if (!number)
        fail(name, "it holds complex numbers, text, dates, records or objects, and real numbers are needed");
    Header header{.type = *number,
                  .begin = begin + length,
                  .byColumns = text.contains("'fortran_order':True"),
                  .bigEndian = type.captured(1) == ">"};
    for (const QString& size : shape.captured(1).remove('L').split(',', Qt::SkipEmptyParts))
        header.shape.push_back(size.size() > 18 ? std::numeric_limits<Index>::max() : size.toLongLong());
    return header;
}

/// An array whose values are still as the file has them.
struct Array {
    [[nodiscard]] double operator[](Index k) const
    {
        return header.type.decode(bytes.constData() + header.begin + header.type.bytes * k, header.bigEndian);
    }

    Header header;
    QByteArray bytes;
    Index size = 0;
};

/// The number of values, once it is known that so many bytes hold them.
Index sizeOf(const QString& name, const Header& header, Index bytes)
{
    if (header.shape == std::vector<Index>{0})
        return 0;
    const DataTable table = tableShaped(name, header.shape);
    if (bytes - header.begin < table.rows * table.cols * header.type.bytes)
        fail(name, QString("it is truncated: its header promises %1 × %2 values, and they are not all there")
                       .arg(table.rows)
                       .arg(table.cols));
    return table.rows * table.cols;
}

/// The header is checked first, as no ratio tells an array of zeros from a part that has no end.
Array arrayIn(const ZipReader& archive, const QString& name, const QString& array)
{
    const QString entry = array + ".npy";
    const Header header = headerIn(name, archive.peek(entry, mostHeaderBytes));
    const Index size = sizeOf(name, header, archive.size(entry));
    if (header.begin > mostHeaderBytes || archive.size(entry) > header.begin + size * header.type.bytes)
        fail(name, "its part " + entry + " expands to more than its header describes");
    return {header, archive.read(entry), size};
}

DataTable tableOf(const QString& name, const Array& array)
{
    DataTable table = tableShaped(name, array.header.shape);
    table.values.reserve(array.size);
    for (Index row = 0; row < table.rows; ++row) {
        for (Index col = 0; col < table.cols; ++col)
            table.values.push_back(
                array[array.header.byColumns ? col * table.rows + row : row * table.cols + col]);
    }
    return table;
}

/// What scipy.sparse.save_npz writes.
class SparseMatrix {
public:
    static bool isIn(const ZipReader& archive)
    {
        return archive.has("format.npy") && archive.has("shape.npy") && archive.has("data.npy");
    }

    SparseMatrix(const ZipReader& archive, QString file, const Purpose& purpose)
        : file_(std::move(file)), purpose_(purpose)
    {
        // The name ends its part, in letters of one byte or of four.
        format_ = archive.peek("format.npy", mostHeaderBytes).replace('\0', "").right(3);
        if (format_ != "csr" && format_ != "csc" && format_ != "coo")
            fail(file_, "a SciPy sparse matrix must be in the format csr, csc or coo; save its tocsr()");
        const Array shape = arrayIn(archive, file_, "shape");
        if (shape.size != 1 && shape.size != 2)
            fail(file_, QString("the array has %1 axes, and one or two are needed").arg(shape.size));
        const auto side = [&](Index k) { return indexIn(shape, k, Index{1} << 53, "shape"); };
        table_ = tableShaped(file_, {shape.size == 1 ? 1 : side(0), side(shape.size - 1)});
        purpose.admit(table_);
        if (archive.has("coords.npy"))
            fail(file_, "a coo array that is not a matrix is not supported; save its tocsr()");

        data_ = arrayIn(archive, file_, "data");
        major_ = arrayIn(archive, file_, format_ == "coo" ? "row" : "indptr");
        minor_ = arrayIn(archive, file_, format_ == "coo" ? "col" : "indices");
        const Index lines = format_ == "csr" ? table_.rows : table_.cols;
        if (minor_.size != data_.size || major_.size != (format_ == "coo" ? data_.size : lines + 1))
            fail(file_, "the sparse matrix is damaged: its arrays do not agree in length");
    }

    [[nodiscard]] DataTable table() const
    {
        return tableOfEntries(table_, purpose_, [&](const EntryVisitor& visit) { forEach(visit); });
    }

private:
    [[nodiscard]] Index indexIn(const Array& array, Index k, Index end, const char* what) const
    {
        const double index = array[k];
        if (!(index >= 0 && index < double(end)) || index != std::floor(index))
            fail(file_, QString("the sparse matrix is damaged: its %1 %2 is out of range")
                            .arg(what, text(toText(index))));
        return static_cast<Index>(index);
    }

    void forEach(const EntryVisitor& visit) const
    {
        const auto row = [&](const Array& array, Index k) { return indexIn(array, k, table_.rows, "row"); };
        const auto col = [&](Index k) { return indexIn(minor_, k, table_.cols, "column"); };
        if (format_ == "coo") {
            for (Index k = 0; k < data_.size; ++k)
                visit(row(major_, k), col(k), data_[k]);
            return;
        }
        const bool byRows = format_ == "csr";
        Index k = indexIn(major_, 0, 1, "offset");
        for (Index line = 0; line + 1 < major_.size; ++line) {
            const Index end = indexIn(major_, line + 1, data_.size + 1, "offset");
            if (end < k)
                fail(file_, "the sparse matrix is damaged: its offsets are not in order");
            for (; k < end; ++k)
                visit(byRows ? line : row(minor_, k), byRows ? col(k) : line, data_[k]);
        }
    }

    QString file_;
    const Purpose& purpose_;
    QByteArray format_;
    DataTable table_;
    Array data_;
    Array major_; ///< where each row or column starts; for coo, the rows
    Array minor_;
};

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

DataTable parseNpy(const QString& name, const QByteArray& bytes, const Purpose& purpose)
{
    const Header header = headerIn(name, bytes);
    const Index size = sizeOf(name, header, bytes.size());
    purpose.admit(tableShaped(name, header.shape));
    return tableOf(name, {header, bytes, size});
}

QStringList npzArrays(const QString& file)
{
    const ZipReader archive(file, readFile(file));
    return SparseMatrix::isIn(archive) ? QStringList() : arraysIn(archive);
}

DataTable readNpz(const QString& file, const QString& part, const Purpose& purpose)
{
    const ZipReader archive(file, readFile(file));
    if (part.isEmpty() && SparseMatrix::isIn(archive))
        return SparseMatrix(archive, file, purpose).table();
    const QString name = part.isEmpty() ? file : file + ":" + part;
    const QString array = chosenPart(file, part, arraysIn(archive), "array");
    const QString entry = array + ".npy";
    const Header header = headerIn(name, archive.peek(entry, mostHeaderBytes));
    purpose.admit(tableShaped(name, header.shape),
                  [&] { return header.begin <= mostHeaderBytes && archive.isZeroFrom(entry, header.begin); });
    return tableOf(name, arrayIn(archive, name, array));
}

} // namespace otlab::io
