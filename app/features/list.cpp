#include "features/list.h"

#include "features/barycenter/feature.h"
#include "features/color/feature.h"
#include "features/distances/feature.h"
#include "features/generator/feature.h"
#include "features/studies/feature.h"
#include "features/transport/feature.h"
#include "io/files.h"

namespace otlab {

namespace {

/// In the order of the window's tabs.
std::vector<Feature> features()
{
    return {transportFeature(), colorFeature(),   barycenterFeature(),
            generatorFeature(), studiesFeature(), distancesFeature()};
}

template <class Member>
std::vector<Member> fromEach(Member Feature::* member)
{
    std::vector<Member> all;
    std::ranges::transform(features(), std::back_inserter(all), member);
    return all;
}

} // namespace

std::vector<Page::Maker> allPages()
{
    return fromEach(&Feature::makePage);
}

std::vector<cli::Command> allCommands()
{
    std::vector<cli::Command> all;
    for (const Feature& feature : features())
        all.insert(all.end(), feature.commands.begin(), feature.commands.end());
    return all;
}

PartReaders allPartReaders()
{
    return fromEach(&Feature::readPart);
}

Workspace loadWorkspace(const QString& path, const std::stop_token& stop)
{
    return parseWorkspace(path, io::readFile(path), allPartReaders(), stop);
}

} // namespace otlab
