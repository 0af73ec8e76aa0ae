#pragma once

#include "widgets/plots/plot.h"

namespace otlab {

/// Measures as they are to be drawn: curves, points in a plane, or images in a row.
struct Scene {
    struct Series {
        QString name; ///< empty keeps it out of the legend
        QColor color;
        std::vector<double> x;
        std::vector<double> y;
        bool faded = false;
    };
    struct Link {
        QPolygonF path;
        double weight; ///< from 0 to 1
    };
    /// A name beside a point, or a small image on it. One that would cover another is left out.
    struct Mark {
        QPointF at;
        QString name;
        QImage image;
    };
    struct Picture {
        QString name;
        QImage image;
        std::vector<double> masses; ///< of its pixels; none for a photo
    };

    std::vector<Series> curves;
    std::vector<Series> points;
    std::vector<Link> links;
    std::vector<Mark> marks;
    std::vector<Picture> pictures;
    QString xLabel;
    QString yLabel;
    bool logX = false;
    bool logY = false;
    bool filled = true;   ///< under the curves
    bool evenAxes = true; ///< a unit is as long across as it is up, among points
    double xUnit = 1;     ///< or this many times as long, as a degree of longitude is
    QRectF frame; ///< what is in view of points, or of the height of curves; everything if it is empty
};

class ScenePlot : public Plot {
    Q_OBJECT

public:
    explicit ScenePlot(const QString& name);

    /// Zoom is kept, unless it is a scene of something else.
    void setScene(Scene scene, bool sameSubject = true);
    [[nodiscard]] const Scene& scene() const { return scene_; }
    /// Ways that are lit up over the scene, with a ring where the first begins.
    void setHighlight(std::vector<Scene::Link> links);
    /// What an animation of it shows, for times from 0 to 1.
    void setFilm(std::function<Scene(double)> film) { film_ = std::move(film); }

    [[nodiscard]] bool isEmpty() const override;
    [[nodiscard]] PlotData plotData() const override;
    [[nodiscard]] int frameCount() const override { return film_ ? 41 : 0; }
    void showFrame(int frame) override;
    /// Where its pictures are, on the axes.
    [[nodiscard]] std::vector<QRectF> picturePlaces() const;

protected:
    void populate(const Theme& theme) override;
    [[nodiscard]] std::unique_ptr<Plot> withSameContents() const override;

private:
    void addCurve(const Scene::Series& series);
    void fitCurves();
    void paintHighlight(QCPPainter& painter) const;
    [[nodiscard]] QRectF bounds() const;
    /// Returns whether it moved the axes.
    bool fitEvenly();
    void paintPoints(QCPPainter& painter) const;
    void paintMarks(QCPPainter& painter) const;
    void paintPictures(QCPPainter& painter) const;

    Scene scene_;
    std::vector<Scene::Link> highlight_;
    std::function<Scene(double)> film_;
};

} // namespace otlab
