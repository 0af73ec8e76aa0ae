#pragma once

#include "io/tables/data_table.h"

#include <span>

namespace otlab::io {

/// Gathers a mesh's vertices as a table with the columns x, y and, in three dimensions, z.
class Cloud {
public:
    Cloud(QString name, Index dimension);

    /// A vertex with a NaN, as scanners mark a miss, is skipped with a note.
    void add(Index line, std::span<const double> position);
    DataTable finish();

private:
    DataTable table_;
    Index skipped_ = 0;
};

} // namespace otlab::io
