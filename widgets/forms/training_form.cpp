#include "widgets/forms/training_form.h"

#include "widgets/forms/number_field.h"
#include "widgets/parts.h"

#include <QFormLayout>

namespace otlab {

TrainingForm::TrainingForm()
    : rate_(new NumberField("The learning rate",
                            {.help = "Adam's step at the start. It falls to a tenth of that.",
                             .allowed = "a number above 0 and at most 1",
                             .accepts = [](double rate) { return rate > 0 && rate <= 1; }}))
{
    QFormLayout* form = makeFormLayout(this);
    for (const learning::CountInfo& count : learning::trainingCounts()) {
        counts_.push_back(new NumberField(
            count.label, NumberField::wholeNumber(count.help, double(count.least), double(count.most))));
        addField(form, count.label, counts_.back());
        connect(counts_.back(), &NumberField::committed, this, &TrainingForm::changed);
    }
    addField(form, "Rate", rate_);
    connect(rate_, &NumberField::committed, this, &TrainingForm::changed);
    setTraining({});
}

learning::Training TrainingForm::training() const
{
    learning::Training result{.rate = rate_->number()};
    for (std::size_t k = 0; k < counts_.size(); ++k)
        result.*learning::trainingCounts()[k].member = static_cast<Index>(counts_[k]->number());
    return result;
}

void TrainingForm::setTraining(const learning::Training& training)
{
    rate_->setValue(training.rate);
    for (std::size_t k = 0; k < counts_.size(); ++k)
        counts_[k]->setValue(double(training.*learning::trainingCounts()[k].member));
}

} // namespace otlab
