#include "core/inputs/notes.h"

#include "core/inputs/data_needs.h"
#include "io/files.h"
#include "otlab/internal/geography.h"
#include "picture/style.h"

#include <cmath>

namespace otlab {
namespace {

/// Such as "The totals are 3 and 2.", or nothing if they agree.
QString unequalTotals(const Setup& setup)
{
    const double from = setup.source->measure.total();
    const double to = setup.target->measure.total();
    if (std::abs(from - to) <= 1e-6 * std::max(from, to))
        return {};
    const int digits = rounded(from, 4) == rounded(to, 4) ? 8 : 4;
    return QString("The totals are %1 and %2.")
        .arg(io::text(rounded(from, digits)), io::text(rounded(to, digits)));
}

} // namespace

QString totalsNote(const Setup& setup)
{
    // Points without weights have no totals of their own, only counts.
    const auto unweighted = [](const InputPtr& input) {
        const Measure& measure = input->measure;
        return measure.layout == Measure::Layout::Points &&
               std::ranges::count(measure.weights, 1.0) == measure.size();
    };
    if (describe(setup.formulation.kind).keepsMasses ||
        (unweighted(setup.source) && unweighted(setup.target)))
        return {};
    const QString totals = unequalTotals(setup);
    return totals.isEmpty() ? totals : totals + " Both were scaled to 1.";
}

QString geographyNote(const Input& input, const Problem& formulation)
{
    const bool onSphere = formulation.metric == Metric::GreatCircle;
    if (formulation.costs || input.measure.dimension != 2 || onSphere == isGeographic(input))
        return {};
    if (!onSphere)
        return "Latitude and longitude are taken as a flat map, in degrees.";
    return latitudeAxis(input.measure) == 0
               ? "The first coordinate is taken for the latitude, and the second for the longitude."
               : "The first coordinate is taken for the longitude, and the second for the latitude.";
}

QString suitedNote(const Setup& setup)
{
    const Problem wanted = suited({}, needsOf(setup));
    QStringList sentences;
    if (wanted.metric != Problem().metric && wanted.metric == setup.formulation.metric)
        sentences << "The positions are on the Earth, so the cost is in kilometers.";
    if (const QString totals = unequalTotals(setup);
        wanted.kind != Problem().kind && wanted.kind == setup.formulation.kind && !totals.isEmpty())
        sentences << totals + " As supplies and demands, they keep their amounts.";
    return sentences.join(' ');
}

QString shrinkNote(const std::vector<InputPtr>& inputs)
{
    const auto count =
        std::ranges::count_if(inputs, [](const InputPtr& input) { return input && input->isShrunk(); });
    if (count == 0)
        return {};
    return QString(count == 1 ? "An image was" : "The images were") +
           " shrunk to solve quickly, so the answer is approximate.";
}

} // namespace otlab
