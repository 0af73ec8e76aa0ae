#pragma once

#include "color/transfer.h"

namespace otlab::io {

struct CubeStage {
    int size = 0; ///< along one axis; 0 if the file has no such table
    color::Color low{0, 0, 0};
    color::Color high{1, 1, 1};
    std::vector<color::Color> nodes;
};

/// What a .cube file does to a color: a curve for each channel, then a 3-D table, or only one of these.
struct CubeStages {
    CubeStage shaper;
    CubeStage cube;
    bool takesVideoRange = false;
    bool givesVideoRange = false;
};

/// All of it as one table on 0 to 1. A file that is one already keeps its nodes.
color::Table tableOf(CubeStages stages);

} // namespace otlab::io
