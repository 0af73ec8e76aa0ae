#include "core/storage/plans.h"

#include "formula/plan_formula.h"
#include "io/files.h"

namespace otlab::storage {

namespace {

/// Takes entries in the order of their sources.
class SparseRows {
public:
    explicit SparseRows(Index rows) : counts_(rows) {}

    void add(const Plan::Entry& entry)
    {
        ++counts_[entry.source];
        targets_.push_back(static_cast<std::int32_t>(entry.target));
        masses_.push_back(entry.mass);
    }

    QJsonObject store(ArchiveWriter& archive) const
    {
        return {{"counts", archive.indices(counts_)},
                {"targets", archive.indices(targets_)},
                {"masses", archive.array(masses_)}};
    }

private:
    std::vector<std::int32_t> counts_;
    std::vector<std::int32_t> targets_;
    std::vector<double> masses_;
};

std::vector<Plan::Entry> entriesFrom(const QJsonValue& stored, const Problem& problem, ArchiveReader& archive)
{
    const std::vector<double> counts = archive.array(stored["counts"]);
    const std::vector<double> targets = archive.array(stored["targets"]);
    const std::vector<double> masses = archive.array(stored["masses"]);
    require(std::ssize(counts) == problem.source.size() && targets.size() == masses.size(), "a plan's size");
    std::vector<Plan::Entry> entries;
    entries.reserve(masses.size());
    for (Index source = 0; source < std::ssize(counts); ++source) {
        require(counts[source] >= 0 && counts[source] <= double(masses.size() - entries.size()),
                "a plan's row");
        for (auto left = static_cast<Index>(counts[source]); left > 0; --left) {
            const double target = targets[entries.size()];
            require(target >= 0 && target < double(problem.target.size()), "a plan's entry");
            entries.push_back({source, static_cast<Index>(target), masses[entries.size()]});
        }
    }
    require(entries.size() == masses.size(), "a plan's size");
    return entries;
}

} // namespace

QJsonValue storePlan(const Plan& plan, ArchiveWriter& archive)
{
    if (plan.empty())
        return {};
    SparseRows entries(plan.rows());
    auto formula = formulaOf(plan);
    if (!formula) {
        plan.forEach([&](const Plan::Entry& entry) {
            io::obey(archive.stop());
            entries.add(entry);
        });
        return entries.store(archive);
    }
    std::ranges::sort(formula->patch, {},
                      [](const Plan::Entry& entry) { return std::pair(entry.source, entry.target); });
    for (const Plan::Entry& entry : formula->patch)
        entries.add(entry);
    QJsonObject object = entries.store(archive);
    object["formula"] = QJsonObject{{"s", formula->s},
                                    {"phi", archive.array(formula->phi)},
                                    {"psi", archive.array(formula->psi)},
                                    {"x", archive.array(formula->x)},
                                    {"y", archive.array(formula->y)}};
    return object;
}

Plan restorePlan(const QJsonValue& stored, const PreparedProblem& prepared, ArchiveReader& archive)
{
    const Problem& problem = *prepared.problem();
    if (!stored.isObject())
        return {};
    std::vector<Plan::Entry> entries = entriesFrom(stored, problem, archive);
    const QJsonValue formula = stored["formula"];
    if (!formula.isObject())
        return Plan::fromEntries(problem.source.size(), problem.target.size(), entries);
    return planOf({formula["s"].toDouble(), archive.array(formula["phi"]), archive.array(formula["psi"]),
                   archive.array(formula["x"]), archive.array(formula["y"]), std::move(entries)},
                  prepared);
}

} // namespace otlab::storage
