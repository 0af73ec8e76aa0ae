#include "widgets/forms/parameter_fields.h"

#include "picture/style.h"
#include "widgets/forms/number_field.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QComboBox>
#include <QFormLayout>
#include <QSlider>

namespace otlab {

namespace {

NumberField::Rules rulesFor(const ParameterInfo& parameter)
{
    const auto accepts = [parameter](double value) {
        try {
            return std::holds_alternative<double>(parameter.checked(value));
        } catch (const UsageError&) {
            return false;
        }
    };
    const bool weight = parameter.type == ParameterInfo::Type::Weight;
    const bool bounded = std::isfinite(parameter.maximum) || parameter.minimum > 0;
    return {.help = toQt(parameter.help) +
                    (weight ? " It is a multiple of the largest cost, unless weights are in the cost's units."
                            : ""),
            .allowed = toQt(parameter.allowed()),
            .accepts = accepts,
            .step = parameter.type == ParameterInfo::Type::Integer ? 1
                    : bounded                                      ? 0.1
                                                                   : 0,
            .whenEmpty = parameter.defaultValue ? "" : toQt(parameter.whenEmpty),
            .mayBeInfinite = accepts(HUGE_VAL)};
}

std::optional<Value> valueIn(const QWidget* field)
{
    if (const auto* number = qobject_cast<const NumberField*>(field))
        return number->value();
    if (const auto* line = qobject_cast<const QLineEdit*>(field))
        return line->text().trimmed().isEmpty()
                   ? std::nullopt
                   : std::optional<Value>(line->text().remove(' ').toStdString());
    return qobject_cast<const QComboBox*>(field)->currentText().toStdString();
}

} // namespace

ParameterFields::ParameterFields() : form_(makeFormLayout(this))
{
    hide();
}

QWidget* ParameterFields::makeField(const ParameterInfo& parameter, const std::optional<Value>& value)
{
    if (parameter.type == ParameterInfo::Type::Text) {
        auto* line = new QLineEdit(toQt(toText(value.value_or(""))));
        line->setAccessibleName(toQt(parameter.name));
        line->setPlaceholderText(toQt(parameter.whenEmpty));
        line->setToolTip(plainToolTip(toQt(parameter.help + "\nEnter " + parameter.allowed() + ".")));
        connect(line, &QLineEdit::editingFinished, this, [this, line] {
            if (!line->isModified())
                return;
            line->setModified(false);
            emit changed();
        });
        return line;
    }
    if (parameter.type != ParameterInfo::Type::Choice) {
        auto* field = new NumberField(toQt(parameter.name), rulesFor(parameter),
                                      value ? std::optional(std::get<double>(*value)) : std::nullopt);
        connect(field, &NumberField::committed, this, &ParameterFields::changed);
        return field;
    }
    QComboBox* box = makeComboBox({}, toQt(parameter.name));
    for (const std::string& choice : parameter.choices)
        box->addItem(toQt(choice));
    box->setCurrentText(toQt(toText(value.value_or(""))));
    box->setToolTip(plainToolTip(toQt(parameter.help)));
    connect(box, &QComboBox::currentIndexChanged, this, &ParameterFields::changed);
    return box;
}

QWidget* ParameterFields::withSlider(NumberField* field)
{
    constexpr double stepsPerDecade = 24;
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setAccessibleName(field->accessibleName() + " slider");
    slider->setFocusPolicy(Qt::NoFocus); // the arrow keys step the field
    slider->setRange(-3 * stepsPerDecade, stepsPerDecade);
    const auto followField = [=] {
        const QSignalBlocker quiet(slider);
        if (const double value = field->text().toDouble();
            value > 0 && std::isfinite(value) && !slider->isSliderDown()) {
            const int step = qRound(stepsPerDecade * std::log10(value));
            slider->setRange(std::min(slider->minimum(), step), std::max(slider->maximum(), step));
            slider->setValue(step);
        }
    };
    followField();
    connect(field, &NumberField::committed, slider, followField);
    connect(slider, &QSlider::valueChanged, this, [=, this](int step) {
        field->setValue(toQt(rounded(std::pow(10, step / stepsPerDecade), 2)).toDouble());
        emit changed();
    });
    auto* both = new QWidget;
    both->setToolTip(field->toolTip());
    auto* layout = new QHBoxLayout(both);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(field, 1);
    layout->addWidget(slider, 2);
    slider->setVisible(hasSliders_);
    return both;
}

void ParameterFields::setSliders(bool shown)
{
    hasSliders_ = shown;
    for (QSlider* slider : findChildren<QSlider*>())
        slider->setVisible(shown);
}

void ParameterFields::display(const std::vector<ParameterInfo>& parameters, const Parameters& values,
                              QWidget* previous)
{
    const QSignalBlocker quiet(this); // a field that goes loses the focus
    fields_.clear();
    while (form_->rowCount() > 0)
        form_->removeRow(0);
    for (const ParameterInfo& parameter : parameters) {
        const auto found = values.find(parameter.name);
        QWidget* field = makeField(parameter, found != values.end() ? found->second : parameter.defaultValue);
        addField(form_,
                 toQt((parameter.title.empty() ? parameter.name : parameter.title) +
                      (parameter.symbol.empty() ? "" : "  " + parameter.symbol)),
                 parameter.type == ParameterInfo::Type::Weight && parameter.defaultValue
                     ? withSlider(static_cast<NumberField*>(field))
                     : field);
        setTabOrder(std::exchange(previous, field), field);
        fields_.emplace_back(parameter, field);
    }
    setVisible(!fields_.empty());
}

Parameters ParameterFields::values() const
{
    Parameters values;
    for (const auto& [parameter, field] : fields_) {
        if (const auto value = valueIn(field))
            values[parameter.name] = parameter.checked(*value);
    }
    return values;
}

} // namespace otlab
