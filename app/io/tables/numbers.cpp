#include "io/tables/numbers.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <string>
#include <vector>

namespace otlab::io {

namespace {

using namespace std::string_view_literals;

constexpr std::array spaces{" "sv, "\t"sv, "\u00a0"sv, "\u202f"sv, "\u2009"sv, "\ufeff"sv, "\u200b"sv};
constexpr std::array currencies{"$"sv, "€"sv, "£"sv, "¥"sv, "₹"sv};
constexpr std::array minuses{"-"sv, "\u2212"sv, "\u2013"sv};
constexpr std::array groupMarks{" "sv, "'"sv, "\u2019"sv, "_"sv, "\u00a0"sv, "\u202f"sv, "\u2009"sv};

bool isDigit(char c)
{
    return c >= '0' && c <= '9';
}

template <class Words>
bool takePrefix(std::string_view& text, const Words& words)
{
    const auto found =
        std::ranges::find_if(words, [&](std::string_view word) { return text.starts_with(word); });
    text.remove_prefix(found != words.end() ? found->size() : 0);
    return found != words.end();
}

template <class Words>
bool takeSuffix(std::string_view& text, const Words& words)
{
    const auto found =
        std::ranges::find_if(words, [&](std::string_view word) { return text.ends_with(word); });
    text.remove_suffix(found != words.end() ? found->size() : 0);
    return found != words.end();
}

std::optional<double> plainNumber(std::string_view text)
{
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (end != text.data() + text.size() || error == std::errc::invalid_argument)
        return std::nullopt;
    if (error == std::errc::result_out_of_range) {
        const bool tiny =
            text.find("e-") != std::string_view::npos || text.find("E-") != std::string_view::npos;
        return tiny ? std::optional(0.0) : std::nullopt;
    }
    return value;
}

/// Runs of digits and the marks between them, where every kind of space is a ' '.
struct Groups {
    std::vector<std::string_view> digits;
    std::string marks;
};

Groups takeGroups(std::string_view& text)
{
    Groups groups;
    for (;;) {
        const std::size_t length = std::ranges::find_if_not(text, isDigit) - text.begin();
        groups.digits.push_back(text.substr(0, length));
        text.remove_prefix(length);
        if (text.starts_with('.') || text.starts_with(',')) {
            groups.marks += text.front();
            text.remove_prefix(1);
        } else if (takePrefix(text, groupMarks)) {
            groups.marks += ' ';
        } else {
            return groups;
        }
    }
}

/// Whether the first `marks` marks group thousands, in the Western way or the Indian.
bool groupsThousands(const Groups& groups, std::size_t marks)
{
    const std::string_view lead = groups.digits[0];
    if (lead.empty() || lead.size() > 3 || lead.front() == '0' || groups.digits[marks].size() != 3)
        return false;
    for (std::size_t k = 1; k < marks; ++k) {
        const bool indian = groups.marks[0] == ',' && groups.digits[k].size() == 2 && lead.size() < 3;
        if (groups.marks[k] != groups.marks[0] || (groups.digits[k].size() != 3 && !indian))
            return false;
    }
    return true;
}

DecimalMark markOf(char mark)
{
    return mark == '.' ? DecimalMark::Point : mark == ',' ? DecimalMark::Comma : DecimalMark::Unknown;
}

std::optional<int> exponentIn(std::string_view text)
{
    if (text.empty())
        return 0;
    if ("eEdD"sv.find(text.front()) == std::string_view::npos)
        return std::nullopt;
    text.remove_prefix(1);
    const bool negative = takePrefix(text, minuses);
    text.remove_prefix(!negative && text.starts_with('+') ? 1 : 0);
    int exponent = 0;
    if (text.empty() || text.size() > 4 || !std::ranges::all_of(text, isDigit))
        return std::nullopt;
    std::from_chars(text.data(), text.data() + text.size(), exponent);
    return negative ? -exponent : exponent;
}

std::optional<Number> markedNumber(std::string_view text, bool negative, bool percent)
{
    const Groups groups = takeGroups(text);
    const auto exponent = exponentIn(text);
    if (!exponent)
        return std::nullopt;
    // The digits go through from_chars again, so that "12,5%" is exactly what "0.125" is.
    const auto valueWith = [&](bool decimals) {
        std::string plain = negative ? "-" : "";
        for (std::size_t k = 0; k < groups.digits.size(); ++k)
            plain.append(decimals && k + 1 == groups.digits.size() ? "." : "").append(groups.digits[k]);
        return plainNumber(plain + "e" + std::to_string(*exponent - (percent ? 2 : 0)));
    };

    const std::size_t marks = groups.marks.size();
    const DecimalMark last = marks > 0 ? markOf(groups.marks.back()) : DecimalMark::Unknown;
    const bool asDecimal =
        last != DecimalMark::Unknown && !(last == DecimalMark::Comma && groups.digits.back().empty()) &&
        (marks == 1 || (groups.marks[0] != groups.marks.back() && groupsThousands(groups, marks - 1)));
    const bool asWhole = marks == 0 || (text.empty() && groupsThousands(groups, marks));
    const auto value = asDecimal || asWhole ? valueWith(asDecimal) : std::nullopt;
    if (!value)
        return std::nullopt;
    if (asDecimal)
        return Number{*value, last, asWhole ? valueWith(false) : std::nullopt};
    const DecimalMark other = last == DecimalMark::Point ? DecimalMark::Comma : DecimalMark::Point;
    return Number{*value, last == DecimalMark::Unknown ? last : other};
}

} // namespace

std::string_view trimmed(std::string_view text)
{
    const auto plain = [](char c) { return c > ' '; };
    while (!text.empty() && !plain(text.front()) && takePrefix(text, spaces)) {
    }
    while (!text.empty() && !plain(text.back()) && takeSuffix(text, spaces)) {
    }
    return text;
}

std::optional<Number> parseNumber(std::string_view cell)
{
    if (const auto value = plainNumber(cell)) {
        const std::size_t point = cell.find('.');
        if (point == std::string_view::npos)
            return Number{*value};
        if (cell.size() - point != 4)
            return Number{*value, DecimalMark::Point};
    }
    constexpr std::size_t longest = 400;
    if (cell.size() > longest)
        return std::nullopt;

    bool negative = cell.size() > 2 && cell.starts_with('(') && cell.ends_with(')'); // as in accounts
    cell = negative ? cell.substr(1, cell.size() - 2) : cell;
    const bool percent = takeSuffix(cell, std::array{"%"sv});
    const bool currency = takePrefix(cell, currencies) || takeSuffix(cell, currencies);
    cell = trimmed(cell);
    if (takePrefix(cell, minuses))
        negative = true;
    else
        takePrefix(cell, std::array{"+"sv});
    if (!currency)
        takePrefix(cell, currencies);
    if (cell == "∞" || cell == "inf" || cell == "Inf")
        return Number{(negative ? -1 : 1) * std::numeric_limits<double>::infinity()};
    return markedNumber(trimmed(cell), negative, percent);
}

bool marksMissing(std::string_view cell)
{
    constexpr std::array words{"na"sv,      "n/a"sv,     "n.a."sv,    "null"sv,  "none"sv,  "<na>"sv,
                               "missing"sv, "-"sv,       "–"sv,       "—"sv,     "?"sv,     "."sv,
                               "#n/a"sv,    "#div/0!"sv, "#value!"sv, "#ref!"sv, "#num!"sv, "#name?"sv};
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; };
    return std::ranges::any_of(
        words, [&](std::string_view word) { return std::ranges::equal(cell, word, {}, lower); });
}

bool hasUnit(std::string_view cell)
{
    const std::size_t lastDigit = cell.find_last_of("0123456789");
    if (lastDigit == std::string_view::npos)
        return false;
    const std::size_t letters = trimmed(cell.substr(lastDigit + 1)).size();
    return letters >= 1 && letters <= 4 && parseNumber(cell.substr(0, lastDigit + 1));
}

} // namespace otlab::io
