#include "features/studies/model/state.h"

#include "core/storage/runs.h"

namespace otlab {

using namespace storage;

void StudiesState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    QJsonArray listed;
    for (const auto& [id, quick, runs] : studies)
        listed.append(QJsonObject{{"id", id}, {"quick", quick}, {"runs", storeRuns(runs, problems)}});
    manifest["study"] = chosen;
    manifest["studies"] = listed;
}

std::optional<StudiesState> StudiesState::restore(const QJsonObject& manifest, const ProblemReader& problems)
{
    StudiesState state{manifest["study"].toString()};
    for (const QJsonValue entry : manifest["studies"].toArray())
        state.studies.push_back(
            {entry["id"].toString(), entry["quick"].toBool(), restoreRuns(entry["runs"], problems)});
    return state;
}

StudiesState StudiesState::merged(const std::vector<StudiesState>& states)
{
    StudiesState all{states.front().chosen};
    for (const StudiesState& each : states) {
        for (const StudyState& study : each.studies) {
            if (std::ranges::count(all.studies, study.id, &StudyState::id) == 0)
                all.studies.push_back(study);
        }
    }
    return all;
}

} // namespace otlab
