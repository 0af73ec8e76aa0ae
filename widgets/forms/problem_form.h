#pragma once

#include "otlab/problem.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QFormLayout;

namespace otlab {

class ParameterFields;

/// The formulation of a problem: its kind, its cost and their weights.
class ProblemForm : public QWidget {
    Q_OBJECT

public:
    ProblemForm();

    /// Leaves only the metrics and the units to choose, as for a barycenter.
    void offerMetricsOnly();

    void setSliders(bool shown);

    /// A problem without measures. Throws UsageError for a field that is not allowed.
    [[nodiscard]] Problem formulation() const;
    void setFormulation(const Problem& formulation);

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
    /// Keeps what the fields hold, for when their kind is chosen again.
    void remember();
    void showKindFields(const Parameters& values);
    void showCostFields(const Parameters& values);

    QFormLayout* form_;
    QComboBox* kind_;
    QComboBox* cost_;
    ParameterFields* kindFields_;
    ParameterFields* costFields_;
    Parameters remembered_;
    QCheckBox* absolute_;
    std::shared_ptr<const CostMatrix> costs_;
    int chosenCost_ = 0;
};

} // namespace otlab
