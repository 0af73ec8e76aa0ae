#pragma once

#include "widgets/plots/plot.h"

namespace otlab {

/// One plot or several, set in print. Several stand in a grid, and are lettered.
struct Figure {
    /// Throws UsageError if the text would leave no room for the data, or the image would be too large.
    void validate() const;

    /// At the style's own resolution, which the image also records.
    [[nodiscard]] QImage image() const;
    /// `format` is "pdf" or "svg". The text stays text.
    [[nodiscard]] QByteArray drawing(const QString& format) const;

    /// The longest of its panels' animations, or 0.
    [[nodiscard]] int frameCount() const;
    /// At a screen's resolution.
    [[nodiscard]] QImage frame(int number) const;

    std::vector<Plot*> panels; ///< they must not be on the screen
    FigureStyle style;
    bool captioned = false; ///< a single panel has its caption too
};

} // namespace otlab
