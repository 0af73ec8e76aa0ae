#include "widgets/forms/slider_field.h"

#include "widgets/parts.h"

#include <QHBoxLayout>
#include <QSlider>

namespace otlab {

QString SliderField::asPercent(double value)
{
    return QString::number(qRound(100 * value)) + "%";
}

SliderField::SliderField(const QString& name, const QString& help, double most, Format format)
    : slider_(new QSlider(Qt::Horizontal)), label_(makeLabel({}, "muted")), most_(most),
      format_(std::move(format))
{
    setToolTip(plainToolTip(help));
    setName(name);
    slider_->setRange(0, 100);
    label_->setMinimumWidth(fontMetrics().horizontalAdvance("100%") + 2);
    label_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(slider_, 1);
    layout->addWidget(label_);
    connect(slider_, &QSlider::valueChanged, this, [this](int step) {
        value_ = most_ * step / 100;
        relabel();
        emit changed();
    });
}

void SliderField::setValue(double value)
{
    const QSignalBlocker quiet(slider_);
    value_ = value;
    slider_->setValue(qRound(100 * value / most_));
    relabel();
}

void SliderField::setName(const QString& name)
{
    slider_->setObjectName(name);
    slider_->setAccessibleName(name);
}

void SliderField::relabel()
{
    label_->setText(format_(value_));
}

} // namespace otlab
