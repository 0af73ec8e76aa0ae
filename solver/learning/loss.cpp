#include "learning/loss.h"

#include "methods/catalog.h"
#include "methods/method.h"
#include "plan/plan_data.h"

namespace otlab::learning {

std::optional<Loss> lossOf(const Measure& generated, const Measure& data, const Options& options,
                           Index iterations, const std::stop_token& stop)
{
    // The method is stepped here, because solve() would certify each of so few iterations.
    const CatalogEntry& entry = catalogEntry(options.method);
    Parameters parameters = entry.info.completed(options.parameters);
    const Instance instance(Problem{generated, data});
    const auto method = entry.make(instance, Settings(parameters, instance.unit));
    Meter meter([&] { return stop.stop_requested(); });
    const bool endsByItself = entry.info.id == "exact";
    for (Index k = 0; k == 0 || (endsByItself ? !method->finished() : k < iterations); ++k) {
        meter.beginStep();
        method->step(k, meter);
        if (!meter.mayContinue())
            return std::nullopt;
    }
    const Certificate certificate = Certifier(instance).certify(method->iterate());
    if (certificate.objective == HUGE_VAL || certificate.bound.value == -HUGE_VAL)
        return std::nullopt;

    Loss loss{{.innerIterations = meter.inner(),
               .objective = certificate.objective,
               .lowerBound = certificate.bound.value,
               .gap = relativeGap(certificate.objective, certificate.bound.value, instance),
               .marginalError = certificate.marginalError},
              std::vector<double>(generated.positions.size())};
    const Plan plan = planOf(certificate.plan, instance);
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
