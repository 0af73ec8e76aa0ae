#pragma once

#include "color/census.h"
#include "color/warp.h"
#include "otlab/plan.h"

namespace otlab::color {

enum class Mode : std::uint8_t {
    Palette,  ///< one problem between two palettes
    Channels, ///< one problem per channel, between histograms
    Natural,  ///< a smooth map, fitted to a series of unbalanced problems: see natural.h
};

std::string_view name(Mode mode);
std::optional<Mode> modeNamed(std::string_view text);

/// What decides the transport problems.
struct Matching {
    bool operator==(const Matching&) const = default;

    Mode mode = Mode::Natural;
    std::optional<Index> colors; ///< the size of each palette; unset, it depends on the mode
    std::optional<Space> space;  ///< where nearness is measured; unset, it depends on the mode
    /// Both penalties, as multiples of the scale. In the natural mode they are those of the last
    /// round, and the scale is that of black to white.
    std::optional<double> unbalanced;
    double fidelity = 0.5; ///< of the natural mode, from gentle at 0 to faithful at 1
};

Space spaceOf(const Matching& matching);
Index colorsOf(const Matching& matching);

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

/// One problem, or three for Mode::Channels. The natural mode makes its own, in fitNatural().
std::vector<Problem> problemsFor(const Census& photo, const Census& reference, const Matching& matching);

/// Where a plan takes each of its sources: the mean of their targets, by mass.
struct Moves {
    std::vector<double> from; ///< as Measure::positions
    std::vector<double> to;
    std::vector<double> masses;
};

Moves movesOf(const Problem& problem, const Plan& plan);

/// Writes the mean of one source's targets, and returns the mass that it sends. At 0 there is no mean.
double meanTarget(const Problem& problem, const Plan& plan, Index source, double* mean);

struct NaturalMap {
    RgbSpace space; ///< of the warps: the photo's primaries, with sRGB's curve
    Warp warp;
    Warp straight;       ///< what smoothing leads to
    double steepest = 1; ///< the slope that the fit kept to
};

struct Mapping {
    Matching matching;
    std::vector<Moves> moves; ///< one for each problem that has a plan so far
    NaturalMap natural;       ///< instead, in the natural mode
};

/// The new color at each node of a cube, red changing fastest.
struct Table {
    int side = 0;
    std::vector<Color> nodes;
    RgbSpace space; ///< of the colors that it takes and gives
};

/// The mapping for all colors of a photo in this space. A natural table never folds over,
/// unless it has to keep the lightness too.
Table tableOf(const Mapping& mapping, const Look& look, const RgbSpace& space = {});

/// A saved look, with the strength and the luminance setting, for a photo in this space. Colors
/// outside the saved table's gamut keep their excess.
Table tableOf(const Table& saved, const Look& look, const RgbSpace& space);

/// Keeps this share of each node's move.
void weaken(Table& table, float share);

} // namespace otlab::color
