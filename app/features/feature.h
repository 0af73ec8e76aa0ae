#pragma once

#include "cli/commands.h"
#include "window/page.h"

namespace otlab {

/// All that the window, the command line and a workspace need to know of one page.
struct Feature {
    template <class ItsPage, class State>
    static Feature of(std::vector<cli::Command> commands)
    {
        return {[](Saver& saver) -> Page* { return new ItsPage(saver); }, PartOf<State>::read,
                std::move(commands)};
    }

    Page::Maker makePage;
    Part::Reader readPart;
    std::vector<cli::Command> commands;
};

} // namespace otlab
