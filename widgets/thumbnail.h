#pragma once

#include "otlab/problem.h"

#include <QWidget>
#include <span>

namespace otlab {

/// A small picture with rounded corners.
class Thumbnail : public QWidget {
public:
    void setPicture(const QImage& picture);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QImage picture_;
};

/// A measure at a glance: a curve, a scatter or an image.
QImage sketchOf(const Measure& measure, const QColor& color, QSize size);

/// Masses on a grid in the heat colors, from 0 to `largest`, or to their own largest.
QImage heatImage(std::span<const double> masses, Index rows, Index cols, double largest = 0);

} // namespace otlab
