#include "widgets/forms/problem_form.h"

#include "widgets/forms/number_field.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>

namespace otlab {

namespace {

constexpr int matrixItem = 3;

NumberField* makePenaltyField(const QString& side)
{
    return new NumberField(
        "The " + side + " penalty",
        {.help = "What it costs to create or destroy mass at the " + side +
                 ": the weight of a KL divergence. Large values approach plain transport."},
        1);
}

} // namespace

ProblemForm::ProblemForm()
    : form_(makeFormLayout(this)),
      kind_(makeComboBox({"Plain", "Quadratic", "Unbalanced"}, "Kind of problem")),
      cost_(makeComboBox({"Squared distance", "Distance", "City-block distance", "Matrix from a file…"},
                         "Cost")),
      nu_(new NumberField(
          "nu", {.help = "The weight of the term nu/2 |X|², which spreads the plan but leaves it sparse."},
          1)),
      sourcePenalty_(makePenaltyField("source")), targetPenalty_(makePenaltyField("target")),
      absolute_(new QCheckBox("Parameters in the cost's units"))
{
    kind_->setToolTip(plainToolTip(
        "Plain moves all the mass. Quadratic also prefers a spread-out plan. Unbalanced may create and destroy mass, at a price."));
    cost_->setToolTip(plainToolTip("What it costs to move one unit of mass between two positions."));
    absolute_->setToolTip(plainToolTip(
        "Otherwise epsilon, beta, gamma, eta, lambda, nu and the penalties are multiples of the largest cost, as in the papers."));
    addField(form_, "Kind", kind_);
    addField(form_, "nu  ν", nu_);
    addField(form_, "Source  λ₁", sourcePenalty_);
    addField(form_, "Target  λ₂", targetPenalty_);
    addField(form_, "Cost", cost_);
    form_->addRow(absolute_);
    showFields();

    connect(kind_, &QComboBox::currentIndexChanged, this, [this] {
        showFields();
        emit changed();
    });
    connect(cost_, &QComboBox::activated, this, [this](int item) {
        if (item >= matrixItem && item == cost_->count() - 1) {
            cost_->setCurrentIndex(chosenCost_);
            emit costFileRequested();
        } else if (std::exchange(chosenCost_, item) != item) {
            emit changed();
        }
    });
    connect(absolute_, &QCheckBox::clicked, this, &ProblemForm::changed);
    for (NumberField* field : {nu_, sourcePenalty_, targetPenalty_})
        connect(field, &NumberField::committed, this, &ProblemForm::changed);
}

void ProblemForm::offerMetricsOnly()
{
    form_->setRowVisible(kind_, false);
    cost_->removeItem(matrixItem);
}

void ProblemForm::showFields()
{
    form_->setRowVisible(nu_, kind() == Kind::Quadratic);
    form_->setRowVisible(sourcePenalty_, kind() == Kind::Unbalanced);
    form_->setRowVisible(targetPenalty_, kind() == Kind::Unbalanced);
}

Kind ProblemForm::kind() const
{
    return static_cast<Kind>(kind_->currentIndex());
}

void ProblemForm::setKind(Kind kind)
{
    kind_->setCurrentIndex(static_cast<int>(kind));
}

Problem ProblemForm::terms() const
{
    Problem problem{.costs = costs(), .kind = kind(), .absolute = absolute_->isChecked()};
    if (!problem.costs)
        problem.metric = static_cast<Metric>(chosenCost_);
    if (kind() == Kind::Quadratic)
        problem.nu = nu_->number();
    if (kind() == Kind::Unbalanced) {
        problem.sourcePenalty = sourcePenalty_->number();
        problem.targetPenalty = targetPenalty_->number();
    }
    return problem;
}

void ProblemForm::setTerms(const Problem& terms)
{
    const QSignalBlocker quiet(this);
    setKind(terms.kind);
    nu_->setValue(terms.nu);
    sourcePenalty_->setValue(terms.sourcePenalty);
    targetPenalty_->setValue(terms.targetPenalty);
    absolute_->setChecked(terms.absolute);
    chosenCost_ = static_cast<int>(terms.metric);
    cost_->setCurrentIndex(chosenCost_);
    if (terms.costs)
        setCosts(terms.costs);
}

std::shared_ptr<const CostMatrix> ProblemForm::costs() const
{
    return chosenCost_ == matrixItem ? costs_ : nullptr;
}

void ProblemForm::setCosts(const std::shared_ptr<const CostMatrix>& costs)
{
    if (!costs_)
        cost_->insertItem(matrixItem, QString());
    costs_ = costs;
    cost_->setItemText(matrixItem, QFileInfo(toQt(costs->name)).fileName());
    chosenCost_ = matrixItem;
    cost_->setCurrentIndex(matrixItem);
    emit changed();
}

} // namespace otlab
