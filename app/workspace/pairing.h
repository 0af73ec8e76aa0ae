#pragma once

#include "workspace/inputs.h"

namespace otlab {

/// What goes with what, where files that were made apart name the same things in different orders:
/// a cost matrix's rows and columns with the points, or the target's coordinates with the source's.
/// Without names in common they go in order.
class Pairing {
public:
    /// Throws InputError where the names contradict the order, and do not settle another.
    explicit Pairing(const Setup& setup);

    /// The points keep their own order.
    [[nodiscard]] Problem problem() const;
    /// What the user should know of it, or nothing.
    [[nodiscard]] const QString& note() const { return note_; }

private:
    using Places = std::vector<Index>; ///< empty for the order that there is

    void pairCosts();
    void pairAxes();

    const Setup& setup_;
    bool transposed_ = false;
    Places sources_; ///< in the matrix
    Places targets_;
    Places axes_; ///< of the target, for each of the source's
    QString note_;
};

} // namespace otlab
