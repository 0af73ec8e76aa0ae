#include "io/words.h"

#include "io/files.h"
#include "io/tables/numbers.h"

#include <charconv>
#include <cmath>

namespace otlab::io {

namespace {

bool isSpace(char c)
{
    return c == ' ' || c == '\t' || c == '\r';
}

void skipSpaces(std::string_view& text)
{
    text.remove_prefix(std::ranges::find_if_not(text, isSpace) - text.begin());
}

} // namespace

Words::Words(QString name, const QByteArray& bytes)
    : name_(std::move(name)), rest_(bytes.constData(), bytes.size())
{
    if (rest_.starts_with("\xef\xbb\xbf"))
        rest_.remove_prefix(3);
    // The first line decides, since binary data after the last may well begin with a line feed.
    const std::size_t end = rest_.find_first_not_of('\r', rest_.find_first_of("\r\n"));
    returnEndsLines_ = end != std::string_view::npos && rest_[end] != '\n';
}

bool Words::nextLine()
{
    for (current_ = {}; current_.empty() && !rest_.empty(); ++line_) {
        current_ = rest_.substr(0, rest_.find(returnEndsLines_ ? '\r' : '\n'));
        rest_.remove_prefix(std::min(current_.size() + 1, rest_.size()));
        skipSpaces(current_);
    }
    return !current_.empty();
}

std::string_view Words::next()
{
    const std::string_view word =
        current_.substr(0, std::ranges::find_if(current_, isSpace) - current_.begin());
    current_.remove_prefix(word.size());
    skipSpaces(current_);
    return word;
}

double Words::number(std::string_view word) const
{
    if (word.empty())
        reject("a number is missing");
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (end == word.data() + word.size() && error == std::errc())
        return value;
    // A plus sign, Fortran's exponent, or a value too small for a double.
    const auto unusual = word.find_first_not_of("0123456789+-.eEdD") == std::string_view::npos &&
                                 std::ranges::count(word, '.') < 2
                             ? parseNumber(word)
                             : std::nullopt;
    if (!unusual)
        reject(QString("\"%1\" is not a number").arg(text(word.substr(0, 40))));
    return unusual->value;
}

Index Words::count(std::string_view word) const
{
    const double value = number(word);
    if (!(value >= 0 && value < 1e15) || value != std::floor(value))
        reject(QString("\"%1\" is not a whole number from 0").arg(text(word.substr(0, 40))));
    return static_cast<Index>(value);
}

void Words::reject(const QString& cause) const
{
    fail(name_, QString("line %1: %2").arg(line_).arg(cause));
}

} // namespace otlab::io
