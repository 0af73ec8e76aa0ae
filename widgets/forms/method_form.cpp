#include "widgets/forms/method_form.h"

#include "widgets/forms/number_field.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QComboBox>
#include <QFormLayout>
#include <QStandardItemModel>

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
            .whenEmpty = parameter.defaultValue ? "" : "automatic"};
}

std::optional<Value> valueIn(const QWidget* field)
{
    if (const auto* number = qobject_cast<const NumberField*>(field))
        return number->value();
    return qobject_cast<const QComboBox*>(field)->currentText().toStdString();
}

} // namespace

MethodForm::MethodForm(const QString& name)
    : choice_(makeComboBox({}, name)), description_(makeLabel({}, "muted", true)), form_(makeFormLayout())
{
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(5);
    layout->addWidget(choice_);
    layout->addWidget(description_);
    layout->addLayout(form_);
    connect(choice_, &QComboBox::currentIndexChanged, this, [this] {
        remember();
        rebuild();
        emit changed();
    });
}

void MethodForm::offer(Kind kind)
{
    if (std::exchange(kind_, kind) == kind)
        return;
    std::vector<MethodInfo> fitting;
    std::ranges::copy_if(methods(), std::back_inserter(fitting),
                         [&](const MethodInfo& info) { return info.solves(kind); });
    offer(std::move(fitting));
}

void MethodForm::offer(std::vector<MethodInfo> methods)
{
    remember();
    methods_ = std::move(methods);
    const QSignalBlocker quiet(choice_);
    auto* model = qobject_cast<QStandardItemModel*>(choice_->model());
    model->clear();
    std::string family;
    for (const MethodInfo& info : methods_) {
        if (std::exchange(family, info.family) != info.family &&
            methods_.front().family != methods_.back().family) {
            auto* heading = new QStandardItem(toQt(family).toUpper());
            QFont small = font();
            small.setPointSizeF(0.85 * small.pointSizeF());
            small.setBold(true);
            heading->setFont(small);
            heading->setFlags(Qt::NoItemFlags);
            model->appendRow(heading);
        }
        auto* item = new QStandardItem(toQt(info.title));
        item->setData(toQt(info.id), Qt::UserRole);
        item->setToolTip(plainToolTip(toQt(info.description)));
        model->appendRow(item);
    }
    choose(shown_);
}

void MethodForm::choose(const std::string& id)
{
    const auto found = std::ranges::find_if(methods_, [&](const MethodInfo& info) {
        return info.id == id || std::ranges::count(info.aliases, id) > 0;
    });
    const QSignalBlocker quiet(choice_);
    choice_->setCurrentIndex(
        choice_->findData(toQt((found != methods_.end() ? *found : methods_.front()).id)));
    rebuild();
}

const MethodInfo& MethodForm::method() const
{
    const auto found =
        std::ranges::find(methods_, choice_->currentData().toString().toStdString(), &MethodInfo::id);
    return found != methods_.end() ? *found : methods_.front();
}

Options MethodForm::options(const StopRules& stop) const
{
    Options options{.method = shown_, .stop = stop};
    for (const auto& [name, field] : fields_) {
        if (const auto value = valueIn(field))
            options.parameters[name] = *value;
    }
    return options;
}

void MethodForm::setOptions(const Options& options)
{
    remember();
    choose(options.method);
    if (shown_ == options.method || std::ranges::count(method().aliases, options.method) > 0)
        remembered_[shown_] = method().completed(options.parameters);
    rebuild();
}

/// Each method keeps its values while another is chosen.
void MethodForm::remember()
{
    try {
        remembered_[shown_] = options().parameters;
    } catch (const UsageError&) {
        remembered_.erase(shown_);
    }
}

QWidget* MethodForm::makeField(const ParameterInfo& parameter, const std::optional<Value>& value)
{
    if (parameter.type != ParameterInfo::Type::Choice) {
        auto* field = new NumberField(toQt(parameter.name), rulesFor(parameter),
                                      value ? std::optional(std::get<double>(*value)) : std::nullopt);
        connect(field, &NumberField::committed, this, &MethodForm::changed);
        return field;
    }
    QComboBox* box = makeComboBox({}, toQt(parameter.name));
    for (const std::string& choice : parameter.choices)
        box->addItem(toQt(choice));
    box->setCurrentText(toQt(toText(value.value_or(""))));
    box->setToolTip(plainToolTip(toQt(parameter.help)));
    connect(box, &QComboBox::currentIndexChanged, this, &MethodForm::changed);
    return box;
}

void MethodForm::rebuild()
{
    const MethodInfo& info = method();
    shown_ = info.id;
    description_->setText(toQt(info.description));
    choice_->setToolTip(plainToolTip(toQt(info.source)));
    fields_.clear();
    while (form_->rowCount() > 0)
        form_->removeRow(0);

    const Parameters values = info.completed(remembered_[shown_]);
    QWidget* previous = choice_;
    for (const ParameterInfo& parameter : info.parameters) {
        const auto found = values.find(parameter.name);
        QWidget* field =
            makeField(parameter, found != values.end() ? std::optional(found->second) : std::nullopt);
        addField(form_, toQt(parameter.name + (parameter.symbol.empty() ? "" : "  " + parameter.symbol)),
                 field);
        setTabOrder(std::exchange(previous, field), field);
        fields_[parameter.name] = field;
    }
}

} // namespace otlab
