#pragma once

#include "otlab/methods.h"

#include <QWidget>

class QFormLayout;

namespace otlab {

class NumberField;

/// A field for each parameter of a method, a cost or a kind. It takes no room while there are none.
class ParameterFields : public QWidget {
    Q_OBJECT

public:
    ParameterFields();

    /// One without a value gets its default. In the order of tabbing, the fields follow `previous`.
    void display(const std::vector<ParameterInfo>& parameters, const Parameters& values, QWidget* previous);
    /// Without those that are left empty. Throws UsageError for a field that is not allowed.
    [[nodiscard]] Parameters values() const;

    /// Puts a slider beside each weight, for changing it live.
    void setSliders(bool shown);

signals:
    void changed();

private:
    QWidget* makeField(const ParameterInfo& parameter, const std::optional<Value>& value);

    QWidget* withSlider(NumberField* field);

    bool hasSliders_ = false;
    QFormLayout* form_;
    std::vector<std::pair<ParameterInfo, QWidget*>> fields_;
};

} // namespace otlab
