#pragma once

#include "core/runs/run.h"
#include "window/scene_panel.h"

class QComboBox;

namespace otlab {

/// A result of a sweep's runs against a setting that it varied.
class SweepPanel : public ScenePanel {
public:
    explicit SweepPanel(Saver& saver);

    /// Returns whether there is a sweep among them.
    bool setRuns(std::vector<RunPtr> runs);

private:
    void redraw(bool sameSubject);

    std::vector<RunPtr> runs_;
    QComboBox* result_;
    QComboBox* setting_;
};

} // namespace otlab
