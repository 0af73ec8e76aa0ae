#include "picture/style.h"

#include "otlab/methods.h"

#include <array>
#include <charconv>
#include <cmath>

namespace otlab {

std::string rounded(double value, int digits)
{
    if (value == 0 || !std::isfinite(value))
        return toText(value + 0.0);
    std::array<char, 40> buffer{};
    const bool plain = std::abs(value) >= 1e-3 && std::abs(value) < 1e6;
    const int decimals =
        plain ? std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(value)))))
              : digits - 1;
    const auto format = plain ? std::chars_format::fixed : std::chars_format::scientific;
    const std::string text(buffer.data(),
                           std::to_chars(buffer.begin(), buffer.end(), value, format, decimals).ptr);

    std::string mantissa = text.substr(0, text.find('e'));
    while (mantissa.find('.') != std::string::npos && (mantissa.back() == '0' || mantissa.back() == '.'))
        mantissa.pop_back();
    return plain ? mantissa : mantissa + "e" + std::to_string(std::stoi(text.substr(text.find('e') + 1)));
}

std::string typeset(double value, int digits, bool always)
{
    if (std::string plain = rounded(value, digits);
        value == 0 || !std::isfinite(value) || (!always && plain.find('e') == std::string::npos))
        return plain;
    constexpr std::array raised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    const auto power = static_cast<int>(std::floor(std::log10(std::abs(value)) + 1e-9));
    const std::string factor = rounded(value / std::pow(10, power), digits);
    std::string text = factor == "1" ? "10" : factor + "×10";
    for (const char digit : std::to_string(power))
        text += digit == '-' ? "⁻" : raised.at(digit - '0');
    return text;
}

std::string withCommas(Index count)
{
    std::string text = std::to_string(count);
    for (Index at = std::ssize(text) - 3; at > (count < 0 ? 1 : 0); at -= 3)
        text.insert(at, ",");
    return text;
}

std::string duration(double seconds)
{
    if (seconds > 0 && seconds < 1e-4)
        return rounded(seconds * 1e6, 2) + " µs";
    if (seconds < 0.9995)
        return rounded(seconds * 1000, 2) + " ms";
    if (seconds < 100)
        return rounded(seconds, 3) + " s";
    const Index whole = std::llround(seconds);
    return std::to_string(whole / 60) + " min " + std::to_string(whole % 60) + " s";
}

std::uint32_t runColor(int index)
{
    // After Okabe and Ito, with their yellow and black replaced to suit both backgrounds.
    constexpr std::array<std::uint32_t, runColorCount> colors{0x1f7fd0, 0xe69f00, 0x009e73, 0xd55e00,
                                                              0xcc79a7, 0x56b4e9, 0x8a6fdf, 0x8d8d8d};
    return colors.at(index % runColorCount);
}

} // namespace otlab
