#include "driver/referee.h"

#include "problem/names.h"

#include <algorithm>
#include <charconv>

namespace otlab {

namespace {

constexpr Names<Status, 6> statusNames{{"converged", "settled", "limit", "stalled", "diverged", "cancelled"}};

constexpr std::string_view gapMark = "{gap}";

/// Certificates may take this share of a run's work, plus an allowance of some 20 ms that gives a
/// small problem one at each of its first iterations.
constexpr double certificateShare = 0.06;
constexpr double certificateAllowance = 1e8;
/// Between these two, `exact` takes no first certificate: it would cost a tenth of a run that is about to
/// end.
constexpr double trivialWork = 1e6;
constexpr double momentOfWork = 3e8;

std::string briefly(double value)
{
    std::array<char, 32> digits{};
    return {digits.begin(),
            std::to_chars(digits.begin(), digits.end(), value, std::chars_format::general, 2).ptr};
}

} // namespace

std::string_view name(Status status)
{
    return statusNames.of(status);
}

std::optional<Status> statusNamed(std::string_view text)
{
    return statusNames.find(text);
}

void validateLimits(const Options& options)
{
    const StopRules& rules = options.stop;
    const auto require = [](bool holds, const char* what, double value, const char* allowed) {
        if (!holds)
            throw UsageError(std::string(what) + " is " + toText(value) + "; it must be " + allowed);
    };
    const double kkt = rules.kkt.value_or(1);
    const auto inner = double(rules.maxInnerIterations.value_or(1));
    const double seconds = rules.seconds.value_or(1);
    require(rules.tolerance >= 0 && rules.tolerance < HUGE_VAL, "the tolerance", rules.tolerance,
            "0 or more");
    require(kkt > 0 && kkt < HUGE_VAL, "the KKT tolerance", kkt, "above 0");
    require(rules.maxIterations >= 1, "the iteration limit", double(rules.maxIterations), "1 or more");
    require(inner >= 1, "the inner iteration limit", inner, "1 or more");
    require(seconds > 0, "the time limit", seconds, "above 0");
    require(options.threads >= 0 && options.threads <= 1024, "threads", options.threads,
            "from 0 (all cores) to 1024");
}

Referee::Referee(const StopRules& rules, bool endsByItself, std::stop_token stop, Clock::time_point start)
    : rules_(rules), endsByItself_(endsByItself), stop_(std::move(stop)), start_(start),
      meter_([this] { return interruption().has_value(); })
{
}

double Referee::seconds() const
{
    return std::chrono::duration<double>(pausedAt_.value_or(Clock::now()) - start_).count();
}

bool Referee::hasCurrentRecord() const
{
    return diverged_ || (!history_.empty() && history_.back().iteration == iteration_);
}

void Referee::add(Record record, double work, std::string flaw)
{
    flaw_ = std::move(flaw);
    record.iteration = iteration_;
    record.innerIterations = meter_.inner();
    record.seconds = seconds();
    history_.push_back(record);
    certificateWork_ += work;
    lastCertificateWork_ = work;
    workAtCertificate_ = meter_.work();
}

void Referee::addInner(Record record)
{
    record.iteration = iteration_ + 1;
    record.innerIterations = meter_.inner();
    record.seconds = seconds();
    innerRecords_.push_back(record);
}

Summary Referee::summary(const Verdict& verdict, double objective, double gap) const
{
    Record last = history_.back();
    last.iteration = iteration_;
    last.innerIterations = meter_.inner();
    last.objective = objective;
    last.gap = gap;
    last.seconds = seconds();
    Summary summary{.status = verdict.status, .reason = verdict.reason, .last = last};
    // The best plan may be better than the one that ended the run, and it is the one that is reported.
    if (const std::size_t at = summary.reason.find(gapMark); at != std::string::npos)
        summary.reason.replace(at, gapMark.size(), briefly(gap));
    std::ranges::merge(innerRecords_, history_, std::back_inserter(summary.history), {},
                       &Record::innerIterations, &Record::innerIterations);
    return summary;
}

bool Referee::wantsCertificate(const Signs& signs) const
{
    if (history_.empty()) {
        const bool waits = endsByItself_ && meter_.work() > trivialWork && meter_.work() < momentOfWork;
        return !waits || signs.finished || verdict(signs).has_value();
    }
    // A stop must be quick, and an earlier certificate is as valid as a new one.
    if (stop_.stop_requested())
        return lastCertificateWork_ < 3e8;
    if (signs.finished || signs.milestone || settled(signs) || !meter_.failure().empty() || interruption() ||
        iteration_ >= rules_.maxIterations)
        return true;

    const double sinceLast = meter_.work() - workAtCertificate_;
    if (lastCertificateWork_ <= certificateShare * sinceLast)
        return iteration_ - history_.back().iteration > iteration_ / 200;
    const double allowance = endsByItself_ ? certificateAllowance / 8 : certificateAllowance;
    return iteration_ - history_.back().iteration > iteration_ / 32 &&
           certificateWork_ + lastCertificateWork_ <= allowance + certificateShare * meter_.work();
}

std::optional<Referee::Verdict> Referee::verdict(const Signs& signs) const
{
    if (diverged_)
        return Verdict{Status::Diverged, "The iterate is no longer finite. Try a larger step weight."};
    if (hasCurrentRecord() && !flaw_.empty()) {
        if (signs.finished || settled(signs) || stalled())
            return Verdict{Status::Stalled, flaw_};
    } else if (hasCurrentRecord()) {
        const Record& now = history_.back();
        const std::string gap(gapMark);
        if (signs.finished && now.gap <= exactGap)
            return Verdict{Status::Converged, "The plan is optimal to rounding error."};
        if (signs.finished)
            return Verdict{Status::Stalled, "Rounding error keeps the gap at " + gap + "."};
        if (stopsEarly() && rules_.kkt && now.kkt && *now.kkt <= *rules_.kkt)
            return Verdict{Status::Converged, "The KKT residual is " + briefly(*now.kkt) + "."};
        if (stopsEarly() && !rules_.kkt && now.gap <= rules_.tolerance)
            return Verdict{Status::Converged, "The gap is " + gap + "."};
        if (settled(signs))
            return Verdict{Status::Settled,
                           "The method reached its own fixed point, which leaves a gap of " + gap + "."};
        // A biased method's gap is not meant to fall, so only its own movement says whether it is stuck.
        if (signs.movement == HUGE_VAL && stalled())
            return Verdict{Status::Stalled, "It stopped improving long before it reached the tolerance."};
    }
    if (!meter_.failure().empty())
        return Verdict{Status::Stalled, "It cannot go on: " + meter_.failure() + "."};
    if (auto interrupted = interruption())
        return interrupted;
    if (iteration_ >= rules_.maxIterations)
        return Verdict{Status::Limit, "The iteration limit was reached."};
    return std::nullopt;
}

std::optional<Referee::Verdict> Referee::interruption() const
{
    if (stop_.stop_requested())
        return Verdict{Status::Cancelled, "The run was stopped."};
    if (rules_.maxInnerIterations && meter_.inner() >= *rules_.maxInnerIterations)
        return Verdict{Status::Limit, "The limit on inner iterations was reached."};
    if (rules_.seconds && seconds() >= *rules_.seconds)
        return Verdict{Status::Limit, "The time limit was reached."};
    return std::nullopt;
}

bool Referee::isOverdue() const
{
    constexpr double graceAfterStop = 0.25;
    constexpr double graceAfterLimit = 0.75;
    if (!stop_.stop_requested())
        return rules_.seconds && seconds() > *rules_.seconds + graceAfterLimit;
    double unseen = HUGE_VAL;
    stopSeenAt_.compare_exchange_strong(unseen, seconds());
    return seconds() > stopSeenAt_ + graceAfterStop;
}

bool Referee::stopsEarly() const
{
    return !endsByItself_ && (rules_.kkt || rules_.tolerance > 0);
}

bool Referee::settled(const Signs& signs) const
{
    return stopsEarly() && signs.movement <= std::max(1e-3 * rules_.kkt.value_or(rules_.tolerance), 1e-14);
}

bool Referee::stalled() const
{
    constexpr Index fewestIterations = 10'000;
    if (!stopsEarly() || iteration_ < fewestIterations)
        return false;
    const auto late = std::ranges::upper_bound(history_, iteration_ / 10, {}, &Record::iteration);
    const auto improved = [&](auto measure) {
        double before = HUGE_VAL;
        for (auto record = history_.begin(); record != late; ++record)
            before = std::min(before, measure(*record));
        return std::any_of(late, history_.end(),
                           [&](const Record& record) { return measure(record) < 0.99 * before; });
    };
    return !improved([](const Record& record) { return record.gap; }) &&
           !improved([](const Record& record) { return record.marginalError.value_or(1); });
}

void Referee::untimed(const std::function<void()>& pause)
{
    const auto began = Clock::now();
    pausedAt_ = began;
    pause();
    pausedAt_.reset();
    start_ += Clock::now() - began;
}

} // namespace otlab
