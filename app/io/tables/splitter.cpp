#include "io/tables/splitter.h"

#include "io/files.h"
#include "io/tables/numbers.h"

#include <algorithm>

namespace otlab::io {

std::size_t Splitter::afterBlanks(std::size_t at) const
{
    while (at < text_.size() && (text_[at] == ' ' || (text_[at] == '\t' && dialect_.delimiter != '\t')))
        ++at;
    return at;
}

bool Splitter::atCellEnd(std::size_t at) const
{
    if (atLineEnd(at))
        return true;
    if (dialect_.delimiter != ' ')
        return text_[at] == dialect_.delimiter;
    const bool longEnough = dialect_.leastSpaces == 1 || (at + 1 < text_.size() && text_[at + 1] == ' ');
    return text_[at] == '\t' || (text_[at] == ' ' && longEnough);
}

/// A quote that is not closed at the end of a cell is just a character.
bool Splitter::takeQuoted()
{
    const char quote = text_[at_];
    constexpr std::size_t longest = 32'768; // a spreadsheet's limit; it keeps stray quotes cheap
    const std::string_view rest = text_.substr(at_ + 1, longest);
    std::size_t close = rest.find(quote);
    while (close != std::string_view::npos && close + 1 < rest.size() && rest[close + 1] == quote)
        close = rest.find(quote, close + 2);
    if (close == std::string_view::npos)
        return false;
    const std::size_t after = at_ + close + 2;
    const std::string_view inside = rest.substr(0, close);
    const auto breaks = std::ranges::count(inside, '\n');
    const bool spansCells = inside.find(dialect_.delimiter) != std::string_view::npos;
    if ((!atCellEnd(after) && !atCellEnd(afterBlanks(after))) || (comment_ && breaks > 0) ||
        (quote == '\'' && (breaks > 0 || (spansCells && !dialect_.apostrophesQuote))))
        return false;
    sawApostrophes_ |= quote == '\'';

    std::string& cell = unescaped_.emplace_back();
    for (std::size_t k = 0; k < inside.size(); k += inside[k] == quote ? 2 : 1)
        cell += inside[k];
    cells_.push_back(trimmed(cell));
    line_ += breaks;
    at_ = atCellEnd(after) ? after : afterBlanks(after);
    return true;
}

bool Splitter::next()
{
    if (at_ >= text_.size())
        return false;
    cells_.clear();
    unescaped_.clear();
    rowLine_ = line_;
    const std::string_view start = text_.substr(afterBlanks(at_));
    comment_ = start.starts_with('#') || start.starts_with('%') || start.starts_with("//") ||
               start.starts_with("```");

    for (;;) {
        at_ = afterBlanks(at_);
        const bool quoted = at_ < text_.size() && (text_[at_] == '"' || text_[at_] == '\'') && takeQuoted();
        if (!quoted) {
            const std::size_t begin = at_;
            while (!atCellEnd(at_))
                ++at_;
            if (std::ssize(cells_) <= mostColumns)
                cells_.push_back(trimmed(text_.substr(begin, at_ - begin)));
        }
        if (atLineEnd(at_))
            break;
        ++at_;
    }
    at_ += text_.substr(at_).starts_with("\r\n") ? 2 : 1;
    ++line_;
    return true;
}

} // namespace otlab::io
