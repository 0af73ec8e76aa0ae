#pragma once

#include <QByteArray>
#include <bit>

namespace otlab::io {

/// Reads a header whose offsets cannot be trusted.
struct Fields {
    /// Empty unless all of it is there.
    [[nodiscard]] QByteArrayView slice(qint64 at, qint64 length) const
    {
        return at + length <= bytes.size() ? bytes.sliced(at, length) : QByteArrayView();
    }

    /// Unsigned, of up to four bytes; 0 unless all of them are there.
    [[nodiscard]] qint64 number(qint64 at, int length) const
    {
        const QByteArrayView digits = slice(at, length);
        qint64 value = 0;
        for (qsizetype k = 0; k < digits.size(); ++k)
            value = value << 8 | static_cast<uchar>(digits[order == std::endian::big ? k : length - 1 - k]);
        return value;
    }

    [[nodiscard]] bool has(qint64 at, QByteArrayView text) const
    {
        return slice(at, text.size()).startsWith(text);
    }

    QByteArrayView bytes;
    std::endian order = std::endian::big;
};

/// The bytes that Fields::number() reads as this value.
inline QByteArray fieldOf(qint64 value, int length, std::endian order = std::endian::big)
{
    QByteArray digits(length, '\0');
    for (int k = 0; k < length; ++k)
        digits[order == std::endian::big ? length - 1 - k : k] = static_cast<char>(value >> 8 * k);
    return digits;
}

} // namespace otlab::io
