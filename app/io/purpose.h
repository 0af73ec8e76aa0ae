#pragma once

#include "io/reading.h"

#include <functional>

namespace otlab::io {

/// Throws InputError if reading `name` takes more bytes than this process can have.
void requireMemory(const QString& name, double bytes);

/// What a table is read for. A small file can describe a huge array, and this refuses one that could
/// not serve before its cells are allocated. By default, any table that fits in memory will do.
class Purpose {
public:
    static Purpose measure(Reading reading);
    static Purpose costs(Index sources, Index targets);

    /// `shape` is a bare array with no values yet. `isAllZero` is called only if the answer matters.
    void admit(const DataTable& shape, const std::function<bool()>& isAllZero = {}) const;

private:
    std::optional<Reading> reading_;
    std::optional<std::pair<Index, Index>> sides_;
};

} // namespace otlab::io
