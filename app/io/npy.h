#pragma once

#include "io/tables/data_table.h"

#include <span>

namespace otlab::io {

/// What comes before the values of a C-ordered array of this NumPy type, such as "<f8".
QByteArray npyHeader(const char* type, const std::vector<Index>& shape);

template <class T>
QByteArray rawBytes(std::span<const T> values)
{
    return {reinterpret_cast<const char*>(values.data()), static_cast<qsizetype>(values.size_bytes())};
}

inline QByteArray npyOf(std::span<const double> values, const std::vector<Index>& shape)
{
    return npyHeader("<f8", shape) + rawBytes(values);
}

} // namespace otlab::io
