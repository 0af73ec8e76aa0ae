#include "io/npy.h"

#include <bit>

namespace otlab::io {

static_assert(std::endian::native == std::endian::little, "arrays are written as they lie in memory");

QByteArray npyHeader(const char* type, const std::vector<Index>& shape)
{
    QByteArray sizes;
    for (const Index size : shape)
        sizes += QByteArray::number(qlonglong{size}) + ", ";
    QByteArray description =
        "{'descr': '" + QByteArray(type) + "', 'fortran_order': False, 'shape': (" + sizes + "), }";
    description = description.leftJustified((description.size() + 74) / 64 * 64 - 11) + '\n';
    const auto length = static_cast<std::uint16_t>(description.size());
    return QByteArray("\x93NUMPY\x01\x00", 8) + rawBytes(std::span(&length, 1)) + description;
}

} // namespace otlab::io
