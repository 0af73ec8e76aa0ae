#pragma once

#include "picture/convergence_view.h"
#include "widgets/plots/plot.h"

namespace otlab {

struct Curve {
    QString name;
    int color = 0;
    std::vector<Record> records;
    std::optional<double> optimum;
    bool current = false; ///< drawn on top, and the one that can be replayed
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

    [[nodiscard]] PlotData plotData() const override;

signals:
    /// The user is dragging along the current curve.
    void scrubbed(otlab::Index iteration);

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] bool isEmpty() const override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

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
    [[nodiscard]] bool touchesCurrentCurve(QPointF position) const;
    void addLine(const Curve& curve, bool bound, bool named);
    void addGuides(const Theme& theme);
    void fitAxes();
    void paintMarks(QCPPainter& painter) const;

    std::vector<Curve> curves_;
    View view_;
    std::optional<Index> marker_;
    bool scrubbing_ = false;
};

} // namespace otlab
