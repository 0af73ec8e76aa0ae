#pragma once

#include "features/feature.h"
#include "features/studies/page.h"

namespace otlab {

namespace cli {
int studyCommand(const QStringList& words);
} // namespace cli

inline Feature studiesFeature()
{
    return Feature::of<StudiesPage, StudiesState>(
        {{"study", "repeat one of the papers' experiments", cli::studyCommand}});
}

} // namespace otlab
