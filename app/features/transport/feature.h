#pragma once

#include "features/feature.h"
#include "features/transport/page.h"

namespace otlab {

namespace cli {
int solveCommand(const QStringList& words);
int sweepCommand(const QStringList& words);
int showCommand(const QStringList& words);
int methodsCommand(const QStringList& words);
} // namespace cli

inline Feature transportFeature()
{
    return Feature::of<TransportPage, TransportState>(
        {{"solve", "solve one transport problem, with a certificate", cli::solveCommand},
         {"sweep", "solve with every combination of some settings", cli::sweepCommand},
         {"show", "list a workspace, or export one of its runs again", cli::showCommand},
         {"methods", "list the methods and their parameters", cli::methodsCommand}});
}

} // namespace otlab
