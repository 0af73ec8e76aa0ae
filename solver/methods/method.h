#pragma once

#include "otlab/methods.h"
#include "plan/certificate.h"

#include <functional>

namespace otlab {

/// Counts a method's work, and tells its inner loops when to give up.
class Meter {
public:
    /// An outer step that needs more inner iterations than this has stalled.
    static constexpr Index mostInnerPerStep = 200'000;

    explicit Meter(std::function<bool()> mustStop = {}) : mustStop_(std::move(mustStop)) {}

    /// `work` is roughly in cycles. Certificates are paced by it, not by the clock, so that runs
    /// repeat exactly.
    void charge(double work) { work_ += work; }
    void countInner(Index count = 1) { inner_ += count; }
    /// The method can make no further progress.
    void giveUp(std::string reason) { failure_ = std::move(reason); }

    /// Whether an inner loop may go on. If not, the step ends with what it has.
    [[nodiscard]] bool mayContinue()
    {
        if (inner_ - innerAtStep_ >= mostInnerPerStep)
            giveUp("one step's inner loop did not pass its test in 200,000 iterations");
        return failure_.empty() && !(mustStop_ && mustStop_());
    }

    /// An inner iterate that did not end its step. `plan` is only called if somebody wants it.
    template <class MakePlan>
    void offer(const MakePlan& plan)
    {
        if (watcher_ && inner_ > offeredAt_ + offeredAt_ / 32) {
            offeredAt_ = inner_;
            watcher_(plan());
        }
    }
    void setWatcher(std::function<void(const CouplingPtr&)> watcher) { watcher_ = std::move(watcher); }

    void beginStep() { innerAtStep_ = inner_; }
    [[nodiscard]] Index inner() const { return inner_; }
    [[nodiscard]] double work() const { return work_; }
    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    std::function<bool()> mustStop_;
    std::function<void(const CouplingPtr&)> watcher_;
    Index offeredAt_ = 0;
    Index inner_ = 0;
    Index innerAtStep_ = 0;
    double work_ = 0;
    std::string failure_;
};

/// An earlier answer, in this instance's numbering.
struct WarmStart {
    Vector f;
    Vector g;
    std::vector<Flow> flows; ///< none unless the plan was sparse
};

/// A method only steps. The driver owns stop rules, certificates, history and timing.
class Method {
public:
    virtual ~Method() = default;

    /// Called before the first step, if at all. A method may ignore it.
    virtual void startFrom(const WarmStart& /*start*/) {}
    /// Outer iteration k, counting from 0.
    virtual void step(Index k, Meter& meter) = 0;
    /// A snapshot. It is only asked for after a step.
    [[nodiscard]] virtual Iterate iterate() const = 0;

    /// A plan that is quick to make, and sound even if a step was interrupted; or null.
    [[nodiscard]] virtual CouplingPtr salvage() const { return nullptr; }
    /// For a method that ends by itself: it has nothing left to do.
    [[nodiscard]] virtual bool finished() const { return false; }
    /// For a biased method: the share of the mass that the last step moved.
    [[nodiscard]] virtual double movement() const { return HUGE_VAL; }
};

/// A method's checked parameters, as it wants them.
class Settings {
public:
    Settings(Parameters& values, double unit) : values_(values), unit_(unit) {}

    [[nodiscard]] double number(const std::string& name) const { return std::get<double>(values_.at(name)); }
    [[nodiscard]] Index integer(const std::string& name) const { return static_cast<Index>(number(name)); }
    [[nodiscard]] const std::string& choice(const std::string& name) const
    {
        return std::get<std::string>(values_.at(name));
    }

    /// In the cost's own units.
    [[nodiscard]] double weight(const std::string& name) const { return number(name) * unit_; }
    /// The same, for a weight whose default depends on the problem. The summary reports it.
    [[nodiscard]] double weight(const std::string& name, double fallback) const
    {
        values_.try_emplace(name, fallback / unit_);
        return weight(name);
    }

private:
    Parameters& values_;
    double unit_;
};

} // namespace otlab
