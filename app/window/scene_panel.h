#pragma once

#include "widgets/panel.h"

class QAction;

namespace otlab {

class Saver;
class ScenePlot;

/// A scene in a panel, with the menu that copies and exports it.
class ScenePanel : public Panel {
public:
    ScenePanel(const QString& title, const QString& placeholder, Saver& saver);

    [[nodiscard]] ScenePlot* plot() const { return plot_; }
    [[nodiscard]] QAction* exportCommand() const { return export_; }

private:
    ScenePlot* plot_;
    QAction* export_;
};

} // namespace otlab
