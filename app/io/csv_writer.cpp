#include "io/csv_writer.h"

#include <QIODevice>
#include <array>
#include <charconv>
#include <cmath>

namespace otlab::io {

void CsvWriter::append(std::string_view text)
{
    if (inRow_)
        buffer_ += delimiter_;
    buffer_ += text;
    inRow_ = true;
}

void CsvWriter::cell(double number)
{
    if (std::abs(number) >= 1 && std::abs(number) < 1e15 && number == std::trunc(number)) {
        cell(static_cast<Index>(number)); // 100000, and not 1e+05
        return;
    }
    std::array<char, 32> digits{};
    append({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
}

void CsvWriter::cell(Index number)
{
    std::array<char, 32> digits{};
    append({digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
}

void CsvWriter::cell(const std::optional<double>& number)
{
    if (number)
        cell(*number);
    else
        append("");
}

void CsvWriter::cell(std::string_view text)
{
    // A spreadsheet would run what starts like a formula. The apostrophe is its own escape.
    const bool formula = text.find_first_of("=+-@\t\r") == 0;
    if (!formula && text.find_first_of(",;\t\"\r\n") == std::string_view::npos) {
        append(text);
        return;
    }
    std::string quoted = formula ? "\"'" : "\"";
    for (const char c : text)
        quoted.append(c == '"' ? 2 : 1, c);
    append(quoted + '"');
}

void CsvWriter::endRow()
{
    buffer_ += '\n';
    inRow_ = false;
    if (buffer_.size() > 1 << 18)
        flush();
}

void CsvWriter::flush()
{
    device_.write(buffer_.data(), std::ssize(buffer_));
    buffer_.clear();
}

} // namespace otlab::io
