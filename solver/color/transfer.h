#pragma once

#include "color/census.h"
#include "otlab/plan.h"

namespace otlab::color {

enum class Mode : std::uint8_t {
    Palette,  ///< one problem between two palettes
    Channels, ///< one problem per channel, between histograms
};

std::string_view name(Mode mode);
std::optional<Mode> modeNamed(std::string_view text);

/// What decides the transport problems.
struct Matching {
    bool operator==(const Matching&) const = default;

    Mode mode = Mode::Palette;
    Index colors = 1024;
    Space space = Space::Rgb;
    std::optional<double> unbalanced; ///< both penalties, as multiples of the scale
};

/// What can change without solving again.
struct Look {
    bool operator==(const Look&) const = default;

    double strength = 1;
    double smoothness = 1; ///< the reach of a palette color, in fiftieths of black to white
    bool keepLuminance = false;
    bool regrain = false;
};

/// These throw UsageError.
void validate(const Matching& matching);
void validate(const Look& look);

/// One problem, or three for Mode::Channels.
std::vector<Problem> problemsFor(const Census& photo, const Census& reference, const Matching& matching);

/// Where a plan takes each of its sources: the mean of their targets, by mass.
struct Moves {
    std::vector<double> from; ///< as Measure::positions
    std::vector<double> to;
    std::vector<double> masses;
};

Moves movesOf(const Problem& problem, const Plan& plan);

struct Mapping {
    Matching matching;
    std::vector<Moves> moves; ///< one for each problem that has a plan so far
};

/// The new color at each node of a cube, red changing fastest.
struct Table {
    int side = 0;
    std::vector<Color> nodes;
    RgbSpace space; ///< of the colors that it takes and gives
};

/// Spreads the moves smoothly over all colors.
Table tableOf(const Mapping& mapping, const Look& look);

} // namespace otlab::color
