#pragma once

#include "methods/method.h"
#include "methods/parameter_builders.h"

namespace otlab {

/// How many m x n matrices a run with these parameters holds, snapshots included.
using MatrixCount = std::function<int(const Parameters&)>;

inline MatrixCount holding(int count)
{
    return [count](const Parameters& /*any*/) { return count; };
}

/// A method, and what it can do.
struct CatalogEntry {
    MethodInfo info;
    std::unique_ptr<Method> (*make)(const Instance&, const Settings&);
    MatrixCount matrices = holding(0);
    bool endsByItself = false; ///< it runs until Method::finished(), whatever the tolerance
    bool takesForbiddenPairs = false;
    bool holdsSides = true; ///< for unbalanced transport: it takes an infinite penalty
};

/// By id or alias; without one, the first. These throw UsageError, naming the methods that there are.
const MethodInfo& methodAmong(const std::vector<MethodInfo>& known, std::string_view id);
const CatalogEntry& catalogEntry(std::string_view id);

} // namespace otlab
