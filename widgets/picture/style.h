#pragma once

#include "otlab/problem.h"

/// How numbers and runs look wherever they appear, in a table or in a plot.
namespace otlab {

/// Such as 0.25, 1234 or 3.1e-5.
std::string rounded(double value, int digits = 3);
/// The same with a power of ten in print, such as 3.1×10⁻⁵. With `always`, 0.01 is 10⁻² too.
std::string typeset(double value, int digits, bool always = false);
/// Such as 1,240.
std::string withCommas(Index count);
/// Such as 12 ms, 0.40 s or 3 min 20 s.
std::string duration(double seconds);

/// 0xRRGGBB, told apart with any kind of color blindness and on either theme. They repeat after
/// `runColorCount`, and plots then change the dashes.
std::uint32_t runColor(int index);
inline constexpr int runColorCount = 8;

} // namespace otlab
