#include "learning/loss.h"

#include "learning/unrolled.h"
#include "methods/catalog.h"
#include "otlab/internal/one_certificate.h"

namespace otlab::learning {

std::optional<Loss> lossOf(const Measure& generated, const Measure& data, const Options& options,
                           Index iterations, const std::stop_token& stop)
{
    if (!std::ranges::all_of(generated.positions, [](double x) { return std::abs(x) <= 1e70; }))
        return std::nullopt;
    Options brief{options.method, options.parameters, {.tolerance = 0}};
    const auto gradientBy = brief.parameters.extract("gradient");
    if (!catalogEntry(options.method).endsByItself)
        brief.stop.maxIterations = std::max<Index>(1, iterations);
    const Result result = solveWithOneCertificate({generated, data}, brief, stop);
    if (stop.stop_requested() || result.status == Status::Diverged)
        return std::nullopt;

    Loss loss{{.innerIterations = result.last.innerIterations,
               .objective = result.last.objective,
               .lowerBound = result.last.lowerBound,
               .gap = result.last.gap,
               .marginalError = result.last.marginalError},
              std::vector<double>(generated.positions.size())};
    if (gradientBy && toText(gradientBy.mapped()) == "unrolled") {
        loss.gradient = unrolledGradient(generated, data,
                                         std::get<double>(result.parameters.at("epsilon")) * result.scale,
                                         brief.stop.maxIterations);
        return std::ranges::all_of(loss.gradient, [](double x) { return std::isfinite(x); })
                   ? std::optional(loss)
                   : std::nullopt;
    }
    const Plan& plan = result.plan;
    const Index dimension = data.dimension;
    PlanRow row;
    for (Index j = 0; j < generated.size(); ++j) {
        plan.row(j, row);
        const Eigen::Map<const Vector> y(generated.position(j), dimension);
        Eigen::Map<Vector> gradient(&loss.gradient[j * dimension], dimension);
        for (std::size_t k = 0; k < row.targets.size(); ++k)
            gradient +=
                2 * row.masses[k] * (y - Eigen::Map<const Vector>(data.position(row.targets[k]), dimension));
    }
    return loss;
}

} // namespace otlab::learning
