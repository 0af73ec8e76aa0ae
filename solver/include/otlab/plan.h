#pragma once

#include "otlab/problem.h"

#include <functional>

namespace otlab {

/// The positive entries of one row of a plan.
struct PlanRow {
    std::vector<Index> targets;
    std::vector<double> masses;
};

/// How much mass goes from each source to each target. A plan is immutable, cheap to copy and
/// safe to read from several threads. It may be held as a formula, so it is read row by row.
class Plan {
public:
    struct Data; ///< opaque: it belongs to the library
    struct Entry {
        Index source;
        Index target;
        double mass;
    };

    Plan() = default;
    explicit Plan(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
    static Plan fromEntries(Index rows, Index cols, const std::vector<Entry>& entries);

    [[nodiscard]] const Data* data() const { return data_.get(); }
    [[nodiscard]] bool empty() const { return !data_; }
    [[nodiscard]] Index rows() const;
    [[nodiscard]] Index cols() const;

    /// Roughly the bytes that holding on to this plan takes.
    [[nodiscard]] double memory() const;

    /// Replaces `out` with one row, in no particular order.
    void row(Index source, PlanRow& out) const;
    /// Visits every positive entry, ordered by source and then by target.
    void forEach(const std::function<void(const Entry&)>& visit) const;

    /// Each of these takes a pass over the plan.
    [[nodiscard]] Index nonzeros() const;
    [[nodiscard]] std::vector<double> sent() const;     ///< row sums
    [[nodiscard]] std::vector<double> received() const; ///< column sums

private:
    std::shared_ptr<const Data> data_;
};

} // namespace otlab
