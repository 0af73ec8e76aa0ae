#pragma once

#include "otlab/methods.h"

namespace otlab {

/// Nothing for a text that is not a number as a whole.
std::optional<double> numberIn(const Value& value);

} // namespace otlab

/// Short ways to write a catalog's parameters.
namespace otlab::parameter {

using Type = ParameterInfo::Type;
using List = std::vector<ParameterInfo>;

inline List operator+(List first, const List& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

inline ParameterInfo weight(const char* name, const char* symbol, std::optional<Value> fallback,
                            const char* help)
{
    return {.name = name,
            .symbol = symbol,
            .help = help,
            .type = Type::Weight,
            .defaultValue = std::move(fallback)};
}

inline ParameterInfo epsilon()
{
    return weight("epsilon", "ε", 0.01, "The weight of the entropy. Smaller is sharper and slower.");
}

inline ParameterInfo stepWeight(const char* name, const char* symbol, double fallback)
{
    return weight(name, symbol, fallback,
                  "The weight of the proximal term. Smaller takes longer steps, each harder to solve.");
}

inline ParameterInfo real(const char* name, const char* symbol, double fallback, double above, double below,
                          const char* help)
{
    return {.name = name,
            .symbol = symbol,
            .help = help,
            .defaultValue = fallback,
            .minimum = above,
            .maximum = below};
}

inline ParameterInfo integer(const char* name, double fallback, double least, const char* help)
{
    return {.name = name,
            .help = help,
            .type = Type::Integer,
            .defaultValue = fallback,
            .minimum = least,
            .maximum = 100'001};
}

/// The first choice is the default.
inline ParameterInfo choice(const char* name, const std::vector<std::string>& choices, const char* help)
{
    return {.name = name,
            .help = help,
            .type = Type::Choice,
            .defaultValue = choices.front(),
            .choices = choices};
}

} // namespace otlab::parameter
