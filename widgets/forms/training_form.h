#pragma once

#include "learning/training.h"

#include <QWidget>

namespace otlab {

class NumberField;

class TrainingForm : public QWidget {
    Q_OBJECT

public:
    TrainingForm();

    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] learning::Training training() const;
    void setTraining(const learning::Training& training);

signals:
    void changed();

private:
    std::vector<NumberField*> counts_;
    NumberField* rate_;
};

} // namespace otlab
