#include "methods/catalog.h"

#include "problem/names.h"

#include <algorithm>

namespace otlab {

// To add a family of methods, define its entries in its own file, and add it to the list.
using Family = std::vector<CatalogEntry>();
Family exactMethods, sinkhornMethods, majorizationMethods, entropicProximalMethods, euclideanProximalMethods,
    splittingMethods, proximalGradientMethods;

namespace {

const std::vector<CatalogEntry>& catalog()
{
    static const std::vector<CatalogEntry> entries = [] {
        std::vector<CatalogEntry> all;
        for (Family* family : {exactMethods, sinkhornMethods, majorizationMethods, entropicProximalMethods,
                               euclideanProximalMethods, splittingMethods, proximalGradientMethods})
            std::ranges::copy(family(), std::back_inserter(all));
        return all;
    }();
    return entries;
}

} // namespace

const MethodInfo& methodAmong(const std::vector<MethodInfo>& known, std::string_view id)
{
    std::vector<std::string> ids;
    for (const MethodInfo& info : known) {
        if (id.empty() || info.id == id || std::ranges::count(info.aliases, id) > 0)
            return info;
        ids.push_back(info.id);
    }
    throw UsageError("there is no method '" + std::string(id) + "'; the methods are " + joined(ids));
}

const CatalogEntry& catalogEntry(std::string_view id)
{
    return catalog()[&method(id) - methods().data()];
}

const std::vector<MethodInfo>& methods()
{
    static const std::vector<MethodInfo> infos = [] {
        std::vector<MethodInfo> all;
        for (const CatalogEntry& entry : catalog())
            all.push_back(entry.info);
        return all;
    }();
    return infos;
}

const MethodInfo& method(std::string_view id)
{
    return methodAmong(methods(), id);
}

} // namespace otlab
