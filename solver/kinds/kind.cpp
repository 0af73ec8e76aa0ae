#include "kinds/kind.h"

#include "problem/catalog.h"

namespace otlab {

// To add a kind, define its entry in a file of this folder, and add it to the end of the list.
KindEntry plainKind();
KindEntry quadraticKind();
KindEntry unbalancedKind();
KindEntry partialKind();

namespace {

const Catalog<KindEntry, Kind>& catalog()
{
    static const Catalog<KindEntry, Kind> all(
        "kind", {plainKind(), quadraticKind(), unbalancedKind(), partialKind()});
    return all;
}

} // namespace

void requireNone(const std::vector<Index>& stranded, const std::string& side)
{
    if (!stranded.empty())
        throw InputError("the problem is infeasible: every pair of " + side + " " +
                         std::to_string(stranded[0] + 1) + " is forbidden, so its mass cannot move");
}

void KindRules::pose(const Problem& problem, const Geometry& geometry, Instance& instance) const
{
    requireNone(geometry.strandedSources, "source");
    requireNone(geometry.strandedTargets, "target");
    instance.a /= problem.source.total();
    instance.b /= problem.target.total();
}

void KindRules::makeFeasible(const Instance& instance, const Iterate& iterate, const Totals& totals,
                             Certificate& certificate) const
{
    const RoundedPlan result = rounded(iterate.plan, totals, instance.a, instance.b, instance.cost,
                                       iterate.feasible, instance.nu > 0);
    certificate.plan = result.plan;
    certificate.feasible = result.feasible;
    certificate.objective = result.cost + instance.nu / 2 * result.squares;
    certificate.transportCost = result.cost;
    certificate.work += result.work;
    certificate.marginalError =
        (totals.rows - instance.a).abs().sum() + (totals.cols - instance.b).abs().sum();
}

// clang-format off
const KindRules& rulesOf(Kind kind) { return *catalog()[kind].rules; }
const std::vector<KindInfo>& problemKinds() { return catalog().infos(); }
const KindInfo& describe(Kind kind) { return catalog()[kind].info; }
std::string_view name(Kind kind) { return describe(kind).id; }
std::optional<Kind> kindNamed(std::string_view text) { return catalog().find(text); }
// clang-format on

} // namespace otlab
