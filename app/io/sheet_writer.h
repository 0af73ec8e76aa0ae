#pragma once

#include "otlab/problem.h"

#include <QStringList>
#include <functional>
#include <stop_token>

namespace otlab::io {

/// A table to be written, whose rows are made as they are needed.
struct Sheet {
    /// NaN is an empty cell.
    using Row = std::vector<std::variant<double, std::string>>;

    QString name;
    std::vector<std::string> header;
    Index rows = 0;
    std::function<Row(Index)> row;
};

const QStringList& sheetSuffixes();

/// By the path's suffix. A CSV gets only the first. Text stays text in either format.
void writeSheets(const QString& path, const std::vector<Sheet>& sheets, const std::stop_token& stop = {});

} // namespace otlab::io
