#include "core/storage/workspace.h"

#include <typeindex>

namespace otlab {

Workspace merged(const std::vector<Workspace>& workspaces)
{
    if (workspaces.size() == 1)
        return workspaces.front();
    std::map<std::type_index, std::vector<Part::Ptr>> byType;
    for (const Workspace& each : workspaces) {
        for (const Part::Ptr& pointer : each.parts) {
            const Part& part = *pointer;
            byType[typeid(part)].push_back(pointer);
        }
    }
    Workspace all{workspaces.front().page};
    for (const auto& [type, parts] : byType)
        all.parts.push_back(parts.front()->merge(parts));
    return all;
}

} // namespace otlab
