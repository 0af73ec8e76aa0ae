#pragma once

#include "otlab/methods.h"
#include "otlab/plan.h"
#include "otlab/problem.h"

#include <functional>
#include <stop_token>

namespace otlab {

struct StopRules {
    double tolerance = 1e-4;   ///< on the relative gap; 0 turns off every early stop
    std::optional<double> kkt; ///< stop at this KKT residual instead
    Index maxIterations = 100'000;
    std::optional<Index> maxInnerIterations;
    std::optional<double> seconds;
};

struct Options {
    std::string method; ///< if empty, the first of the catalog: `exact`, or for a barycenter `ipot-wb`
    Parameters parameters;
    StopRules stop;
    int threads = 0;                ///< 0 uses every core
    bool recordsInnerSteps = false; ///< the history also follows the inner iterates of each step
};

enum class Status : std::uint8_t {
    Converged, ///< the gap, or the KKT residual, is within the tolerance
    Settled,   ///< a biased method reached its own fixed point
    Limit,
    Stalled,
    Diverged,
    Cancelled,
};

std::string_view name(Status status);
std::optional<Status> statusNamed(std::string_view text);
inline bool succeeded(Status status)
{
    return status == Status::Converged || status == Status::Settled;
}

/// What one certificate proved. The optimum lies between lowerBound and objective.
struct Record {
    Index iteration = 0;
    Index innerIterations = 0;
    double seconds = 0;
    double objective = 0; ///< of a feasible plan, in the cost's units
    double lowerBound = 0;
    double gap = 0;                      ///< (objective - lowerBound) / |objective|
    std::optional<double> marginalError; ///< of the unrounded iterate, in the 1-norm
    std::optional<double> kkt;           ///< of the unrounded iterate; plain transport only
};

/// What every certified run reports.
struct Summary {
    Status status = Status::Limit;
    std::string reason; ///< the status in a sentence
    std::string method;
    Parameters parameters; ///< with the defaults filled in
    double scale = 1;      ///< the largest finite |cost|
    Record last;           ///< of the answer that is returned
    std::vector<Record> history;
};

struct Result : Summary {
    Plan plan;                            ///< feasible, and the one whose objective is reported
    Plan iterate;                         ///< the method's own last iterate, unrounded
    std::vector<double> sourcePotentials; ///< these two prove the lower bound
    std::vector<double> targetPotentials;
    std::optional<double> transportCost; ///< <C,X> of the plan; solve() sets both
    std::optional<double> moved;         ///< the sum of X
};

/// How far apart two measures are. The true value lies between the two bounds.
struct Distance {
    std::string name; ///< such as "W2 distance"
    std::string unit; ///< "km", or empty for that of the positions
    double value = 0; ///< of the plan that was found, and so the upper bound
    double lowerBound = 0;
};

/// The Wasserstein distance that a record proves. Only plain transport with a metric has one.
std::optional<Distance> distanceOf(const Problem& problem, const Record& record);

/// A view of a run between two iterations.
template <class Iterate>
class ProgressOf {
public:
    virtual ~ProgressOf() = default;

    [[nodiscard]] virtual Index iteration() const = 0;
    [[nodiscard]] virtual const std::vector<Record>& history() const = 0;
    /// A snapshot of the unrounded iterate, which may be kept.
    [[nodiscard]] virtual Iterate iterate() const = 0;
    /// Makes sure that the history has a record of this iteration.
    virtual void certify() = 0;
};

/// Called on the solving thread after each iteration. Its time is not counted as the solver's.
template <class Iterate>
using ObserverOf = std::function<void(ProgressOf<Iterate>&)>;

using Progress = ProgressOf<Plan>;
using Observer = ObserverOf<Plan>;

/// Blocks until a stop rule holds or a stop is requested. Throws InputError or UsageError.
/// The same problem, options and thread count give the same bits.
Result solve(const Problem& problem, const Options& options = {}, const Observer& observer = {},
             std::stop_token stop = {});

/// A problem that is solved more than once. Its first solve sorts the points and copies the costs, and
/// later ones share that work, on any thread. It is cheap to copy, and never changes.
class PreparedProblem {
public:
    struct Data; ///< opaque: it belongs to the library

    /// If `like` has the same measures and cost, the two share their work too.
    explicit PreparedProblem(Problem problem, const PreparedProblem* like = nullptr);

    [[nodiscard]] const std::shared_ptr<const Problem>& problem() const;
    [[nodiscard]] Data& data() const { return *data_; }

    /// As otlab::solve. `start` is the answer to a similar problem with as many points, from which
    /// some methods get there sooner. Any other is ignored.
    [[nodiscard]] Result solve(const Options& options = {}, const Observer& observer = {},
                               std::stop_token stop = {}, const Result* start = nullptr) const;

private:
    std::shared_ptr<Data> data_;
};

/// Throws what solve() would throw before its first iteration, without doing any heavy work.
void validate(const Problem& problem, const Options& options);

} // namespace otlab
