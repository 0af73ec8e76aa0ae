#pragma once

#include <QWidget>
#include <functional>

class QLabel;
class QSlider;

namespace otlab {

/// A slider with its value beside it.
class SliderField : public QWidget {
    Q_OBJECT

public:
    using Format = std::function<QString(double)>;
    static QString asPercent(double value);

    /// From 0 to `most`, in a hundred steps.
    SliderField(const QString& name, const QString& help, double most, Format format = asPercent);

    [[nodiscard]] double value() const { return value_; }
    /// It keeps a value between its steps as it is.
    void setValue(double value);
    void setName(const QString& name);
    /// Shows the value again, for a format that depends on something else.
    void relabel();
    [[nodiscard]] QSize sizeHint() const override { return QWidget::sizeHint().expandedTo({190, 0}); }

signals:
    void changed();

private:
    QSlider* slider_;
    QLabel* label_;
    double most_;
    double value_ = 0;
    Format format_;
};

} // namespace otlab
