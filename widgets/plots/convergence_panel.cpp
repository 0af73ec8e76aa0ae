#include "widgets/plots/convergence_panel.h"

#include "widgets/parts.h"

#include <QComboBox>
#include <QMenu>
#include <QStandardItemModel>
#include <QToolButton>

namespace otlab {

using Quantity = ConvergencePlot::Quantity;

ConvergencePanel::ConvergencePanel()
    : Panel("Convergence"), plot_(new ConvergencePlot), quantity_(makeComboBox({}, "Quantity", "flat")),
      against_(makeComboBox({"by iteration", "by inner step", "by time"}, "Horizontal axis", "flat")),
      menu_(new QMenu(this)), logX_(menu_->addAction("Logarithmic &horizontal axis")),
      logY_(menu_->addAction("Logarithmic &vertical axis")),
      guides_(menu_->addAction("&Guides for 1/k and 1/k²"))
{
    quantity_->addItems({"Certified gap", "True gap", "Objective", "Marginal error", "KKT residual"});
    quantity_->setToolTip(plainToolTip(
        "The certified gap needs no known optimum. The true gap is measured against the exact method, which is run in the background."));
    addControl(quantity_);
    addControl(against_);
    addControl(makeMenuButton(menu_, "Convergence options"));
    addBody(plot_);
    for (QAction* option : {logX_, logY_, guides_}) {
        option->setCheckable(true);
        connect(option, &QAction::triggered, this, &ConvergencePanel::apply);
        connect(option, &QAction::triggered, this, &ConvergencePanel::viewChosen);
    }
    connect(against_, &QComboBox::currentIndexChanged, this, &ConvergencePanel::apply);
    connect(quantity_, &QComboBox::currentIndexChanged, this, [this] {
        logY_->setChecked(quantity_->currentIndex() != static_cast<int>(Quantity::Objective));
        apply();
    });
    for (const QComboBox* choice : {quantity_, against_})
        connect(choice, &QComboBox::activated, this, &ConvergencePanel::viewChosen);
    setView({});
}

void ConvergencePanel::offerCertificateOnly()
{
    const auto* items = qobject_cast<QStandardItemModel*>(quantity_->model());
    for (const Quantity absent : {Quantity::TrueGap, Quantity::Kkt})
        items->item(static_cast<int>(absent))->setEnabled(false);
    quantity_->setToolTip({});
}

void ConvergencePanel::setView(const ConvergencePlot::View& view)
{
    quantity_->setCurrentIndex(static_cast<int>(view.quantity));
    against_->setCurrentIndex(static_cast<int>(view.against));
    logX_->setChecked(view.logX);
    logY_->setChecked(view.logY);
    guides_->setChecked(view.guides);
    apply();
}

void ConvergencePanel::apply()
{
    plot_->setView({static_cast<Quantity>(quantity_->currentIndex()),
                    static_cast<ConvergencePlot::Against>(against_->currentIndex()), logX_->isChecked(),
                    logY_->isChecked(), guides_->isChecked()});
    emit viewChanged();
}

} // namespace otlab
