#pragma once

#include "features/barycenter/page.h"
#include "features/feature.h"

namespace otlab {

namespace cli {
int barycenterCommand(const QStringList& words);
} // namespace cli

inline Feature barycenterFeature()
{
    return Feature::of<BarycenterPage, BarycenterState>(
        {{"barycenter", "find the measure between several others", cli::barycenterCommand}});
}

} // namespace otlab
