#include "color/transfer.h"

#include "color/palette.h"
#include "otlab/methods.h"
#include "problem/names.h"

namespace otlab::color {

namespace {

constexpr Names<Mode, 3> modeNames{{"palette", "channels", "natural"}};

void requireWithin(const char* what, double value, double least, double most)
{
    if (!(value >= least && value <= most))
        throw UsageError(std::string(what) + " is " + toText(value) + "; it must be from " + toText(least) +
                         " to " + toText(most));
}

} // namespace

std::string_view name(Mode mode)
{
    return modeNames.of(mode);
}

std::optional<Mode> modeNamed(std::string_view text)
{
    return modeNames.find(text);
}

Space spaceOf(const Matching& matching)
{
    return matching.space.value_or(matching.mode == Mode::Natural ? Space::Lab : Space::Rgb);
}

Index colorsOf(const Matching& matching)
{
    return matching.colors.value_or(matching.mode == Mode::Natural ? 250 : 1024);
}

void validate(const Matching& matching)
{
    requireWithin("the number of colors", double(colorsOf(matching)), 1, 16384);
    requireWithin("fidelity", matching.fidelity, 0, 1);
    requireWithin("the unbalanced penalty", matching.unbalanced.value_or(1), 1e-4, 1e6);
}

void validate(const Look& look)
{
    requireWithin("strength", look.strength, 0, 1);
    requireWithin("smoothness", look.smoothness, 0, 100);
}

std::vector<Problem> problemsFor(const Census& photo, const Census& reference, const Matching& matching)
{
    std::vector<Problem> problems(matching.mode == Mode::Channels ? 3 : 1);
    for (int k = 0; k < std::ssize(problems); ++k) {
        const auto measureOf = [&](const Census& census) {
            return matching.mode != Mode::Channels ? paletteOf(census, spaceOf(matching), colorsOf(matching))
                                                   : channelOf(census, spaceOf(matching), k);
        };
        problems[k].source = measureOf(photo);
        problems[k].target = measureOf(reference);
        if (matching.unbalanced) {
            problems[k].kind = Kind::Unbalanced;
            problems[k].sourcePenalty = problems[k].targetPenalty = *matching.unbalanced;
        }
    }
    return problems;
}

double meanTarget(const Problem& problem, const Plan& plan, Index source, double* mean)
{
    const Index dimension = problem.source.dimension;
    PlanRow row;
    plan.row(source, row);
    double sent = 0;
    std::fill_n(mean, dimension, 0);
    for (std::size_t k = 0; k < row.targets.size(); ++k) {
        sent += row.masses[k];
        for (Index c = 0; c < dimension; ++c)
            mean[c] += row.masses[k] * problem.target.position(row.targets[k])[c];
    }
    if (!(sent > 0 && sent < 1e300))
        return 0;
    for (Index c = 0; c < dimension; ++c)
        mean[c] /= sent;
    return sent;
}

Moves movesOf(const Problem& problem, const Plan& plan)
{
    Moves moves;
    std::vector<double> mean(problem.source.dimension);
    for (Index i = 0; i < plan.rows(); ++i) {
        if (meanTarget(problem, plan, i, mean.data()) == 0)
            continue;
        moves.masses.push_back(problem.source.weights[i]);
        moves.from.insert(moves.from.end(), problem.source.position(i),
                          problem.source.position(i) + mean.size());
        moves.to.insert(moves.to.end(), mean.begin(), mean.end());
    }
    return moves;
}

} // namespace otlab::color
