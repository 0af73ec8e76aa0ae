#pragma once

#include "picture/convergence_view.h"
#include "widgets/plots/plot.h"

class QCPGraph;

namespace otlab {

struct Curve {
    QString name;
    int color = 0;
    std::vector<Record> records;
    std::optional<double> optimum;
    bool current = false;  ///< the one that is replayed
    bool selected = false; ///< among many, the others fade
    std::vector<Curve>
        draws; ///< repeats on other data: the line is the mean of all, within a band of their range
};

/// How runs approach their optimum, a curve each.
class ConvergencePlot : public Plot {
    Q_OBJECT

public:
    using View = ConvergenceView;
    using Quantity = View::Quantity;
    using Against = View::Against;

    ConvergencePlot();

    void setCurves(std::vector<Curve> curves);
    [[nodiscard]] const std::vector<Curve>& curves() const { return curves_; }
    void setView(const View& view);
    [[nodiscard]] const View& view() const { return view_; }
    /// Marks the current curve near this iteration, or nowhere.
    void setMarker(std::optional<Index> iteration);

    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] PlotData plotData() const override;
    /// What the crosshair reads at a place along the horizontal axis: each curve that reaches it, from the
    /// highest value down.
    [[nodiscard]] std::vector<std::pair<const Curve*, double>> readingsAt(double x) const;

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] std::unique_ptr<Plot> withSameContents() const override;
    void point(const Pointer& pointer) override;

private:
    [[nodiscard]] double xOf(const Record& record) const;
    /// NaN where there is nothing to plot.
    [[nodiscard]] double yOf(const Curve& curve, const Record& record) const;
    struct Spread {
        double mean;
        double low;
        double high;
    };
    /// Over the curve and its draws, each at its last record up to this one.
    [[nodiscard]] Spread spreadAt(const Curve& curve, const Record& record) const;
    void paintBands(QCPPainter& painter) const;
    [[nodiscard]] const Curve* currentCurve() const;
    [[nodiscard]] bool isFaded(const Curve& curve) const;
    void paintCrosshair(QCPPainter& painter) const;
    QCPGraph* addLine(const Curve& curve, bool bound);
    void addGuides(const Theme& theme);
    void fitAxes();
    void paintMarks(QCPPainter& painter) const;

    std::vector<Curve> curves_;
    View view_;
    std::optional<Index> marker_;
    Pointer pointer_;
};

} // namespace otlab
