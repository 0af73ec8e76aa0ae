#pragma once

#include "otlab/problem.h"

#include <QString>

namespace otlab::io {

/// How a binary file stores one number.
struct NumberType {
    double (*decode)(const char* at, bool bigEndian) = nullptr;
    Index bytes = 0;
};

/// By NumPy's code, such as "f4" or "u1".
std::optional<NumberType> numberType(const QString& code);

} // namespace otlab::io
