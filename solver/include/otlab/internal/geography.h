#pragma once

#include "otlab/problem.h"

#include <array>

namespace otlab {

inline constexpr double earthRadius = 6371.0088; // the mean, in kilometers

/// Which of a measure's two coordinates is the latitude: by their names, and else the first.
Index latitudeAxis(const Measure& measure);

/// The length after which each axis wraps around under the problem's cost, or 0.
std::vector<double> periodsOf(const Problem& problem);

/// In degrees.
struct Place {
    static Place of(const Measure& measure, Index i);
    /// The vector need not have length 1.
    static Place toward(const std::array<double, 3>& vector);

    [[nodiscard]] std::array<double, 3> unitVector() const;

    double latitude = 0;
    double longitude = 0;
};

} // namespace otlab
