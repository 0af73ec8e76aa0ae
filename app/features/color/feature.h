#pragma once

#include "features/color/page.h"
#include "features/feature.h"

namespace otlab {

namespace cli {
int colorCommand(const QStringList& words);
} // namespace cli

inline Feature colorFeature()
{
    return Feature::of<ColorPage, ColorState>(
        {{"color", "give photos the colors of a reference", cli::colorCommand}});
}

} // namespace otlab
