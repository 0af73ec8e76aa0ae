#include "color/transfer.h"

#include "color/palette.h"
#include "otlab/methods.h"
#include "problem/names.h"

namespace otlab::color {

namespace {

constexpr Names<Mode, 2> modeNames{{"palette", "channels"}};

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

void validate(const Matching& matching)
{
    requireWithin("the number of colors", double(matching.colors), 1, 16384);
    requireWithin("the unbalanced penalty", matching.unbalanced.value_or(1), 1e-4, 1e6);
}

void validate(const Look& look)
{
    requireWithin("strength", look.strength, 0, 1);
    requireWithin("smoothness", look.smoothness, 0, 100);
}

std::vector<Problem> problemsFor(const Census& photo, const Census& reference, const Matching& matching)
{
    std::vector<Problem> problems(matching.mode == Mode::Palette ? 1 : 3);
    for (int k = 0; k < std::ssize(problems); ++k) {
        const auto measureOf = [&](const Census& census) {
            return matching.mode == Mode::Palette ? paletteOf(census, matching.space, matching.colors)
                                                  : channelOf(census, matching.space, k);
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

Moves movesOf(const Problem& problem, const Plan& plan)
{
    const Index dimension = problem.source.dimension;
    Moves moves;
    PlanRow row;
    std::vector<double> sum;
    for (Index i = 0; i < plan.rows(); ++i) {
        plan.row(i, row);
        double sent = 0;
        sum.assign(dimension, 0);
        for (std::size_t k = 0; k < row.targets.size(); ++k) {
            sent += row.masses[k];
            for (Index c = 0; c < dimension; ++c)
                sum[c] += row.masses[k] * problem.target.position(row.targets[k])[c];
        }
        if (!(sent > 0 && sent < 1e300))
            continue;
        moves.masses.push_back(problem.source.weights[i]);
        for (Index c = 0; c < dimension; ++c) {
            moves.from.push_back(problem.source.position(i)[c]);
            moves.to.push_back(sum[c] / sent);
        }
    }
    return moves;
}

} // namespace otlab::color
