#include "features/generator/model/state.h"

#include "core/storage/json.h"
#include "core/storage/runs.h"

namespace otlab {

using namespace storage;

void GeneratorState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    ArchiveWriter& archive = problems.archive();
    QJsonArray listed;
    for (const learning::Fit& fit : fits) {
        QJsonObject object = storeSummary(fit, archive);
        QJsonObject network{{"noise", qint64{fit.generator.noise}},
                            {"hidden", qint64{fit.generator.hidden}},
                            {"parameters", archive.array(fit.generator.parameters)},
                            {"center", archive.array(fit.generator.center)},
                            {"spread", fit.generator.spread}};
        if (!fit.generator.units.empty())
            network["units"] = archive.array(fit.generator.units);
        object["network"] = network;
        listed.append(object);
    }
    manifest["generator"] = QJsonObject{{"data", problems.input(data)}, {"training", json::of(training)},
                                        {"options", json::of(options)}, {"rival", json::of(rival)},
                                        {"compares", compares},         {"fits", listed}};
}

std::optional<GeneratorState> GeneratorState::restore(const QJsonObject& manifest,
                                                      const ProblemReader& problems)
{
    const QJsonValue stored = manifest["generator"];
    if (!stored.isObject())
        return std::nullopt;
    ArchiveReader& archive = problems.archive();
    GeneratorState state{problems.input(stored["data"]), json::training(stored["training"].toObject()),
                         json::options(stored["options"].toObject()),
                         json::options(stored["rival"].toObject()), stored["compares"].toBool()};
    learning::validate(state.training, state.options);
    learning::validate(state.training, state.rival);
    for (const QJsonValue entry : stored["fits"].toArray()) {
        const QJsonValue network = entry["network"];
        const learning::Fit& fit = state.fits.emplace_back(
            learning::Fit{restoreSummary(entry.toObject(), archive),
                          {network["noise"].toInt(), network["hidden"].toInt(),
                           archive.array(network["parameters"]), archive.array(network["center"]),
                           network["spread"].toDouble(), archive.array(network["units"])}});
        learning::validate(state.training, {fit.method, fit.parameters});
        require(state.data && fit.generator.isValid() &&
                    fit.generator.dimension() == state.data->measure.dimension && state.fits.size() <= 2,
                "a generator");
    }
    return state;
}

} // namespace otlab
