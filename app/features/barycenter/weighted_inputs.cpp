#include "features/barycenter/weighted_inputs.h"

#include "core/inputs/together.h"
#include "features/barycenter/scenes.h"
#include "widgets/forms/slider_field.h"
#include "widgets/parts.h"
#include "widgets/tab_order.h"
#include "window/inputs/input_picker.h"

#include <QAction>
#include <QToolButton>
#include <QVBoxLayout>

namespace otlab {

namespace {
constexpr double usualWeight = 0.5;
} // namespace

WeightedInputs::WeightedInputs(Saver& saver) : saver_(saver), layout_(new QVBoxLayout(this))
{
    layout_->setContentsMargins(0, 0, 0, 0);
    layout_->setSpacing(4);
    setInputs({});
}

const WeightedInputs::Row& WeightedInputs::addRow()
{
    auto* picker = new InputPicker({}, {}, saver_);
    const auto share = [this, picker](double weight) {
        double total = 0;
        for (const Row& row : rows_)
            total += row.picker->input() ? row.weight->value() : 0;
        return picker->input() ? SliderField::asPercent(total > 0 ? weight / total : 0) : QString();
    };
    auto* weight = new SliderField("Weight", "How hard this input pulls the barycenter.", 1, share);
    weight->setValue(usualWeight);
    QAction* remove = makeAction(picker, "Remove this input", "close");
    QToolButton* button = makeToolButton(remove);
    button->setIconSize({12, 12});

    auto* below = new QWidget;
    auto* line = new QHBoxLayout(below);
    line->setContentsMargins(4, 0, 3, 0);
    line->addWidget(weight, 1);
    line->addWidget(button);
    QWidget* widget = stackIn(new QWidget, {picker, below}, 2);
    layout_->addWidget(widget);
    orderTabs(window());

    picker->setCompany([this, picker] {
        std::vector<InputPtr> others = inputs();
        std::erase(others, picker->input());
        return companyOf(others);
    });
    connect(picker, &InputPicker::changed, this, &WeightedInputs::relabel);
    connect(picker, &InputPicker::changed, this, &WeightedInputs::inputsChanged);
    connect(picker, &InputPicker::loadingChanged, this, &WeightedInputs::loadingChanged);
    connect(picker, &InputPicker::opened, this, &WeightedInputs::opened);
    connect(weight, &SliderField::changed, this, [this] {
        for (const Row& row : rows_)
            row.weight->relabel();
        emit weightsChanged();
    });
    connect(remove, &QAction::triggered, this, [this, widget] {
        removeRow(widget);
        relabel();
        emit inputsChanged();
    });
    return rows_.emplace_back(Row{widget, picker, weight, remove});
}

void WeightedInputs::removeRow(QWidget* widget)
{
    const auto row = std::ranges::find(rows_, widget, &Row::widget);
    row->picker->setInput(nullptr); // and so it drops a load in hand
    rows_.erase(row);
    widget->hide();
    widget->deleteLater();
}

void WeightedInputs::relabel()
{
    for (int k = 0; k < std::ssize(rows_); ++k) {
        rows_[k].picker->setRole(QString("Input %1").arg(k + 1), inputColor(k));
        rows_[k].weight->setName(QString("Weight %1").arg(k + 1));
        rows_[k].picker->setPartner(rows_[k == 0 ? 1 : 0].picker);
        rows_[k].weight->relabel();
        rows_[k].remove->setEnabled(rows_.size() > 2);
    }
}

void WeightedInputs::setInputs(const std::vector<InputPtr>& inputs, std::vector<double> weights)
{
    const std::size_t count = std::max<std::size_t>(2, inputs.size());
    weights.resize(count, usualWeight);
    const double unit = std::max(1.0, std::ranges::max(weights));
    while (rows_.size() > count)
        removeRow(rows_.back().widget);
    while (rows_.size() < count)
        addRow();
    for (std::size_t k = 0; k < count; ++k) {
        rows_[k].picker->setInput(k < inputs.size() ? inputs[k] : nullptr);
        rows_[k].weight->setValue(weights[k] / unit);
    }
    relabel();
}

std::vector<InputPtr> WeightedInputs::inputs() const
{
    std::vector<InputPtr> all;
    std::ranges::transform(rows_, std::back_inserter(all),
                           [](const Row& row) { return row.picker->input(); });
    return all;
}

std::vector<double> WeightedInputs::weights() const
{
    std::vector<double> all;
    std::ranges::transform(rows_, std::back_inserter(all),
                           [](const Row& row) { return row.weight->value(); });
    return all;
}

bool WeightedInputs::loading() const
{
    return std::ranges::any_of(rows_, &InputPicker::loading, &Row::picker);
}

bool WeightedInputs::hasUnread() const
{
    return std::ranges::any_of(rows_, &InputPicker::isUnread, &Row::picker);
}

InputPicker* WeightedInputs::vacancy()
{
    const auto empty = std::ranges::find_if(
        rows_, [](const Row& row) { return !row.picker->input() && !row.picker->loading(); });
    if (empty != rows_.end())
        return empty->picker;
    InputPicker* picker = addRow().picker;
    relabel();
    return picker;
}

void WeightedInputs::readTogether()
{
    const std::vector<InputPtr> read = otlab::readTogether(inputs());
    for (std::size_t k = 0; k < rows_.size(); ++k)
        rows_[k].picker->refine(read[k]);
}

void WeightedInputs::useEveryPixel()
{
    for (const Row& row : rows_)
        row.picker->useEveryPixel();
}

void WeightedInputs::reload()
{
    for (const Row& row : rows_)
        row.picker->reload();
}

} // namespace otlab
