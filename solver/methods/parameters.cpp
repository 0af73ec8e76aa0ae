#include "methods/parameter_builders.h"
#include "problem/names.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace otlab {

std::optional<double> numberIn(const Value& value)
{
    if (const auto* number = std::get_if<double>(&value))
        return *number;
    const auto& text = std::get<std::string>(value);
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::string toText(const Value& value)
{
    if (const auto* text = std::get_if<std::string>(&value))
        return *text;
    const double number = std::get<double>(value);
    if (std::isnan(number))
        return "NaN";
    std::array<char, 32> digits{};
    const bool whole = number == std::round(number) && std::abs(number) < 1e9;
    const auto written = whole ? std::to_chars(digits.begin(), digits.end(), number, std::chars_format::fixed)
                               : std::to_chars(digits.begin(), digits.end(), number);
    return {digits.begin(), written.ptr};
}

std::string ParameterInfo::allowed() const
{
    if (!form.empty())
        return form;
    if (type == Type::Choice)
        return "one of " + joined(choices);
    if (type == Type::Integer)
        return "a whole number from " + toText(minimum) + " to " + toText(maximum - 1);
    return "a number above " + toText(minimum) + (std::isinf(maximum) ? "" : " and below " + toText(maximum));
}

Value ParameterInfo::checked(const Value& value) const
{
    if (type == Type::Choice) {
        if (std::ranges::count(choices, toText(value)) > 0)
            return value;
    } else if (type == Type::Text) {
        if (accepts(toText(value)))
            return toText(value);
    } else if (const auto number = numberIn(value);
               number && (*number < maximum || (accepts && accepts(toText(*number))))) {
        if (type == Type::Integer ? *number >= minimum && *number == std::round(*number) : *number > minimum)
            return *number;
    }
    throw UsageError(name + " is '" + toText(value) + "'; it must be " + allowed());
}

bool MethodInfo::solves(Kind kind) const
{
    return std::ranges::count(kinds, kind) > 0;
}

const ParameterInfo& MethodInfo::parameter(std::string_view name) const
{
    std::vector<std::string> names;
    for (const ParameterInfo& candidate : parameters) {
        if (candidate.name == name)
            return candidate;
        names.push_back(candidate.name);
    }
    throw UsageError(id + " has no parameter '" + std::string(name) + "'; " +
                     (names.empty() ? "it takes none" : "it takes " + joined(names)));
}

Parameters MethodInfo::completed(const Parameters& given) const
{
    Parameters values;
    for (const auto& [name, value] : given)
        values[name] = parameter(name).checked(value);
    for (const ParameterInfo& info : parameters) {
        if (info.defaultValue)
            values.try_emplace(info.name, *info.defaultValue);
    }
    return values;
}

} // namespace otlab
