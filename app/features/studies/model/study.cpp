#include "features/studies/model/study.h"

#include "core/inputs/examples.h"
#include "core/storage/json.h"
#include "features/color/model/previewer.h"
#include "features/studies/model/procedures.h"

#include <QDir>
#include <QJsonArray>

namespace otlab {

namespace {

std::vector<Variation> variationsFrom(const QJsonValue& texts)
{
    std::vector<Variation> variations;
    for (const QJsonValue text : texts.toArray())
        variations.push_back(Variation::parse(text.toString()));
    return variations;
}

bool meets(const Run& run, const std::vector<Variation>& conditions)
{
    return std::ranges::all_of(conditions, [&](const Variation& condition) {
        const QString value = run.setting(condition.name);
        return value.isEmpty() || condition.values.contains(value);
    });
}

Study studyFrom(const QJsonObject& definition)
{
    Study result{definition["id"].toString(),
                 definition["title"].toString(),
                 definition["citation"].toString(),
                 definition["about"].toString(),
                 definition["claim"].toString(),
                 definition["columns"].toVariant().toStringList(),
                 {},
                 definition};
    const QStringList types{"convergence", "traces", "plans", "photos", "samples"};
    for (const QJsonValue figure : definition["figures"].toArray())
        result.figures.push_back(
            {figure["title"].toString(),
             static_cast<StudyFigure::Type>(types.indexOf(figure["type"].toString(types[0]))),
             json::view(figure.toObject()), variationsFrom(figure["where"])});
    return result;
}

/// The red, green and blue histograms of two generated scenes.
std::vector<ReadyProblemPtr> channelProblems()
{
    const auto [photo, reference] = generatedPhotos();
    std::vector<ReadyProblemPtr> cases;
    for (const Problem& problem :
         color::problemsFor(censusOf(photo), censusOf(reference), {.mode = color::Mode::Channels}))
        cases.push_back(paletteProblem(problem, photo.title(), reference.title()));
    return cases;
}

std::vector<RunPtr> sweepsOn(const ReadyProblemPtr& problem, const QJsonObject& settings)
{
    std::vector<RunPtr> runs;
    for (const QJsonValue sweep : settings["sweeps"].toArray())
        std::ranges::copy(plannedRuns(problem, json::options(settings), variationsFrom(sweep)),
                          std::back_inserter(runs));
    return runs;
}

/// Each row of the table is a run's settings, as in "method=ippa gamma=1", and then its numbers.
void addPrintedNumbers(Run& run, const QJsonValue& table)
{
    const QJsonArray fields = table["fields"].toArray();
    for (const QJsonValue row : table["rows"].toArray()) {
        const auto isOurs = [&](const QString& setting) {
            return run.setting(setting.section('=', 0, 0)) == setting.section('=', 1);
        };
        if (!std::ranges::all_of(row[0].toString().split(' '), isOurs))
            continue;
        for (qsizetype k = 0; k < fields.size(); ++k)
            run.findings.figures["paper_" + fields[k].toString()] = row[k + 1].toDouble();
    }
}

std::vector<RunPtr> runsOf(const QJsonObject& settings)
{
    if (settings["procedure"] != "channels")
        return sweepsOn(std::make_shared<ReadyProblem>(syntheticSetup(settings)), settings);
    std::vector<RunPtr> runs;
    QStringList channels{"red", "green", "blue"};
    for (const ReadyProblemPtr& problem : channelProblems()) {
        const QString channel = channels.takeFirst();
        for (const RunPtr& run : sweepsOn(problem, settings)) {
            run->varied.emplace_back("channel", channel);
            runs.emplace_back(run)->name += ", " + channel;
        }
    }
    return runs;
}

std::vector<RunPtr> drawOf(const Study& study, QJsonObject settings)
{
    const bool showsPlans = std::ranges::any_of(study.figures, [](const StudyFigure& figure) {
        return figure.type == StudyFigure::Type::Plans || figure.type == StudyFigure::Type::Photos;
    });
    std::vector<RunPtr> runs = runsOf(settings);
    for (const RunPtr& run : runs)
        run->procedure = procedureFor(settings, showsPlans);
    settings["sweeps"] = settings.value("unrolled");
    settings["gradient"] = "unrolled";
    for (const RunPtr& run : sweepsOn(runs.front()->problem, settings)) {
        run->procedure = procedureFor(settings, showsPlans);
        run->varied.emplace_back("gradient", "unrolled");
        runs.emplace_back(run)->name += ", unrolled";
    }
    std::erase_if(runs, [only = variationsFrom(settings.value("only"))](const RunPtr& run) {
        return !meets(*run, only);
    });

    // Figure by figure, so that the first is whole soon.
    std::ranges::stable_sort(runs, {}, [&](const RunPtr& run) {
        return std::ranges::find_if(study.figures,
                                    [&](const StudyFigure& figure) { return meets(*run, figure.where); });
    });
    return runs;
}

} // namespace

std::vector<RunPtr> StudyFigure::among(const std::vector<RunPtr>& runs) const
{
    std::vector<RunPtr> shown;
    std::ranges::copy_if(runs, std::back_inserter(shown),
                         [&](const RunPtr& run) { return meets(*run, where); });
    return shown;
}

std::vector<RunPtr> Study::plan(bool quick, int draws) const
{
    QJsonObject settings = definition;
    json::extend(settings, quick ? definition["quick"].toObject() : QJsonObject());
    draws = isRandom() ? draws : 1;
    std::vector<RunPtr> runs;
    for (int draw = 1; draw <= draws; ++draw) {
        settings["seed"] = draw;
        for (const RunPtr& run : drawOf(*this, settings)) {
            runs.push_back(run);
            run->number = static_cast<int>(runs.size());
            if (draws > 1)
                run->varied.emplace_back("draw", QString::number(draw));
            if (!quick)
                addPrintedNumbers(*run, definition["paper"]);
        }
    }
    return runs;
}

const std::vector<Study>& studies()
{
    static const std::vector<Study> all = [] {
        std::vector<Study> list;
        for (const QFileInfo& file : QDir(":/studies").entryInfoList(QDir::Files, QDir::Name))
            list.push_back(studyFrom(json::resource(file.filePath())));
        return list;
    }();
    return all;
}

const Study& study(const QString& id)
{
    QStringList ids;
    for (const Study& candidate : studies()) {
        if (candidate.id == id)
            return candidate;
        ids << candidate.id;
    }
    throw UsageError(
        QString("there is no study '%1'; the studies are %2").arg(id, ids.join(", ")).toStdString());
}

} // namespace otlab
