#pragma once

#include "exact/coarsening.h"
#include "exact/simplex.h"

namespace otlab {

/// Solves a balanced problem from coarse to fine: each level's optimum, refined, is the next
/// level's first basis, and its potentials pick the first candidates.
class Multiscale {
public:
    /// The masses need not be the instance's own. Each side is scaled to 1. A start may replace the coarse
    /// levels.
    Multiscale(const Instance& instance, const Vector& a, const Vector& b, const WarmStart* start = nullptr);

    /// Goes on until there is progress worth showing.
    void advance(Meter& meter);

    [[nodiscard]] bool finished() const { return finished_; }
    /// The start has used up the work that it is worth, and advance() does next to nothing.
    [[nodiscard]] bool gaveUpStart(const Meter& meter) const { return meter.work() > mostWork_; }
    /// The share of the mass that is on no pair. Once finished, no allowed pair can carry it.
    [[nodiscard]] double strandedMass() const;
    /// Throws InputError if it has finished with mass stranded.
    void requireFeasible() const;

    /// These are for the finest level, whichever is being solved.
    [[nodiscard]] Iterate iterate() const;
    [[nodiscard]] CouplingPtr plan() const;
    [[nodiscard]] std::vector<Flow> flows() const;
    [[nodiscard]] std::pair<Vector, Vector> potentials() const { return potentialsOn(levels_.front()); }

private:
    [[nodiscard]] std::pair<Vector, Vector> potentialsOn(const Level& finer) const;
    void round(Meter& meter);
    void descend();

    Vector a_;
    Vector b_;
    double hubPrice_;
    double highestPrice_;
    double mostWork_;
    std::vector<Level> levels_; ///< from the finest to the present one
    std::unique_ptr<Simplex> simplex_;
    bool finished_ = false;
};

} // namespace otlab
