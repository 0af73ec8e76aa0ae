#include "io/matlab_v4.h"

#include "io/arrays.h"
#include "io/binary_numbers.h"
#include "io/files.h"

#include <QtEndian>

namespace otlab::io {

namespace {

constexpr Index headerBytes = 20;

struct Variable {
    [[nodiscard]] double at(Index row, Index col) const
    {
        return type.decode(values + (col * rows + row) * type.bytes, bigEndian);
    }

    NumberType type;
    bool bigEndian = false;
    Index rows = 0;
    Index cols = 0;
    const char* values = nullptr;
};

/// Each variable is five words (type, rows, columns, whether complex, the name's length), a name and values.
std::optional<Variable> variableIn(QByteArrayView rest, const QByteArray& array)
{
    static const QStringList codes{"f8", "f4", "i4", "i2", "u2", "u1"};
    while (rest.size() >= headerBytes) {
        const bool bigEndian = qFromLittleEndian<quint32>(rest.data()) > 9999;
        const auto word = [&](Index k) -> Index {
            return bigEndian ? qFromBigEndian<quint32>(rest.data() + 4 * k)
                             : qFromLittleEndian<quint32>(rest.data() + 4 * k);
        };
        const auto type = numberType(codes.value(word(0) / 10 % 10));
        if (!type)
            break;
        const Index begin = headerBytes + word(4);
        const double end =
            double(begin) + double(word(1)) * double(word(2) * type->bytes) * (word(3) != 0 ? 2 : 1);
        if (end > double(rest.size()))
            break;
        if (rest.sliced(headerBytes, word(4)).toByteArray().split('\0').front() == array)
            return Variable{*type, bigEndian, word(1), word(2), rest.data() + begin};
        rest = rest.sliced(static_cast<Index>(end));
    }
    return std::nullopt;
}

} // namespace

DataTable parseMat4Sparse(const QString& name, const QByteArray& bytes, const QByteArray& array,
                          const Purpose& purpose)
{
    const auto found = variableIn(bytes, array);
    if (!found || found->rows == 0 || found->cols < 3)
        fail(name, "the array is truncated or damaged");
    if (found->cols > 3)
        fail(name, "it holds complex numbers, and real numbers are needed");
    // Rows of row, column and value, from 1. The last has the shape.
    const Variable& list = *found;
    const auto numberAt = [&](Index k, Index col, Index most) {
        const double number = list.at(k, col);
        if (!(number >= 1 && number <= double(most)))
            fail(name, "the sparse matrix is empty or damaged: an index is out of range");
        return static_cast<Index>(number);
    };
    const Index count = list.rows - 1;
    const DataTable shape =
        tableShaped(name, {numberAt(count, 0, Index{1} << 53), numberAt(count, 1, Index{1} << 53)});
    return tableOfEntries(shape, purpose, [&](const EntryVisitor& visit) {
        for (Index k = 0; k < count; ++k)
            visit(numberAt(k, 0, shape.rows) - 1, numberAt(k, 1, shape.cols) - 1, list.at(k, 2));
    });
}

} // namespace otlab::io
