#pragma once

#include "otlab/problem.h"

#include <array>

namespace otlab::kernels {

/// Colors with a mass and a displacement each, one array per channel. `count` is a multiple of 16,
/// and padding has no mass.
struct Anchors {
    Index count;
    std::array<const float*, 3> colors;
    std::array<const float*, 3> displacements;
    const float* masses;
};

/// The mean of the displacements, with the weights mass / (distance^2 + radius^2)^4.
std::array<float, 3> meanDisplacement(const Anchors& anchors, std::array<float, 3> color, float radius);

/// Replaces the first three of each pixel's four channels, which run from 0 to 1, by tetrahedral
/// interpolation in a table of side^3 nodes. A node is four numbers, of which the last is 0, and
/// the first channel changes fastest.
void lookUpColors(const float* table, int side, float* pixels, Index count);

} // namespace otlab::kernels
