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

} // namespace

std::vector<RunPtr> StudyFigure::among(const std::vector<RunPtr>& runs) const
{
    std::vector<RunPtr> shown;
    std::ranges::copy_if(runs, std::back_inserter(shown),
                         [&](const RunPtr& run) { return meets(*run, where); });
    return shown;
}

std::vector<RunPtr> Study::plan(bool quick) const
{
    QJsonObject settings = definition;
    const QJsonObject smaller = quick ? definition["quick"].toObject() : QJsonObject();
    for (const QString& key : smaller.keys())
        settings[key] = smaller[key];

    std::vector<RunPtr> runs;
    if (settings["procedure"] == "channels") {
        QStringList channels{"red", "green", "blue"};
        for (const ReadyProblemPtr& problem : channelProblems()) {
            const QString channel = channels.takeFirst();
            for (const RunPtr& run : sweepsOn(problem, settings)) {
                run->varied.emplace_back("channel", channel);
                runs.emplace_back(run)->name += ", " + channel;
            }
        }
    } else {
        runs = sweepsOn(std::make_shared<ReadyProblem>(syntheticSetup(settings)), settings);
    }
    std::erase_if(
        runs, [only = variationsFrom(settings["only"])](const RunPtr& run) { return !meets(*run, only); });

    // Figure by figure, so that the first is whole soon.
    std::multimap<std::ptrdiff_t, RunPtr> byFigure;
    for (const RunPtr& run : runs) {
        const auto showsIt = [&](const StudyFigure& figure) { return meets(*run, figure.where); };
        byFigure.emplace(std::ranges::find_if(figures, showsIt) - figures.begin(), run);
    }
    std::ranges::transform(byFigure, runs.begin(), [](const auto& entry) { return entry.second; });

    const bool showsPlans = std::ranges::any_of(figures, [](const StudyFigure& figure) {
        return figure.type == StudyFigure::Type::Plans || figure.type == StudyFigure::Type::Photos;
    });
    const Procedure procedure = procedureFor(settings, showsPlans);
    for (int k = 0; k < std::ssize(runs); ++k) {
        runs[k]->number = k + 1;
        runs[k]->procedure = procedure;
        if (!quick)
            addPrintedNumbers(*runs[k], definition["paper"]);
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
