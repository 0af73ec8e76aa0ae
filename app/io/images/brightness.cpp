#include "io/images/brightness.h"

#include "io/files.h"

namespace otlab::io {

DataTable tableOfRows(const QString& name, QSize size,
                      const std::function<void(const RowVisitor&)>& forEachRow, const Purpose& purpose)
{
    DataTable table{.name = name, .rows = size.height(), .cols = size.width()};
    if (table.rows * table.cols > mostPoints) {
        bool blank = true;
        forEachRow([&](std::span<const double> row) {
            blank = std::ranges::all_of(row, [](double value) { return value == 0; });
            return blank;
        });
        if (blank)
            fail(name, QString("all of its %1 × %2 pixels are zero, so it has no mass")
                           .arg(size.width())
                           .arg(size.height()));
    }
    purpose.admit({.name = name, .rows = table.rows, .cols = table.cols, .whiteLevel = 1});
    table.values.reserve(table.rows * table.cols);
    forEachRow([&](std::span<const double> row) {
        table.values.insert(table.values.end(), row.begin(), row.end());
        return true;
    });
    return table;
}

} // namespace otlab::io
