#pragma once

#include "otlab/plan.h"

#include <QString>
#include <stop_token>

namespace otlab {

/// A plan as a list of who sends what to whom, in the source's own units.
struct Shipments {
    struct Line {
        static constexpr std::int32_t nobody = -1;

        [[nodiscard]] double cost() const;

        std::int32_t from = nobody;
        std::int32_t to = nobody;
        double amount = 0;
        double unitCost = 0;
    };

    /// Keeps the `most` largest. Throws io::Cancelled once a stop is requested.
    Shipments(std::shared_ptr<const Problem> solved, const Plan& plan, Index most,
              const std::stop_token& stop = {});

    /// The totals in a sentence or two, with what is left over and what is not listed.
    [[nodiscard]] QString summary() const;
    /// As `.csv`, or as `.xlsx` with a second sheet for what is left over.
    void write(const QString& path, const std::stop_token& stop = {}) const;

    std::shared_ptr<const Problem> problem;
    std::vector<Line> lines; ///< by source, and then by target
    /// What a source keeps goes to nobody, and what a target lacks comes from nobody. An amount is
    /// negative where an unbalanced plan creates mass.
    std::vector<Line> leftOver;
    Index unlisted = 0;
    double totalAmount = 0; ///< these two count the unlisted too
    double totalCost = 0;
};

inline constexpr Index mostExportedShipments = 50'000'000;

/// Its label, or else its number from 0, as in a plan's file.
std::string pointName(const Measure& measure, Index i);

} // namespace otlab
