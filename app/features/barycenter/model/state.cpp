#include "features/barycenter/model/state.h"

#include "core/inputs/together.h"
#include "core/storage/json.h"
#include "core/storage/runs.h"
#include "features/barycenter/model/shared_bins.h"

namespace otlab {

using namespace storage;

BarycenterProblem BarycenterState::problem() const
{
    BarycenterProblem result{
        .metric = formulation.metric, .absolute = formulation.absolute, .parameters = formulation.parameters};
    std::vector<InputPtr> present;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
        if (inputs[k]) {
            present.push_back(inputs[k]);
            result.weights.push_back(weights[k]);
        }
    }
    result.measures = onSharedPositions(present);
    putOnSharedBins(result.measures, bins);
    return result;
}

std::vector<InputPtr> BarycenterState::binnedInputs() const
{
    std::vector<InputPtr> binned = inputs;
    std::erase(binned, nullptr);
    std::vector<Measure> measures = onSharedPositions(binned);
    if (!putOnSharedBins(measures, bins))
        return inputs;
    binned = inputs;
    for (auto measure = measures.begin(); InputPtr& input : binned) {
        if (!input)
            continue;
        Input changed{.description = input->description + QString(", on %1 shared bins").arg(measure->size()),
                      .path = input->path};
        changed.measure = std::move(*measure++);
        input = std::make_shared<Input>(std::move(changed));
    }
    return binned;
}

Measure BarycenterState::measureOf(std::vector<double> masses) const
{
    Measure measure = problem().measures.front();
    measure.weights = std::move(masses);
    measure.name = "barycenter";
    return measure;
}

void BarycenterState::store(QJsonObject& manifest, ProblemWriter& problems) const
{
    QJsonArray listed;
    for (std::size_t k = 0; k < inputs.size(); ++k)
        listed.append(QJsonObject{{"input", problems.input(inputs[k])}, {"weight", weights[k]}});
    QJsonObject object = json::formulationOf(formulation);
    object["inputs"] = listed;
    object["options"] = json::of(options);
    object["view"] = json::of(view);
    object["bins"] = qint64{bins};
    if (answer) {
        QJsonObject result = storeSummary(answer->summary, problems.archive());
        result["masses"] = problems.archive().array(answer->masses);
        object["result"] = result;
    }
    manifest["barycenter"] = object;
}

std::optional<BarycenterState> BarycenterState::restore(const QJsonObject& manifest,
                                                        const ProblemReader& problems)
{
    const QJsonValue stored = manifest["barycenter"];
    if (!stored.isObject())
        return std::nullopt;
    BarycenterState state{.formulation = json::formulation(stored.toObject()),
                          .options = json::options(stored["options"].toObject()),
                          .view = json::view(stored["view"].toObject()),
                          .bins = std::clamp(stored["bins"].toInt(), 0, 1'000'000)};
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

} // namespace otlab
