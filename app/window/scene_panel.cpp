#include "window/scene_panel.h"

#include "widgets/parts.h"
#include "widgets/plots/scene_plot.h"
#include "window/plot_export.h"

#include <QMenu>
#include <QToolButton>

namespace otlab {

ScenePanel::ScenePanel(const QString& title, const QString& placeholder, Saver& saver)
    : Panel(title), plot_(new ScenePlot(title))
{
    auto* menu = new QMenu(this);
    export_ = addPlotCommands(menu, plot_, saver);
    plot_->setPlaceholder(placeholder);
    addControl(makeMenuButton(menu, title + " options"));
    addBody(plot_);
}

} // namespace otlab
