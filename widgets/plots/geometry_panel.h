#pragma once

#include "picture/motion.h"
#include "widgets/panel.h"

#include <QVariantAnimation>

class QMenu;

namespace otlab {

class ScenePlot;
class SliderField;

/// The data, and a slider and a play button that move its mass from source to target.
class GeometryPanel : public Panel {
    Q_OBJECT

public:
    GeometryPanel();

    void setMotion(std::shared_ptr<const Motion> motion);
    [[nodiscard]] ScenePlot* plot() const { return plot_; }
    [[nodiscard]] QMenu* menu() const { return menu_; }

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void redraw(bool sameSubject);

    std::shared_ptr<const Motion> motion_;
    ScenePlot* plot_;
    SliderField* time_;
    QAction* play_;
    QMenu* menu_;
    QVariantAnimation animation_;
};

} // namespace otlab
