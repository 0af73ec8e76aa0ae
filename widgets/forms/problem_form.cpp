#include "widgets/forms/problem_form.h"

#include "widgets/forms/parameter_fields.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFileInfo>
#include <QFormLayout>

namespace otlab {

namespace {

int matrixItem()
{
    return static_cast<int>(groundCosts().size());
}

template <class Info>
QComboBox* makeChoice(const std::vector<Info>& infos, const QString& name)
{
    QComboBox* box = makeComboBox({}, name);
    for (const Info& info : infos) {
        box->addItem(toQt(info.title));
        box->setItemData(box->count() - 1, plainToolTip(toQt(info.description)), Qt::ToolTipRole);
    }
    return box;
}

} // namespace

ProblemForm::ProblemForm()
    : form_(makeFormLayout(this)), kind_(makeChoice(problemKinds(), "Kind of problem")),
      cost_(makeChoice(groundCosts(), "Cost")), kindFields_(new ParameterFields),
      costFields_(new ParameterFields), absolute_(new QCheckBox("Parameters in the cost's units"))
{
    cost_->addItem("Matrix from a file…");
    kind_->setToolTip(plainToolTip("What is minimized, and whether all the mass must move."));
    cost_->setToolTip(plainToolTip("What it costs to move one unit of mass between two positions."));
    absolute_->setToolTip(plainToolTip(
        "Otherwise epsilon, beta, gamma, eta, lambda, nu and the penalties are multiples of the largest cost, as in the papers."));
    addField(form_, "Kind", kind_);
    form_->addRow(kindFields_);
    addField(form_, "Cost", cost_);
    form_->addRow(costFields_);
    form_->addRow(absolute_);
    setFormulation({});

    connect(kind_, &QComboBox::currentIndexChanged, this, [this] {
        showKindFields(remembered_);
        emit changed();
    });
    connect(kindFields_, &ParameterFields::changed, this, &ProblemForm::remember);
    connect(cost_, &QComboBox::activated, this, [this](int item) {
        if (item >= matrixItem() && item == cost_->count() - 1) {
            cost_->setCurrentIndex(chosenCost_);
            emit costFileRequested();
        } else if (std::exchange(chosenCost_, item) != item) {
            showCostFields({});
            emit changed();
        }
    });
    connect(absolute_, &QCheckBox::clicked, this, &ProblemForm::changed);
    for (const ParameterFields* fields : {kindFields_, costFields_})
        connect(fields, &ParameterFields::changed, this, &ProblemForm::changed);
}

void ProblemForm::offerMetricsOnly()
{
    form_->setRowVisible(kind_, false);
    cost_->removeItem(matrixItem());
}

void ProblemForm::setSliders(bool shown)
{
    kindFields_->setSliders(shown);
}

void ProblemForm::remember()
{
    try {
        for (const auto& [name, value] : kindFields_->values())
            remembered_[name] = value;
    } catch (const UsageError&) { // NOLINT(bugprone-empty-catch): formulation() reports it
    }
}

void ProblemForm::showKindFields(const Parameters& values)
{
    kindFields_->display(describe(kind()).parameters, values, kind_);
    form_->setRowVisible(kindFields_, !describe(kind()).parameters.empty());
}

void ProblemForm::showCostFields(const Parameters& values)
{
    const auto parameters =
        costs() ? std::vector<ParameterInfo>() : describe(static_cast<Metric>(chosenCost_)).parameters;
    costFields_->display(parameters, values, cost_);
    form_->setRowVisible(costFields_, !parameters.empty());
}

Kind ProblemForm::kind() const
{
    return static_cast<Kind>(kind_->currentIndex());
}

void ProblemForm::setKind(Kind kind)
{
    kind_->setCurrentIndex(static_cast<int>(kind));
}

Problem ProblemForm::formulation() const
{
    Problem problem{.costs = costs(), .kind = kind(), .absolute = absolute_->isChecked()};
    problem.nu = std::get<double>(remembered_.at("nu"));
    problem.sourcePenalty = std::get<double>(remembered_.at("l1"));
    problem.targetPenalty = std::get<double>(remembered_.at("l2"));
    if (!problem.costs)
        problem.metric = static_cast<Metric>(chosenCost_);
    for (const ParameterFields* fields : {kindFields_, costFields_}) {
        for (const auto& [name, value] : fields->values())
            problem.set(name, value);
    }
    return problem;
}

void ProblemForm::setFormulation(const Problem& formulation)
{
    const QSignalBlocker quiet(this);
    setKind(formulation.kind);
    remembered_ = formulation.settings();
    remembered_.insert(
        {{"nu", formulation.nu}, {"l1", formulation.sourcePenalty}, {"l2", formulation.targetPenalty}});
    showKindFields(remembered_);
    absolute_->setChecked(formulation.absolute);
    if (std::exchange(costs_, nullptr))
        cost_->removeItem(matrixItem());
    chosenCost_ = static_cast<int>(formulation.metric);
    cost_->setCurrentIndex(chosenCost_);
    if (formulation.costs)
        setCosts(formulation.costs);
    showCostFields(remembered_);
}

std::shared_ptr<const CostMatrix> ProblemForm::costs() const
{
    return chosenCost_ == matrixItem() ? costs_ : nullptr;
}

void ProblemForm::setCosts(const std::shared_ptr<const CostMatrix>& costs)
{
    if (!costs_)
        cost_->insertItem(matrixItem(), QString());
    costs_ = costs;
    cost_->setItemText(matrixItem(), QFileInfo(toQt(costs->name)).fileName());
    chosenCost_ = matrixItem();
    cost_->setCurrentIndex(matrixItem());
    showCostFields({});
    emit changed();
}

} // namespace otlab
