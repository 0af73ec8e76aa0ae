#include "learning/training.h"

#include "kernels/parallel.h"
#include "learning/loss.h"
#include "methods/catalog.h"
#include "methods/parameter_builders.h"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace otlab::learning {

namespace {

constexpr Index mostRecords = 4000;

/// Kingma and Ba's optimizer.
class Adam {
public:
    explicit Adam(std::size_t count) : mean_(count), meanSquare_(count) {}

    void descend(std::vector<double>& parameters, const std::vector<double>& gradient, double unit,
                 double rate)
    {
        ++steps_;
        const double meanWeight = 1 - std::pow(0.9, steps_);
        const double squareWeight = 1 - std::pow(0.999, steps_);
        for (std::size_t k = 0; k < parameters.size(); ++k) {
            const double slope = gradient[k] / unit;
            mean_[k] = std::lerp(mean_[k], slope, 0.1);
            meanSquare_[k] = std::lerp(meanSquare_[k], slope * slope, 0.001);
            parameters[k] -= rate * mean_[k] / meanWeight / (std::sqrt(meanSquare_[k] / squareWeight) + 1e-8);
        }
    }

private:
    std::vector<double> mean_;
    std::vector<double> meanSquare_;
    double steps_ = 0;
};

class Trainer final : public ProgressOf<std::vector<Fit>> {
public:
    Trainer(const Measure& data, const Training& training, const std::vector<Options>& methods)
        : data_(data), training_(training), random_(training.seed),
          pick_(data.weights.begin(), data.weights.end())
    {
        const Generator start =
            Generator::initial(data, std::clamp<Index>(data.dimension, 2, 16), training.hidden, random_);
        for (const Options& options : methods) {
            const MethodInfo& info = fitMethod(options.method);
            fits_.push_back({{.reason = "The training is finished.",
                              .method = info.id,
                              .parameters = info.completed(options.parameters)},
                             start});
            optimizers_.emplace_back(start.parameters.size());
        }
    }

    /// Returns whether any of the generators goes on.
    bool step(const std::stop_token& stop)
    {
        const Measure batch = drawBatch();
        const std::vector<double> z = fits_.front().generator.drawNoise(training_.batch, random_);
        for (std::size_t k = 0; k < fits_.size(); ++k) {
            if (fits_[k].status == Status::Limit)
                learn(fits_[k], optimizers_[k], batch, z, stop);
        }
        return ++steps_ < training_.steps && std::ranges::count(fits_, Status::Limit, &Fit::status) > 0;
    }

    [[nodiscard]] Index iteration() const override { return steps_; }
    [[nodiscard]] const std::vector<Record>& history() const override { return fits_.front().history; }
    [[nodiscard]] std::vector<Fit> iterate() const override { return fits_; }
    void certify() override {} // every step has its certificate

private:
    Measure drawBatch()
    {
        std::vector<double> positions;
        for (Index k = 0; k < training_.batch; ++k)
            std::copy_n(data_.position(pick_(random_)), data_.dimension, std::back_inserter(positions));
        const Generator& generator = fits_.front().generator;
        return stretched(Measure::points(std::move(positions), data_.dimension), generator.units,
                         generator.center);
    }

    void learn(Fit& fit, Adam& optimizer, const Measure& batch, const std::vector<double>& z,
               const std::stop_token& stop) const
    {
        const auto began = std::chrono::steady_clock::now();
        Generator& generator = fit.generator;
        const Measure generated = Measure::points(generator.outputs(z), data_.dimension);
        const bool tame =
            std::ranges::all_of(generated.positions, [](double y) { return std::abs(y) < 1e75; });
        const auto loss =
            tame ? lossOf(generated, batch, {fit.method, fit.parameters}, training_.iterations, stop)
                 : std::nullopt;
        if (!loss) {
            fit.status = stop.stop_requested() ? Status::Cancelled : Status::Diverged;
            fit.reason =
                stop.stop_requested() ? "The training was stopped." : "The loss is no longer finite.";
            return;
        }
        const double rate = training_.rate * std::lerp(1.0, 0.1, double(steps_) / double(training_.steps));
        optimizer.descend(generator.parameters, generator.pulledBack(z, loss->gradient),
                          generator.spread * generator.spread, rate);

        const Record before = std::exchange(fit.last, loss->record);
        fit.last.iteration = steps_ + 1;
        fit.last.innerIterations += before.innerIterations;
        fit.last.seconds =
            before.seconds + std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
        if (steps_ % (1 + training_.steps / mostRecords) == 0 || steps_ + 1 == training_.steps)
            fit.history.push_back(fit.last);
    }

    const Measure& data_;
    Training training_;
    Random random_;
    std::discrete_distribution<Index> pick_;
    std::vector<Fit> fits_;
    std::vector<Adam> optimizers_;
    Index steps_ = 0;
};

} // namespace

const std::vector<CountInfo>& trainingCounts()
{
    static const std::vector<CountInfo> all{
        {"steps", "Steps", &Training::steps, 1, 10'000'000, "How many batches to learn from."},
        {"batch", "Batch", &Training::batch, 2, 10'000, "The samples in a batch, on each side."},
        {"hidden", "Hidden units", &Training::hidden, 1, 4096, "The width of the network's hidden layer."},
        {"iterations", "Iterations", &Training::iterations, 1, 100'000,
         "Those of IPOT or Sinkhorn, for each batch."},
        {"seed", "Seed", &Training::seed, 0, 1'000'000'000'000,
         "It decides the start, the noise and the batches."}};
    return all;
}

const std::vector<MethodInfo>& fitMethods()
{
    static const std::vector<MethodInfo> all = [] {
        std::vector<MethodInfo> infos{method("ipot"), method("sinkhorn"), method("exact")};
        for (MethodInfo& info : infos)
            info.family = "Generators";
        infos[0].parameters[0].defaultValue = 0.05; // nearly sharp within a batch's few iterations
        infos[1].parameters.push_back(parameter::choice(
            "gradient", {"plan", "unrolled"},
            "Whether the gradient holds the plan fixed, or goes back through Sinkhorn's updates."));
        return infos;
    }();
    return all;
}

const MethodInfo& fitMethod(std::string_view id)
{
    return methodAmong(fitMethods(), id);
}

void validate(const Training& training, const Options& options)
{
    static_cast<void>(fitMethod(options.method).completed(options.parameters));
    for (const CountInfo& count : trainingCounts()) {
        const Index value = training.*count.member;
        if (value < count.least || value > count.most)
            throw UsageError(std::string(count.name) + " is " + std::to_string(value) + "; it must be from " +
                             std::to_string(count.least) + " to " + std::to_string(count.most));
    }
    if (!(training.rate > 0 && training.rate <= 1))
        throw UsageError("rate is " + toText(training.rate) + "; it must be above 0 and at most 1");
}

std::vector<Fit> train(const Measure& data, const Training& training, const std::vector<Options>& methods,
                       const ObserverOf<std::vector<Fit>>& observer, const std::stop_token& stop)
{
    if (methods.empty())
        throw UsageError("training needs a method");
    for (const Options& options : methods)
        validate(training, options);
    otlab::validate(data);
    const kernels::ThreadLimit threads(methods.front().threads);
    Trainer trainer(data, training, methods);
    for (bool goesOn = true; goesOn;) {
        goesOn = trainer.step(stop);
        if (observer)
            observer(trainer);
    }
    return trainer.iterate();
}

} // namespace otlab::learning
