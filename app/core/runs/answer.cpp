#include "core/runs/answer.h"

#include "core/storage/json.h"
#include "io/files.h"
#include "picture/style.h"

#include <cmath>

namespace otlab {

namespace {

std::optional<double> totalCostOf(const Problem& problem, const Result& result)
{
    if (!result.transportCost)
        return std::nullopt;
    const double total = *result.transportCost * amountUnit(problem);
    return tidied(total, std::abs(total));
}

/// An angle has no unit, and a concave cost has a power of one.
bool hasUnitOfPositions(const Problem& formulation)
{
    const Parameters settings = formulation.settings();
    const auto power = settings.find("power");
    return formulation.metric != Metric::Cosine && formulation.metric != Metric::GreatCircle &&
           (power == settings.end() || std::get<double>(power->second) >= 1);
}

QString positionUnit(const Input& input)
{
    if (input.measure.layout != Measure::Layout::Grid)
        return input.unit;
    return input.reading.resize > 0 ? "resized cells" : "pixels";
}

} // namespace

QString distanceUnit(const Setup& setup)
{
    const auto distance = distanceOf(setup.formulation, {});
    if (!distance || !hasUnitOfPositions(setup.formulation))
        return distance ? io::text(distance->unit) : QString();
    const QString unit = positionUnit(*setup.source);
    return unit == positionUnit(*setup.target) ? unit : QString();
}

QString distanceUnitInWords(const Setup& setup)
{
    if (QString unit = distanceUnit(setup);
        !unit.isEmpty() || !distanceOf(setup.formulation, {}) || !hasUnitOfPositions(setup.formulation))
        return unit;
    if (setup.source->numbered && setup.target->numbered)
        return "bins";
    const std::vector<std::string>& axes = setup.source->measure.axes;
    QStringList names;
    for (const std::string& axis : axes)
        names << io::text(axis).left(30);
    const bool areShared = std::ranges::is_permutation(axes, setup.target->measure.axes);
    return areShared && !names.isEmpty() && names.size() <= 3 ? "units of " + names.join(", ")
                                                              : "units of position";
}

double amountUnit(const Problem& problem)
{
    return describe(problem.kind).keepsMasses ? 1 : problem.source.total();
}

double tidied(double value, double total)
{
    const double noise = std::min(1e-14 * total, 1e-7 * std::abs(value));
    for (const double unit : {1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6}) {
        if (const double near = std::round(value * unit) / unit; std::abs(near - value) <= noise)
            return near;
    }
    return value;
}

QJsonObject answerFields(const ReadyProblem& solved, const Result& result)
{
    const Problem& problem = solved.problem();
    const QString unit = distanceUnit(solved.setup);
    const auto distance = distanceOf(problem, result.last);
    return {{"distance", distance ? QJsonValue(distance->value) : QJsonValue()},
            {"unit", unit.isEmpty() ? QJsonValue() : unit},
            {"transport_cost", json::orNull(result.transportCost)},
            {"moved", json::orNull(result.moved)},
            {"total_cost", json::orNull(totalCostOf(problem, result))}};
}

QList<std::pair<QString, QString>> answerLines(const ReadyProblem& solved, const Result& result, int digits)
{
    const Problem& problem = solved.problem();
    const bool isShrunk = solved.setup.source->isShrunk() || solved.setup.target->isShrunk();
    const QString about = isShrunk ? "about " : "";
    digits = isShrunk ? 4 : digits;
    QList<std::pair<QString, QString>> lines;
    const auto distance = distanceOf(problem, result.last);
    if (distance) {
        const QString low = amountText(distance->lowerBound, digits);
        const QString high = amountText(distance->value, digits);
        const bool isSharp =
            low == high || distance->value - distance->lowerBound <= std::pow(10, -digits) * distance->value;
        const QString value = isSharp ? about + high : "between " + about + low + " and " + high;
        lines.emplace_back(io::text(distance->name),
                           (value + " " + distanceUnitInWords(solved.setup)).trimmed());
    }
    const bool keepsMasses = describe(problem.kind).keepsMasses;
    const auto total = totalCostOf(problem, result);
    if (total && (!distance || !problem.source.labels.empty()))
        lines.emplace_back("total cost", about + amountText(*total, digits));
    if (keepsMasses && result.moved)
        lines.emplace_back("mass moved", amountText(*result.moved, digits) + " of " +
                                             amountText(problem.source.total(), digits));
    return lines;
}

QString amountText(double amount, int digits)
{
    if (std::abs(amount) >= 1e6 && std::abs(amount) < 1e15)
        return io::text(withCommas(std::llround(amount)));
    QString text = io::text(rounded(amount, digits));
    const qsizetype units = text.contains('.') ? text.indexOf('.') : text.size();
    for (qsizetype at = units - 3; at > (amount < 0 ? 1 : 0) && !text.contains('e'); at -= 3)
        text.insert(at, ',');
    return text;
}

} // namespace otlab
