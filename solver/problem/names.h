#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace otlab {

/// The names of an enumeration whose values count from 0.
template <class Enum, std::size_t Count>
struct Names {
    [[nodiscard]] std::string_view of(Enum value) const { return names.at(static_cast<std::size_t>(value)); }

    [[nodiscard]] std::optional<Enum> find(std::string_view text) const
    {
        for (std::size_t k = 0; k < Count; ++k) {
            if (names[k] == text)
                return static_cast<Enum>(k);
        }
        return std::nullopt;
    }

    std::array<std::string_view, Count> names;
};

/// "a, b, c"
template <class Words>
std::string joined(const Words& words)
{
    std::string text;
    for (const auto& word : words)
        text.append(text.empty() ? "" : ", ").append(word);
    return text;
}

} // namespace otlab
