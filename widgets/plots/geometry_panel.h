#pragma once

#include "picture/motion.h"
#include "widgets/panel.h"
#include "widgets/plots/measure_edit.h"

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
    /// Lights up one source's routes, or with -1 none.
    void setHighlight(Index source);
    /// Whether the mouse may paint a histogram, and drag, add and remove points.
    void setEditable(bool editable);
    [[nodiscard]] ScenePlot* plot() const { return plot_; }
    [[nodiscard]] QMenu* menu() const { return menu_; }

signals:
    /// -1 for none.
    void hovered(otlab::Index source);
    /// `begins` is true for the first of a drag's changes.
    void edited(bool isSource, const otlab::Measure& measure, bool begins);

protected:
    void hideEvent(QHideEvent* event) override;

private:
    void redraw(bool sameSubject);
    void turn();
    void showHelp();
    bool point(const Pointer& pointer);
    [[nodiscard]] Index sourceUnder(const Pointer& pointer) const;

    std::shared_ptr<const Motion> motion_;
    std::shared_ptr<const Motion> seen_; ///< the same, as it is turned
    QPointF angles_;
    QPointF lastPixel_;
    Index highlight_ = -1;
    bool editable_ = false;
    std::optional<MeasureEdit> edit_;
    QLabel* help_;
    ScenePlot* plot_;
    SliderField* time_;
    QAction* play_;
    QMenu* menu_;
    QVariantAnimation animation_;
};

} // namespace otlab
