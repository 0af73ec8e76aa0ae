#pragma once

#include "otlab/problem.h"

namespace otlab {

/// Finds each of some names among others: as they are written if that finds them all, and otherwise
/// without regard to case, to punctuation, or to the other parts of a name such as "Kiel, DE".
class NameLookup {
public:
    using Names = std::vector<std::string>;

    NameLookup(const Names& wanted, const Names& offered);

    /// Whether each has a place of its own.
    [[nodiscard]] bool complete() const { return inOrder_ || (!places_.empty() && !firstFault()); }
    [[nodiscard]] bool reorders() const { return complete() && !inOrder_; }
    /// Whether some name is there, but not in its own place.
    [[nodiscard]] bool contradictsOrder() const;
    [[nodiscard]] const std::vector<Index>& places() const { return places_; }

    struct Fault {
        Index name;
        bool repeated; ///< in either list; otherwise it is absent
    };
    [[nodiscard]] std::optional<Fault> firstFault() const;

private:
    bool inOrder_ = false;
    std::vector<Index> places_;
};

/// The names of coordinates for looking up, in which "lng" and "Longitude" are the same.
NameLookup::Names axisKeys(NameLookup::Names axes);

} // namespace otlab
