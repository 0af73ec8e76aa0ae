#pragma once

#include "features/feature.h"
#include "features/generator/page.h"

namespace otlab {

namespace cli {
int fitCommand(const QStringList& words);
} // namespace cli

inline Feature generatorFeature()
{
    return Feature::of<GeneratorPage, GeneratorState>(
        {{"fit", "train a generator of samples", cli::fitCommand}});
}

} // namespace otlab
