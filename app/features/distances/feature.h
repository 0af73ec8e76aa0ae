#pragma once

#include "features/distances/page.h"
#include "features/feature.h"

namespace otlab {

namespace cli {
int distancesCommand(const QStringList& words);
int mergeCommand(const QStringList& words);
} // namespace cli

inline Feature distancesFeature()
{
    return Feature::of<DistancesPage, DistancesState>(
        {{"distances", "find the distance between every two of many measures", cli::distancesCommand},
         {"merge", "join the shards of distances or of a sweep", cli::mergeCommand}});
}

} // namespace otlab
