#include "features/transport/sweep_panel.h"

#include "figures/run_plots.h"
#include "widgets/parts.h"

#include <QComboBox>

namespace otlab {

SweepPanel::SweepPanel(Saver& saver)
    : ScenePanel("Sweep", "Each run of the sweep adds a point here.", saver),
      result_(makeComboBox({}, "Result", "flat")), setting_(makeComboBox({}, "Setting", "flat"))
{
    for (const SweepResult& result : sweepResults())
        result_->addItem(result.title);
    setting_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    addControl(result_, 0);
    addControl(setting_, 1);
    for (const QComboBox* choice : {result_, setting_})
        connect(choice, &QComboBox::activated, this, [this] { redraw(false); });
}

bool SweepPanel::setRuns(std::vector<RunPtr> runs)
{
    runs_ = std::move(runs);
    const QVariant chosen = setting_->currentData();
    setting_->clear();
    for (const QString& setting : sweptSettings(runs_))
        setting_->addItem("by " + setting, setting);
    setting_->setCurrentIndex(std::max(0, setting_->findData(chosen)));
    redraw(true);
    return setting_->count() > 0;
}

void SweepPanel::redraw(bool sameSubject)
{
    plot()->setScene(
        sweepScene(runs_, setting_->currentData().toString(), sweepResults().at(result_->currentIndex())),
        sameSubject);
}

} // namespace otlab
