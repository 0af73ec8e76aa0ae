#pragma once

#include "otlab/solve.h"

#include <QWidget>

class QComboBox;
class QFormLayout;

namespace otlab {

class NumberField;

class StopForm : public QWidget {
    Q_OBJECT

public:
    StopForm();

    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] StopRules rules() const;
    void setRules(const StopRules& rules);
    /// Only plain transport has a KKT residual.
    void setOffersKkt(bool offered);

signals:
    void changed();

private:
    QComboBox* criterion_;
    NumberField* tolerance_;
    NumberField* iterations_;
    NumberField* inner_;
    NumberField* seconds_;
    QFormLayout* form_;
};

} // namespace otlab
