#include "io/binary_numbers.h"

#include <QFloat16>
#include <QHash>
#include <algorithm>
#include <bit>
#include <cstring>

namespace otlab::io {

namespace {

template <class Number>
double decode(const char* at, bool bigEndian)
{
    std::array<char, sizeof(Number)> bytes{};
    std::memcpy(bytes.data(), at, bytes.size());
    if (bigEndian)
        std::ranges::reverse(bytes);
    return static_cast<double>(std::bit_cast<Number>(bytes));
}

template <class Number>
std::pair<QString, NumberType> entry(char kind)
{
    return {kind + QString::number(sizeof(Number)), {decode<Number>, sizeof(Number)}};
}

} // namespace

std::optional<NumberType> numberType(const QString& code)
{
    static const QHash<QString, NumberType> types{
        entry<qfloat16>('f'), entry<float>('f'),   entry<double>('f'),  entry<long double>('f'),
        entry<qint8>('i'),    entry<qint16>('i'),  entry<qint32>('i'),  entry<qint64>('i'),
        entry<quint8>('u'),   entry<quint16>('u'), entry<quint32>('u'), entry<quint64>('u'),
        entry<quint8>('b')};
    return types.contains(code) ? std::optional(types[code]) : std::nullopt;
}

} // namespace otlab::io
