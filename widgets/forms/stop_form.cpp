#include "widgets/forms/stop_form.h"

#include "widgets/forms/number_field.h"
#include "widgets/parts.h"

#include <QComboBox>
#include <QFormLayout>

namespace otlab {

StopForm::StopForm()
    : criterion_(makeComboBox({"Gap ≤", "KKT ≤"}, "Stop criterion", "flat")),
      tolerance_(new NumberField(
          "The tolerance",
          {.help =
               "The gap is the distance between a feasible plan's objective and a lower bound, relative to the objective. 0 runs to the limits.",
           .allowed = "a number from 0 up",
           .accepts = [](double value) { return value >= 0; }})),
      iterations_(new NumberField("The iteration limit",
                                  NumberField::wholeNumber("The most outer iterations.", 1, 1e18))),
      inner_(new NumberField(
          "The limit on inner iterations",
          NumberField::wholeNumber("The most inner iterations in all.", 1, 1e18, "no limit"))),
      seconds_(new NumberField("The time limit",
                               {.help = "The most seconds of solver time.", .whenEmpty = "no limit"}))
{
    form_ = makeFormLayout(this);
    criterion_->setStyleSheet("padding-left: 0; color: palette(text)");
    form_->addRow(criterion_, tolerance_);
    addField(form_, "Iterations", iterations_);
    addField(form_, "Inner steps", inner_);
    addField(form_, "Seconds", seconds_);
    setRules({});
    connect(criterion_, &QComboBox::activated, this, &StopForm::changed);
    for (const NumberField* field : {tolerance_, iterations_, inner_, seconds_})
        connect(field, &NumberField::committed, this, &StopForm::changed);
}

StopRules StopForm::rules() const
{
    StopRules rules{.maxIterations = static_cast<Index>(iterations_->number()), .seconds = seconds_->value()};
    if (const auto most = inner_->value())
        rules.maxInnerIterations = static_cast<Index>(*most);
    if (criterion_->currentIndex() == 1 && tolerance_->number() > 0)
        rules.kkt = tolerance_->number();
    else
        rules.tolerance = tolerance_->number();
    return rules;
}

void StopForm::setRules(const StopRules& rules)
{
    criterion_->setCurrentIndex(rules.kkt && criterion_->count() > 1 ? 1 : 0);
    tolerance_->setValue(rules.kkt.value_or(rules.tolerance));
    iterations_->setValue(double(rules.maxIterations));
    // Few need it, so it only shows when a run or a workspace brings one.
    inner_->setValue(rules.maxInnerIterations);
    form_->setRowVisible(inner_, rules.maxInnerIterations.has_value());
    seconds_->setValue(rules.seconds);
}

void StopForm::setOffersKkt(bool offered)
{
    if (offered && criterion_->count() == 1)
        criterion_->addItem("KKT ≤");
    else if (!offered)
        criterion_->removeItem(1);
}

} // namespace otlab
