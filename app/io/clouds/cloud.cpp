#include "io/clouds/cloud.h"

#include "io/files.h"

#include <cmath>

namespace otlab::io {

Cloud::Cloud(QString name, Index dimension)
    : table_{.name = std::move(name), .cols = dimension, .hasHeader = true}
{
    for (Index axis = 0; axis < dimension; ++axis)
        table_.columns.push_back({.name = std::string(1, "xyz"[axis]), .number = axis + 1});
}

void Cloud::add(Index line, std::span<const double> position)
{
    position = position.first(table_.cols);
    if (std::ranges::any_of(position, [](double x) { return std::isnan(x); })) {
        ++skipped_;
        return;
    }
    if (++table_.rows > mostPoints)
        fail(table_.name, QString("it has more than the limit of %1 points").arg(mostPoints));
    table_.values.insert(table_.values.end(), position.begin(), position.end());
    table_.lines.push_back(line);
}

DataTable Cloud::finish()
{
    if (table_.rows == 0)
        fail(table_.name, "it holds no vertex with a position");
    if (skipped_ > 0)
        table_.notes << QString("%1 %2 without a position skipped")
                            .arg(skipped_)
                            .arg(skipped_ == 1 ? "vertex" : "vertices");
    return std::move(table_);
}

} // namespace otlab::io
