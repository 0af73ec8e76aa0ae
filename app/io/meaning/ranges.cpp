#include "io/meaning/ranges.h"

#include "io/files.h"
#include "io/tables/numbers.h"

#include <QRegularExpression>
#include <algorithm>
#include <cmath>

namespace otlab::io {

namespace {

/// N stands for a number, with any currency before it and any unit after it.
QRegularExpression patternOf(QString form)
{
    const QString number =
        R"([$€£]?\s*([-−+]?(?:inf|∞|(?:\d+(?:[.,]\d+)*|\.\d+)(?:e[-+]?\d+)?)(?:k\b)?)\s*(?:%|[\p{L}°€]{1,8}\.?)??)";
    return QRegularExpression(
        R"(^(?:age[ds]?\s*|y)?)" + form.replace("N", number) + R"(\s*(?:\p{L}{1,8}\.?)?$)",
        QRegularExpression::CaseInsensitiveOption | QRegularExpression::UseUnicodePropertiesOption);
}

std::optional<double> valueOf(QString digits)
{
    const bool thousands = digits.endsWith('k', Qt::CaseInsensitive);
    digits.chop(thousands ? 1 : 0);
    const auto number = parseNumber(digits.toStdString());
    if (!number)
        return std::nullopt;
    // Nobody bounds a range by 10,000 and means ten.
    const bool grouped = number->grouped && (number->mark == DecimalMark::Comma || digits.endsWith(".000"));
    return (grouped ? number->grouped.value_or(0) : number->value) * (thousands ? 1000 : 1);
}

bool isClosed(const Range& range)
{
    return std::isfinite(range.high - range.low);
}

} // namespace

std::optional<Range> parseRange(std::string_view cell)
{
    static const QRegularExpression bracketed = patternOf(R"([(\[\]]\s*N\s*[,;]\s*N\s*[)\]\[])");
    static const QRegularExpression dashed = patternOf(R"(N\s*(?:-|–|—|\.\.|to|bis|à)\s*<?\s*N)");
    static const QRegularExpression below = patternOf(R"((?:<=?|≤|under|below|less than|up to|unter)\s*N)");
    static const QRegularExpression andBelow =
        patternOf(R"(N\s+(?:and|or) (?:under|below|less|fewer|younger))");
    static const QRegularExpression above = patternOf(R"((?:>=?|≥|over|above|more than|über)\s*N)");
    static const QRegularExpression andAbove =
        patternOf(R"(N\s*(?:\+|plus|(?:and|or|&) (?:over|above|more|older|up)))");
    if (const auto number = parseNumber(cell); number && !cell.starts_with('('))
        return Range{number->value, number->value};
    if (cell.size() > 60 || cell.find_first_of("0123456789") == std::string_view::npos)
        return std::nullopt;

    const QString words = text(cell);
    for (const QRegularExpression* form : {&bracketed, &dashed, &below, &andBelow, &above, &andAbove}) {
        const auto match = form->match(words);
        const auto first = match.hasMatch() ? valueOf(match.captured(1)) : std::nullopt;
        if (!first)
            continue;
        if (form == &below || form == &andBelow)
            return Range{-HUGE_VAL, *first};
        const auto second = form == &above || form == &andAbove ? HUGE_VAL : valueOf(match.captured(2));
        if (second && *first <= *second && (std::isfinite(*first) || std::isfinite(*second)))
            return Range{*first, *second};
    }
    return std::nullopt;
}

bool areBins(std::vector<Range> ranges)
{
    if (!std::ranges::all_of(ranges, [](const Range& range) { return range.low <= range.high; }))
        return false;
    std::ranges::sort(ranges);
    const auto overlap = [](const Range& first, const Range& next) {
        const double rounding = isClosed(first) ? 1e-6 * (first.high - first.low) : 0;
        return first != next && first.high > next.low + rounding;
    };
    return std::ranges::any_of(ranges, [](const Range& range) { return range.low < range.high; }) &&
           std::ranges::adjacent_find(ranges, overlap) == ranges.end();
}

std::vector<double> middlesOf(const std::vector<Range>& ranges)
{
    std::optional<Range> first;
    std::optional<Range> last;
    bool positive = true;
    for (const Range& range : ranges) {
        positive &= range.high > 0;
        if (isClosed(range)) {
            first = std::min(first.value_or(range), range);
            last = std::max(last.value_or(range), range);
        }
    }
    const auto widthOf = [](const std::optional<Range>& range) {
        return range ? range->high - range->low : 0;
    };
    std::vector<double> middles;
    middles.reserve(ranges.size());
    for (auto [low, high] : ranges) {
        if (std::isinf(low)) // "under 5" does not reach below zero
            low = std::max(high - widthOf(first), positive ? 0 : -HUGE_VAL);
        if (std::isinf(high))
            high = low + widthOf(last);
        middles.push_back((low + high) / 2);
    }
    return middles;
}

} // namespace otlab::io
