#include "methods/catalog.h"

#include "methods/factories.h"
#include "methods/parameter_builders.h"
#include "problem/names.h"

#include <algorithm>

namespace otlab {

namespace {

using namespace parameter;
using enum Kind;
using List = std::vector<ParameterInfo>;

constexpr auto xie =
    "Xie, Wang, Wang and Zha, A fast proximal point method for computing exact Wasserstein distance";
[[maybe_unused]] constexpr auto yangToh =
    "Yang and Toh, Bregman proximal point algorithm revisited: a new inexact version and its inertial variant";

template <int Count>
int holds(const Parameters& /*any*/)
{
    return Count;
}

const ParameterInfo& epsilon()
{
    static const auto info =
        weight("epsilon", "ε", 0.01, "The weight of the entropy. Smaller is sharper and slower.");
    return info;
}

std::vector<CatalogEntry> makeCatalog()
{
    const auto beta =
        weight("beta", "β", 0.1,
               "The weight of the proximal term. Smaller takes longer steps, each solved less well.");
    return {
        {{"exact",
          "Exact",
          "Baselines",
          "The optimum to rounding error, and usually the quickest way to it.",
          "A coarse-to-fine network simplex, with a Newton or a forest finish",
          {Plain}},
         makeExact,
         holds<0>},
        {{"sinkhorn",
          "Sinkhorn",
          "Baselines",
          "Scales rows and columns in turn. It settles on a blurred plan, not on the optimum.",
          "Cuturi, Sinkhorn distances",
          {Plain},
          {epsilon()},
          {},
          true},
         makeSinkhorn,
         holds<0>},
        {{"ipot",
          "IPOT",
          "Entropic proximal",
          "Sinkhorn updates around the last plan, so that the blur fades and it reaches the optimum.",
          xie,
          {Plain},
          {beta, integer("inner", 1, 1, "Sinkhorn updates in each step.")}},
         makeIpot,
         holds<0>},
    };
}

const std::vector<CatalogEntry>& catalog()
{
    static const std::vector<CatalogEntry> entries = makeCatalog();
    return entries;
}

} // namespace

const CatalogEntry& catalogEntry(std::string_view id)
{
    std::vector<std::string> ids;
    for (const CatalogEntry& entry : catalog()) {
        if (entry.info.id == id || std::ranges::count(entry.info.aliases, id) > 0)
            return entry;
        ids.push_back(entry.info.id);
    }
    throw UsageError("there is no method '" + std::string(id) + "'; the methods are " + joined(ids));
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
    return catalogEntry(id).info;
}

} // namespace otlab
