#include "plan/kkt.h"

#include "costs/cost_statistics.h"
#include "costs/slack_search.h"
#include "plan/certificate.h"

#include <numeric>

namespace otlab {

namespace {

double normOf(const Vector& masses)
{
    return 1 + masses.matrix().norm();
}

/// |max(f_i + g - C_i, 0) / unit|^2
double squaredViolation(const SlackSearch& search, Index i, double f, double unit, kernels::TileRow& row)
{
    search.row(i, {.limit = f, .tieScale = search.tieScale()}, row);
    const Eigen::Map<const Vector> slacks(row.values.data(), row.count * kernels::tileSize);
    return ((f - slacks).max(0) * (1 / unit)).square().sum();
}

Vector squaredViolations(const Instance& instance, const Iterate& iterate)
{
    const SlackSearch search(*instance.cost, iterate.g);
    Vector squares(instance.rows());
    forRows(*instance.cost, [&](Index i, kernels::TileRow& row) {
        squares[i] = squaredViolation(search, i, iterate.f[i], instance.scale, row);
    });
    return squares;
}

} // namespace

double KktResidual::costNorm() const
{
    if (costNorm_ == 0)
        costNorm_ = 1 + scaledNorm(*instance_.cost, instance_.scale);
    return costNorm_;
}

double KktResidual::ofTotals(const Iterate& iterate, const Totals& totals) const
{
    const double slackness =
        (totals.cost - (iterate.f * totals.rows).sum() - (iterate.g * totals.cols).sum()) / instance_.scale;
    return std::max({(totals.rows - instance_.a).matrix().norm() / normOf(instance_.a),
                     (totals.cols - instance_.b).matrix().norm() / normOf(instance_.b),
                     std::abs(slackness) / costNorm()});
}

double KktResidual::of(const Iterate& iterate, const Totals& totals, const Bound& feasible) const
{
    // No pair is violated by more than the potentials exceed feasible ones. Where that is rounding error,
    // a search would only add up more of it, and with many ties it would visit every pair.
    const double excess = feasible.f.size() == 0
                              ? HUGE_VAL
                              : (iterate.f - feasible.f).maxCoeff() + (iterate.g - feasible.g).maxCoeff();
    const double violation = excess < 1e-13 * instance_.scale
                                 ? std::max(0.0, excess) / instance_.scale
                                 : std::sqrt(squaredViolations(instance_, iterate).sum());
    return std::max(ofTotals(iterate, totals), violation / costNorm());
}

bool KktResidual::isWithin(double limit, const Iterate& iterate)
{
    if (!iterate.f.allFinite() || !iterate.g.allFinite() || worstRowsExceed(limit, iterate))
        return false;
    worstRows_.clear();
    const Totals totals =
        iterate.plan->totals(Vector::Ones(instance_.rows()), Vector::Ones(instance_.cols()));
    return totals.rows.allFinite() &&
           !exceeds(limit * normOf(instance_.a), (totals.rows - instance_.a).square(), false) &&
           ofTotals(iterate, totals) <= limit &&
           !exceeds(limit * costNorm(), squaredViolations(instance_, iterate), true);
}

bool KktResidual::exceeds(double limit, const Vector& squares, bool ofViolation)
{
    if (!(std::sqrt(squares.sum()) > limit))
        return false;
    worstByViolation_ = ofViolation;
    worstRows_.resize(squares.size());
    std::iota(worstRows_.begin(), worstRows_.end(), 0);
    std::ranges::stable_sort(worstRows_, std::greater(), [&](Index i) { return squares[i]; });
    return true;
}

bool KktResidual::worstRowsExceed(double limit, const Iterate& iterate) const
{
    const auto addUpTo = [&](double most, const auto& squareOf) {
        double sum = 0;
        return std::any_of(worstRows_.begin(), worstRows_.begin() + std::ssize(worstRows_) / 2,
                           [&](Index i) { return (sum += squareOf(i)) > most * most; });
    };
    if (worstByViolation_) {
        const SlackSearch search(*instance_.cost, iterate.g);
        kernels::TileRow row(instance_.cols());
        return addUpTo(limit * costNorm(), [&](Index i) {
            return squaredViolation(search, i, iterate.f[i], instance_.scale, row);
        });
    }
    PlanRow row;
    return addUpTo(limit * normOf(instance_.a), [&](Index i) {
        iterate.plan->row(i, row);
        return std::pow(std::reduce(row.masses.begin(), row.masses.end()) - instance_.a[i], 2);
    });
}

} // namespace otlab
