#include "workspace/storage/pages.h"

#include "io/files.h"
#include "io/photo.h"
#include "workspace/json.h"
#include "workspace/storage/color.h"
#include "workspace/storage/runs.h"

namespace otlab::storage {

namespace {

QJsonObject store(const TransportState& state, ProblemWriter& problems)
{
    return {{"problem", problems.setup(state.setup)},
            {"options", json::of(state.options)},
            {"view", json::of(state.view)},
            {"runs", storeRuns(state.runs, problems)}};
}

TransportState transportFrom(const QJsonValue& stored, const ProblemReader& problems)
{
    TransportState state{problems.setup(stored["problem"].toObject()),
                         json::options(stored["options"].toObject()), json::view(stored["view"].toObject()),
                         restoreRuns(stored["runs"], problems)};
    static_cast<void>(method(state.options.method).completed(state.options.parameters));
    for (const RunPtr& run : state.runs)
        require(!run->result || !run->plan.empty(), "a run's plan");
    return state;
}

QJsonObject store(const BarycenterState& state, ProblemWriter& problems)
{
    QJsonArray inputs;
    for (std::size_t k = 0; k < state.inputs.size(); ++k)
        inputs.append(QJsonObject{{"input", problems.input(state.inputs[k])}, {"weight", state.weights[k]}});
    QJsonObject object = json::termsOf(state.terms);
    object["inputs"] = inputs;
    object["options"] = json::of(state.options);
    object["view"] = json::of(state.view);
    if (state.answer) {
        QJsonObject result = storeSummary(state.answer->summary, problems.archive());
        result["masses"] = problems.archive().array(state.answer->masses);
        object["result"] = result;
    }
    return object;
}

BarycenterState barycenterFrom(const QJsonValue& stored, const ProblemReader& problems)
{
    BarycenterState state{.terms = json::terms(stored.toObject()),
                          .options = json::options(stored["options"].toObject()),
                          .view = json::view(stored["view"].toObject())};
    static_cast<void>(barycenterMethod(state.options.method).completed(state.options.parameters));
    for (const QJsonValue entry : stored["inputs"].toArray()) {
        state.inputs.push_back(problems.input(entry["input"]));
        state.weights.push_back(entry["weight"].toDouble(1));
        require(state.weights.back() >= 0, "a barycenter's weight");
    }
    require(state.inputs.size() >= 2, "a barycenter's list of inputs");
    if (const QJsonObject result = stored["result"].toObject(); !result.isEmpty()) {
        state.answer = {restoreSummary(result, problems.archive()),
                        problems.archive().array(result["masses"])};
        validate(state.problem(), state.options);
        validate(state.measureOf(state.answer->masses));
    }
    return state;
}

QJsonObject store(const GeneratorState& state, ProblemWriter& problems)
{
    ArchiveWriter& archive = problems.archive();
    QJsonArray fits;
    for (const learning::Fit& fit : state.fits) {
        QJsonObject object = storeSummary(fit, archive);
        QJsonObject network{{"noise", qint64{fit.generator.noise}},
                            {"hidden", qint64{fit.generator.hidden}},
                            {"parameters", archive.array(fit.generator.parameters)},
                            {"center", archive.array(fit.generator.center)},
                            {"spread", fit.generator.spread}};
        if (!fit.generator.units.empty())
            network["units"] = archive.array(fit.generator.units);
        object["network"] = network;
        fits.append(object);
    }
    return {{"data", problems.input(state.data)}, {"training", json::of(state.training)},
            {"options", json::of(state.options)}, {"rival", json::of(state.rival)},
            {"compares", state.compares},         {"fits", fits}};
}

GeneratorState generatorFrom(const QJsonValue& stored, const ProblemReader& problems)
{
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

} // namespace

QJsonObject storePages(const Workspace& workspace, ProblemWriter& problems)
{
    QJsonArray studies;
    for (const auto& [id, quick, runs] : workspace.studies)
        studies.append(QJsonObject{{"id", id}, {"quick", quick}, {"runs", storeRuns(runs, problems)}});
    QJsonObject manifest{{"page", workspace.page}, {"study", workspace.study}, {"studies", studies}};
    const auto add = [&](const char* key, const auto& state) {
        if (state)
            manifest[key] = store(*state, problems);
    };
    add("transport", workspace.transport);
    add("color", workspace.color);
    add("barycenter", workspace.barycenter);
    add("generator", workspace.generator);
    if (!workspace.origin.isEmpty())
        manifest["origin"] = workspace.origin;
    return manifest;
}

Workspace restorePages(const QJsonObject& manifest, const ProblemReader& problems)
{
    const auto page = [&](const char* key, const auto& restore) {
        return manifest[key].isObject() ? std::optional(restore(manifest[key], problems)) : std::nullopt;
    };
    Workspace workspace{manifest["page"].toString(),      page("transport", transportFrom),
                        page("color", colorFrom),         page("barycenter", barycenterFrom),
                        page("generator", generatorFrom), manifest["study"].toString()};
    for (const QJsonValue entry : manifest["studies"].toArray())
        workspace.studies.push_back(
            {entry["id"].toString(), entry["quick"].toBool(), restoreRuns(entry["runs"], problems)});
    workspace.origin = manifest["origin"].toString();
    return workspace;
}

} // namespace otlab::storage
