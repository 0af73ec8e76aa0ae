#pragma once

#include "otlab/problem.h"

#include <deque>

namespace otlab::io {

struct Dialect {
    char delimiter = ','; ///< ' ' stands for any run of spaces and tabs
    int leastSpaces = 1;  ///< shorter runs belong to the cell, as in "New York"
    /// Whether a delimiter between apostrophes belongs to the cell. RFC 4180 has no such quotes.
    bool apostrophesQuote = false;
};

/// Cuts text into rows of cells. It takes any line ending, and quotes as in RFC 4180.
class Splitter {
public:
    Splitter(std::string_view text, Dialect dialect) : text_(text), dialect_(dialect) {}

    /// Moves to the next row, and returns whether there is one.
    bool next();

    /// Trimmed and unquoted. They last until the next row.
    [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
    [[nodiscard]] Index line() const { return rowLine_; }
    [[nodiscard]] bool isComment() const { return comment_; }
    /// Whether any cell so far stood between apostrophes.
    [[nodiscard]] bool sawApostrophes() const { return sawApostrophes_; }

private:
    [[nodiscard]] bool atLineEnd(std::size_t at) const
    {
        return at >= text_.size() || text_[at] == '\n' || text_[at] == '\r';
    }
    [[nodiscard]] bool atCellEnd(std::size_t at) const;
    [[nodiscard]] std::size_t afterBlanks(std::size_t at) const;
    bool takeQuoted();

    std::string_view text_;
    Dialect dialect_;
    std::size_t at_ = 0;
    Index line_ = 1;
    Index rowLine_ = 0;
    bool comment_ = false;
    bool sawApostrophes_ = false;
    std::vector<std::string_view> cells_;
    std::deque<std::string> unescaped_;
};

} // namespace otlab::io
