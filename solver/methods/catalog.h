#pragma once

#include "otlab/methods.h"

namespace otlab {

class Method;
class Settings;
struct Instance;

struct CatalogEntry {
    MethodInfo info;
    std::unique_ptr<Method> (*make)(const Instance&, const Settings&);
    /// How many m x n matrices a run holds, snapshots included.
    int (*matrices)(const Parameters&);
};

/// By id or alias; without one, the first. These throw UsageError, naming the methods that there are.
const MethodInfo& methodAmong(const std::vector<MethodInfo>& known, std::string_view id);
const CatalogEntry& catalogEntry(std::string_view id);

} // namespace otlab
