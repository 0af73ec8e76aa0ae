#pragma once

#include "widgets/plots/figure_style.h"

#include <QWidget>

class QCheckBox;
class QComboBox;

namespace otlab {

class NumberField;

/// A figure's style. All but the limits are remembered from one export to the next.
class FigureForm : public QWidget {
    Q_OBJECT

public:
    explicit FigureForm(bool offersLimits);

    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] FigureStyle figureStyle() const;
    void remember() const;

signals:
    void changed();

private:
    void showPreset();

    QComboBox* preset_;
    NumberField* width_;
    NumberField* height_;
    NumberField* font_;
    NumberField* dpi_;
    QComboBox* legend_;
    QComboBox* colors_;
    QCheckBox* dashes_;
    std::array<NumberField*, 4> limits_{};
};

} // namespace otlab
