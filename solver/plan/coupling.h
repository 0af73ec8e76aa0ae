#pragma once

#include "costs/cost.h"
#include "otlab/plan.h"

namespace otlab {

/// What one pass over a plan finds.
struct Totals {
    Totals& operator+=(const Totals& other);

    Vector rows;
    Vector cols;
    double cost = 0;
    double squares = 0;
    double work = 0; ///< roughly the cycles that the pass took
};

/// An immutable plan in the solver's numbering, however it is held.
class Coupling {
public:
    virtual ~Coupling() = default;

    /// The totals of diag(x) X diag(y).
    [[nodiscard]] virtual Totals totals(const Vector& x, const Vector& y) const = 0;
    /// Replaces `out` with the positive entries of row i, by ascending column.
    virtual void row(Index i, PlanRow& out) const = 0;
    /// By default it reads the whole row.
    [[nodiscard]] virtual double at(Index i, Index j) const;
    /// In bytes, without what it shares with the problem.
    [[nodiscard]] virtual double memory() const = 0;
};

using CouplingPtr = std::shared_ptr<const Coupling>;

using Flow = Plan::Entry;

class SparseCoupling final : public Coupling {
public:
    /// The flows may come in any order. Without a cost, totals have a cost of 0.
    SparseCoupling(Index rows, std::vector<Flow> flows, CostPtr cost);
    SparseCoupling(std::vector<Flow> flows, const CostPtr& cost)
        : SparseCoupling(cost->rows(), std::move(flows), cost)
    {
    }

    [[nodiscard]] Totals totals(const Vector& x, const Vector& y) const override;
    void row(Index i, PlanRow& out) const override;
    [[nodiscard]] double memory() const override { return double(flows_.size() * sizeof(Flow)); }
    [[nodiscard]] const std::vector<Flow>& flows() const { return flows_; }

private:
    std::vector<Flow> flows_;
    std::vector<Index> starts_;
    CostPtr cost_;
};

/// A plan that hands out its rows as tiles.
class TiledCoupling : public Coupling {
public:
    explicit TiledCoupling(CostPtr cost) : cost_(std::move(cost)) {}

    [[nodiscard]] Totals totals(const Vector& x, const Vector& y) const override;
    void row(Index i, PlanRow& out) const final;
    virtual void tiles(Index i, kernels::TileRow& out) const = 0;

protected:
    [[nodiscard]] const Cost& cost() const { return *cost_; }

private:
    CostPtr cost_;
};

class DenseCoupling final : public TiledCoupling {
public:
    DenseCoupling(Matrix values, CostPtr cost) : TiledCoupling(std::move(cost)), values_(std::move(values)) {}

    void tiles(Index i, kernels::TileRow& out) const override;
    [[nodiscard]] double at(Index i, Index j) const override { return values_.row(i)[j]; }
    [[nodiscard]] double memory() const override { return values_.entries() * sizeof(double); }

private:
    Matrix values_;
};

} // namespace otlab
