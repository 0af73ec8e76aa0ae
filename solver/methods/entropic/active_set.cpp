#include "methods/entropic/active_set.h"

#include "costs/slack_search.h"

#include <algorithm>
#include <numeric>

namespace otlab {

namespace {

constexpr double negligible = 39;         // exp(-39) is about 1e-17
constexpr double depth = negligible + 11; // the margin is how far an iterate can drift

} // namespace

std::optional<ActiveSet> ActiveSet::around(const Cost& energy, const Vector& psi, double s,
                                           const Vector& logMasses, double mostEntries)
{
    ActiveSet set;
    set.s_ = s;
    set.g_ = psi / s;
    set.f_.resize(energy.rows());
    set.lightness_ = logMasses - logMasses.maxCoeff();

    // A matrix is read once, as the second search of a row finds it in the cache.
    const SlackSearch nearest(energy, set.g_);
    const SlackSearch search(energy, set.g_ - set.lightness_ / s);
    set.starts_.resize(energy.rows() + 1);
    const auto parts = kernels::mapParts(energy.rows(), energy.searchWork(), [&](kernels::Part part) {
        const double share = mostEntries * double(part.end - part.begin) / double(energy.rows());
        std::optional<std::vector<std::int32_t>> ids{std::in_place};
        kernels::TileRow row(energy.cols());
        for (Index i = part.begin; i < part.end && ids; ++i) {
            set.f_[i] = nearest.row(i, {.window = 0}, row);
            if (!std::isfinite(set.f_[i]))
                return decltype(ids)();
            search.row(i, {.limit = set.f_[i] + depth / s}, row);
            ids->insert(ids->end(), row.tiles().begin(), row.tiles().end());
            set.starts_[i + 1] = row.count;
            if (double(ids->size() * kernels::tileSize) > share)
                ids.reset();
        }
        return ids;
    });
    for (const auto& ids : parts) {
        if (!ids)
            return std::nullopt;
        set.ids_.insert(set.ids_.end(), ids->begin(), ids->end());
    }
    std::partial_sum(set.starts_.begin(), set.starts_.end(), set.starts_.begin());
    set.complete_ = set.entries() == energy.rows() * kernels::padded(energy.cols());
    return set;
}

ActiveSet ActiveSet::whole(const Cost& energy, double s)
{
    ActiveSet set;
    set.s_ = s;
    set.f_ = Vector::Zero(energy.rows());
    set.complete_ = true;
    set.starts_ = {0};
    for (Index i = 0; i < energy.rows(); ++i) {
        set.ids_.insert(set.ids_.end(), energy.allTiles().begin(), energy.allTiles().end());
        set.starts_.push_back(std::ssize(set.ids_));
    }
    return set;
}

bool ActiveSet::covers(double s, const Vector& phi, const Vector& psi, const Vector& logRowSums,
                       const Vector& logColSums) const
{
    if (complete_)
        return true;
    // What was left out has -s E_ij < rowCeiling_i + colCeiling_j.
    const auto rowCeiling = -s * f_ - depth;
    const auto colCeiling = lightness_ - s * g_;
    return s >= s_ && (rowCeiling - logRowSums).maxCoeff() + (colCeiling + psi).maxCoeff() < -negligible &&
           (colCeiling - logColSums).maxCoeff() + (rowCeiling + phi).maxCoeff() < -negligible;
}

kernels::Part ActiveSet::rowsOf(kernels::Part entries) const
{
    const auto rowAt = [&](Index entry) {
        return std::ranges::lower_bound(starts_, entry / kernels::tileSize) - starts_.begin();
    };
    const Index end = entries.end == this->entries() ? f_.size() : rowAt(entries.end);
    return {entries.index, rowAt(entries.begin), end};
}

} // namespace otlab
