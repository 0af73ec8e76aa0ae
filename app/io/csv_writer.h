#pragma once

#include "otlab/problem.h"

#include <QByteArray>

class QIODevice;

namespace otlab::io {

/// Writes rows of cells. Numbers read back exactly, in any locale, and text stays text.
class CsvWriter {
public:
    explicit CsvWriter(QIODevice& device, char delimiter = ',') : device_(device), delimiter_(delimiter) {}
    ~CsvWriter() { flush(); }
    CsvWriter(const CsvWriter&) = delete;
    CsvWriter& operator=(const CsvWriter&) = delete;

    void cell(double number);
    void cell(Index number);
    void cell(const std::optional<double>& number);
    void cell(std::string_view text);
    void endRow();

    template <class... Cells>
    void row(const Cells&... cells)
    {
        (cell(cells), ...);
        endRow();
    }

private:
    void append(std::string_view text);
    void flush();

    QIODevice& device_;
    char delimiter_;
    std::string buffer_;
    bool inRow_ = false;
};

} // namespace otlab::io
