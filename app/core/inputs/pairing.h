#pragma once

#include "otlab/problem.h"

#include <QString>

namespace otlab {

struct Input;
struct Setup;

/// What goes with what, where files that were made apart list the same things in different orders.
/// An empty list stands for the order that there is.
struct Pairing {
    bool operator==(const Pairing&) const = default;

    [[nodiscard]] bool rearrangesCosts() const { return transposed || !sources.empty() || !targets.empty(); }

    bool transposed = false;    ///< the cost matrix has a column per source
    std::vector<Index> sources; ///< the place of each in the cost matrix
    std::vector<Index> targets;
    std::vector<Index> axes; ///< the target's coordinate for each of the source's
    QString note;            ///< what the user should know of it, or nothing
};

/// By names where they settle it, and else in order. Throws InputError where they contradict the
/// order and do not settle another.
Pairing pairingOf(const Setup& setup);

/// The points keep their own order. Throws InputError for a pairing that does not fit.
Problem problemOf(const Setup& setup, const Pairing& pairing);

/// Whether the names of its coordinates are a latitude's and a longitude's.
bool isGeographic(const Input& input);

/// With its named coordinates in this order.
Measure reordered(const Measure& given, const std::vector<Index>& axes);

} // namespace otlab
