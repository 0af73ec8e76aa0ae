#pragma once

#include "widgets/panel.h"
#include "widgets/plots/convergence_plot.h"

class QComboBox;
class QMenu;

namespace otlab {

/// A convergence plot with the controls that choose what it shows.
class ConvergencePanel : public Panel {
    Q_OBJECT

public:
    ConvergencePanel();

    [[nodiscard]] ConvergencePlot* plot() const { return plot_; }
    /// It has the axes' options; more may be added.
    [[nodiscard]] QMenu* menu() const { return menu_; }
    /// Takes the true gap and the KKT residual out of the choice, as for a barycenter.
    void offerCertificateOnly();
    void setView(const ConvergencePlot::View& view);

signals:
    void viewChanged();
    /// By the user's doing, as opposed to setView().
    void viewChosen();

private:
    void apply();

    ConvergencePlot* plot_;
    QComboBox* quantity_;
    QComboBox* against_;
    QMenu* menu_;
    QAction* logX_;
    QAction* logY_;
    QAction* guides_;
};

} // namespace otlab
