#include "kinds/kind.h"
#include "methods/catalog.h"

namespace otlab {

std::vector<CatalogEntry> exactMethods()
{
    CatalogEntry exact{
        .info = {.id = "exact",
                 .title = "Exact",
                 .family = "Baselines",
                 .description = "The optimum to rounding error, and usually the quickest way to it.",
                 .source = "A coarse-to-fine network simplex, with a Newton or a forest finish"},
        .make = [](const Instance& instance,
                   const Settings& /*none*/) { return instance.kind->exactSolver(instance); },
        .endsByItself = true,
        .takesForbiddenPairs = true};
    for (std::size_t kind = 0; kind < problemKinds().size(); ++kind)
        exact.info.kinds.push_back(static_cast<Kind>(kind));
    return {exact};
}

} // namespace otlab
