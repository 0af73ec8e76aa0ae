#pragma once

#include "io/sheet_writer.h"

#include <QFile>

namespace otlab::testing {

/// Two depots, three stores that want 50, and their prices. As it is, the least cost is 170, with any
/// capacity from 30 up. If North to Ash costs 9, it is 230.
struct PlanBook {
    using Cell = io::Sheet::Row::value_type;

    [[nodiscard]] QString write(const QString& path) const
    {
        const auto sheet = [](const char* name, std::vector<std::string> header,
                              const std::vector<io::Sheet::Row>& rows) {
            return io::Sheet{name, std::move(header), std::ssize(rows), [rows](Index k) { return rows[k]; }};
        };
        std::vector sheets{
            sheet("Depots", {"Depot", "Capacity"}, {{"North", capacity}, {"South", 20.0}}),
            sheet("Stores", {"Store", "Demand"}, {{"Ash", 10.0}, {"Elm", 25.0}, {"Oak", 15.0}}),
            sheet("Prices", {"Depot", "Ash", "Elm", "Oak"},
                  {{"North", northToAsh, 6.0, 4.0}, {"South", southToAsh, 3.0, 7.0}})};
        sheets.resize(hasPrices ? 3 : 2);
        // As a spreadsheet saves it: our own writer would refuse to replace an input.
        io::writeSheets(path + ".new.xlsx", sheets);
        QFile::remove(path);
        QFile::rename(path + ".new.xlsx", path);
        return path;
    }

    Cell capacity = 45.0;
    Cell northToAsh = 2.0;
    Cell southToAsh = 5.0;
    bool hasPrices = true;
};

} // namespace otlab::testing
