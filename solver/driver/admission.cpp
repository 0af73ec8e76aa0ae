#include "driver/referee.h"
#include "kinds/kind.h"
#include "methods/catalog.h"
#include "otlab/internal/memory.h"
#include "problem/names.h"

#include <algorithm>

namespace otlab {

namespace {

double bytesFor(const Problem& problem, const CatalogEntry& entry, const Parameters& parameters)
{
    const auto occupied = [](const Measure& measure) {
        return double(std::ranges::count_if(measure.weights, [](double weight) { return weight > 0; }));
    };
    const int ofCosts =
        problem.costs ? 4 : 0; // the user's, ours in our order, its transpose, and coarse ones
    return double(entry.matrices(parameters) + ofCosts) * occupied(problem.source) *
           occupied(problem.target) * sizeof(double);
}

template <class Fits>
std::string methodsThat(const Fits& fits)
{
    std::vector<std::string> ids;
    for (const MethodInfo& info : methods()) {
        if (fits(info))
            ids.push_back(info.id);
    }
    return joined(ids);
}

std::string gigabytes(double bytes)
{
    return toText(std::round(bytes / 1e8) / 10) + " GB";
}

void requireKind(const Problem& problem, const MethodInfo& info)
{
    if (info.solves(problem.kind))
        return;
    const std::string kind(name(problem.kind));
    throw UsageError(info.id + " is for " + std::string(name(info.kinds.front())) +
                     " transport, and this problem is " + kind + "; the methods for " + kind +
                     " transport are " +
                     methodsThat([&](const MethodInfo& other) { return other.solves(problem.kind); }));
}

void requireMemory(const Problem& problem, const CatalogEntry& entry, const Parameters& parameters)
{
    const double usable = 0.9 * usableMemory();
    const double needed = bytesFor(problem, entry, parameters);
    if (needed <= usable)
        return;
    const std::string fitting = methodsThat([&](const MethodInfo& other) {
        return other.solves(problem.kind) &&
               bytesFor(problem, catalogEntry(other.id), other.completed({})) <= usable;
    });
    throw InputError(entry.info.id + " would need about " + gigabytes(needed) +
                     " of memory here, and there are " + gigabytes(usable) + "; " +
                     (fitting.empty() ? "use fewer points" : "these would fit: " + fitting));
}

} // namespace

void validate(const Problem& problem, const Options& options)
{
    const CatalogEntry& entry = catalogEntry(options.method);
    const Parameters parameters = entry.info.completed(options.parameters);
    requireKind(problem, entry.info);
    validateLimits(options);
    if (options.stop.kkt && !describe(problem.kind).hasKkt)
        throw UsageError("the KKT residual is defined for plain transport only; stop at a gap instead");

    if (problem.kind == Kind::Unbalanced && !entry.holdsSides &&
        std::isinf(problem.sourcePenalty + problem.targetPenalty))
        throw UsageError(entry.info.id + " needs finite penalties; the other methods can hold a side");

    validate(problem);
    if (problem.costs && !entry.takesForbiddenPairs &&
        std::ranges::count(problem.costs->values, HUGE_VAL) > 0)
        throw InputError((problem.costs->name.empty() ? "the cost matrix" : problem.costs->name) +
                         " forbids some pairs (inf), which " + entry.info.id + " cannot handle; exact can");
    requireMemory(problem, entry, parameters);
}

} // namespace otlab
