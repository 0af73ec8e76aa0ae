#pragma once

#include "methods/method.h"
#include "otlab/solve.h"

namespace otlab {

struct PreparedProblem::Data {
    /// Made on first use. Throws InputError.
    std::shared_ptr<const Instance> instance();

    struct Shared {
        std::mutex mutex;
        std::optional<Geometry> geometry;
    };

    std::shared_ptr<const Problem> problem;
    std::shared_ptr<Shared> shared;        ///< with the problems that differ only in their kind
    std::shared_ptr<const Instance> posed; ///< under the shared mutex
};

/// Nothing, unless it has as many points as the instance, a like scale, and finite potentials.
std::optional<WarmStart> warmStartFrom(const Result& earlier, const Instance& instance);

} // namespace otlab
