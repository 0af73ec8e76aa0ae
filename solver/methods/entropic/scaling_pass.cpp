#include "methods/entropic/scaling_pass.h"

#include "costs/log_sums.h"
#include "otlab/internal/memory.h"

namespace otlab {

namespace {

/// Once s has grown by this factor, a new active set is enough smaller to pay for itself.
constexpr double growthPerRebuild = 1.2;
/// Sums below this may have lost terms to underflow.
constexpr double leastSafeSum = 1e-250;

bool isSafe(const Vector& sums)
{
    return sums.allFinite() && sums.minCoeff() >= leastSafeSum * std::max(1.0, sums.maxCoeff());
}

double mostStoredEntries()
{
    return std::min(1e9, usableMemory() / 8) / sizeof(double);
}

/// A pass that starts where the last one ended finds those rows still in the cache. Going backward
/// it takes runs of rows, each of them forward, so that prefetching goes on.
template <class Body>
void forRunsInTurn(kernels::Part rows, bool backward, const Body& body)
{
    const Index run = backward ? 32 : rows.end - rows.begin;
    for (Index end = rows.end; end > rows.begin; end -= run)
        body(std::max(rows.begin, end - run), end);
}

} // namespace

PassSums ScalingPass::run(const CostPtr& energy, const Vector& psi, double s, const Vector& base,
                          double power, const Vector& logMasses, Meter& meter)
{
    if (energy != energy_)
        changeEnergy(energy, s);
    usedStored_ = false;
    const Request request{psi, s, base, power};
    if (s == 0)
        return inLogarithms(request, meter);

    if (active_ && s <= growthPerRebuild * active_->builtAt()) {
        if (auto result = fused(request, meter))
            return std::move(*result);
    }
    if (--rest_ < 0) {
        rebuild(request, logMasses, meter);
        if (auto result = fused(request, meter)) {
            nextRest_ = 1;
            return std::move(*result);
        }
        rest_ = nextRest_;
        nextRest_ = std::min<Index>(2 * nextRest_, 256);
    }
    active_.reset();
    return inLogarithms(request, meter);
}

/// While most of a changing kernel matters, a search for the rest is only worth it now and then.
void ScalingPass::changeEnergy(const CostPtr& energy, double s)
{
    const bool staysDense =
        active_ && double(active_->entries()) > 0.7 * energy->entries() && ++energies_ % 8 != 0;
    if (!staysDense)
        active_.reset();
    else if (!active_->isComplete())
        active_ = ActiveSet::whole(*energy, s);
    energy_ = energy;
    lastS_ = stored_.s = 0;
}

std::optional<SummedPlan::Kept> ScalingPass::kept() const
{
    if (!usedStored_ || !active_)
        return std::nullopt;
    return SummedPlan::Kept{*active_, stored_.values, stored_.shifts, stored_.psi};
}

void ScalingPass::rebuild(const Request& request, const Vector& logMasses, Meter& meter)
{
    // Listing a tile takes 4 bytes for its 8 entries. On grids, a large set loses to the axes.
    const double mostEntries = separableWork(*energy_).value_or(4 * mostStoredEntries());
    active_ = ActiveSet::around(*energy_, request.psi, request.s, logMasses, mostEntries);
    stored_.s = 0;
    meter.charge(2 * energy_->searchWork());
}

/// The second pass at one s keeps its exponentials, and later ones only multiply.
ScalingPass::Values ScalingPass::prepareValues(const Request& request, Index entries)
{
    const bool repeated = std::exchange(lastS_, request.s) == request.s || expectsRepeats_;
    if (request.s == stored_.s && (request.psi - stored_.psi).abs().maxCoeff() < 50)
        return Values::Stored;
    if (!repeated || double(entries) > mostStoredEntries())
        return Values::Passing;
    if (std::ssize(stored_.values) < entries)
        stored_.values = kernels::Buffer(entries);
    stored_.psi = request.psi;
    stored_.s = request.s;
    return Values::Kept;
}

std::optional<PassSums> ScalingPass::fused(const Request& request, Meter& meter)
{
    if (!active_)
        return std::nullopt;
    const ActiveSet& active = *active_;
    const auto entries = double(active.entries());
    const Index rows = energy_->rows();
    const Index cols = energy_->cols();

    const Values source = prepareValues(request, active.entries());
    const bool reuse = source == Values::Stored;
    const Vector& psiOfValues = reuse ? stored_.psi : request.psi;
    const kernels::Buffer weights =
        reuse ? paddedWith(expOf(request.psi - stored_.psi), 0) : paddedWith(request.psi, -HUGE_VAL);

    Vector sums(rows);
    Vector shifts = reuse ? stored_.shifts : Vector(rows);
    const Vector wanted = request.power == 1 ? expOf(request.base) : Vector();
    const double work = (reuse ? 0.7 : 2) * entries + 100.0 * double(rows + cols);
    const Index stride = kernels::padded(cols);
    const auto sumOfRow = [&](Index i, double* values) {
        if (reuse)
            return kernels::dotTiles(active.tiles(i), values, weights.data());
        kernels::checkDeadline(i);
        const auto row =
            kernels::gibbsTiles(energy_->view(), i, active.tiles(i), weights.data(), request.s, values);
        shifts[i] = row.shift;
        return row.sum;
    };
    // Notes a row's sum, and returns exp(phi_i + shift_i), by which its values are then scaled.
    const auto factorOf = [&](Index i, double sum) {
        sums[i] = sum;
        return request.power == 1 ? wanted[i] / sum
                                  : std::exp(request.base[i] + (1 - request.power) * shifts[i] -
                                             request.power * std::log(sum));
    };
    const Vector colSums = kernels::sumParts(active.entries(), work, [&](kernels::Part share) {
        kernels::Buffer partSums(stride, 0.0);
        kernels::Buffer scratch(source != Values::Passing ? 0 : partSums.size());
        forRunsInTurn(active.rowsOf(share), backward_, [&](Index i, Index end) {
            while (i < end) {
                double* values =
                    source != Values::Passing ? stored_.values.data() + active.firstEntry(i) : scratch.data();
                if (reuse && i + 4 <= end && active.firstEntry(i + 4) - active.firstEntry(i) == 4 * stride) {
                    kernels::Four four = kernels::dotFourRows(values, stride, weights.data());
                    for (double& value : four)
                        value = factorOf(i++, value);
                    kernels::addFourRows(values, stride, four, partSums.data());
                } else {
                    kernels::addTiles(active.tiles(i), values, factorOf(i, sumOfRow(i, values)),
                                      partSums.data());
                    ++i;
                }
            }
        });
        return Vector(Eigen::Map<Vector>(partSums.data(), cols));
    });
    meter.charge(work);
    backward_ = reuse && !backward_;
    if (source == Values::Kept)
        stored_.shifts = shifts;

    if (!isSafe(colSums))
        return std::nullopt;
    PassSums result{logOf(sums) + shifts, {}, logOf(colSums) - psiOfValues};
    result.phi = request.base - request.power * result.logRowSums;
    if (!active.covers(request.s, result.phi, request.psi, result.logRowSums, result.logColSums))
        return std::nullopt;
    usedStored_ = source != Values::Passing;
    return result;
}

PassSums ScalingPass::inLogarithms(const Request& request, Meter& meter) const
{
    PassSums result;
    result.logRowSums = logRowSums(*energy_, request.psi, request.s);
    result.phi = request.base - request.power * result.logRowSums;
    result.logColSums = logRowSums(energy_->transposed(), result.phi, request.s);
    meter.charge(2 * separableWork(*energy_).value_or(2 * energy_->searchWork()));
    return result;
}

} // namespace otlab
