#pragma once

#include "otlab/problem.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;

namespace otlab {

class NumberField;

/// The terms of a problem: its kind, its cost and their weights.
class ProblemForm : public QWidget {
    Q_OBJECT

public:
    ProblemForm();

    /// Leaves only the metrics and the units to choose, as for a barycenter.
    void offerMetricsOnly();

    /// A problem without measures. Throws UsageError for a field that is not allowed.
    [[nodiscard]] Problem terms() const;
    void setTerms(const Problem& terms);

    [[nodiscard]] Kind kind() const;
    void setKind(Kind kind);
    /// The matrix, if that is what is chosen.
    [[nodiscard]] std::shared_ptr<const CostMatrix> costs() const;
    /// Offers the matrix beside the metrics, and chooses it.
    void setCosts(const std::shared_ptr<const CostMatrix>& costs);

signals:
    void changed();
    void costFileRequested();

private:
    void showFields();

    QFormLayout* form_;
    QComboBox* kind_;
    QComboBox* cost_;
    NumberField* nu_;
    NumberField* sourcePenalty_;
    NumberField* targetPenalty_;
    QCheckBox* absolute_;
    std::shared_ptr<const CostMatrix> costs_;
    int chosenCost_ = 0;
};

} // namespace otlab
