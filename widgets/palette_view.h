#pragma once

#include "color/space.h"
#include "otlab/problem.h"

#include <QWidget>

namespace otlab {

/// Palettes as strips from dark to light, in which each color is as wide as its share.
class PaletteView : public QWidget {
public:
    PaletteView();

    /// Each side is one palette of three-channel points, or three histograms of one channel each.
    void setPalettes(const std::vector<const Measure*>& photo, const std::vector<const Measure*>& reference,
                     color::Space space);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    std::array<QImage, 2> strips_;
};

} // namespace otlab
