#include "window/figure_form.h"

#include "widgets/forms/number_field.h"
#include "widgets/parts.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QSettings>

namespace otlab {

namespace {

struct Preset {
    const char* title;
    QSizeF millimeters;
    double fontSize;
};

constexpr std::array presets{Preset{"One column", {85, 60}, 8}, Preset{"A column and a half", {120, 80}, 8},
                             Preset{"Two columns", {175, 75}, 8}, Preset{"A page's width", {190.5, 127}, 9},
                             Preset{"A slide", {280, 150}, 16}};

NumberField* makeField(const QString& name, double least, double most, double value)
{
    return new NumberField(name,
                           {.help = name + ".",
                            .allowed = QString("a number from %1 to %2").arg(least).arg(most),
                            .accepts = [=](double x) { return x >= least && x <= most; },
                            .step = 1},
                           value);
}

QWidget* sideBySide(QWidget* first, QWidget* second)
{
    auto* both = new QWidget;
    auto* layout = new QHBoxLayout(both);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(first);
    layout->addWidget(second);
    return both;
}

FigureStyle rememberedStyle()
{
    const QSettings settings;
    FigureStyle style{.millimeters = presets[0].millimeters, .fontSize = presets[0].fontSize, .dpi = 300};
    if (const QSize pixels = settings.value("export/pixels").toSize(); pixels.isValid())
        style = {.millimeters = QSizeF(pixels) * (FigureStyle::millimetersPerInch / FigureStyle().dpi)};
    return {
        settings.value("figure/millimeters", style.millimeters).toSizeF(),
        settings.value("figure/font_size", style.fontSize).toDouble(),
        settings.value("figure/dpi", style.dpi).toInt(),
        static_cast<LegendPlace>(
            std::clamp(settings.value("figure/legend").toInt(), 0, int(LegendPlace::None))),
        static_cast<ColorMap>(std::clamp(settings.value("figure/color_map").toInt(), 0, int(ColorMap::Gray))),
        settings.value("figure/dashes", true).toBool()};
}

} // namespace

FigureForm::FigureForm(bool offersLimits)
    : preset_(makeComboBox({}, "Size")),
      legend_(makeComboBox({"Where it fits", "Above", "To the right", "Inside", "None"}, "Legend")),
      colors_(makeComboBox({"Magma", "Viridis", "Gray"}, "Color map")),
      dashes_(new QCheckBox("Line styles that survive gray print"))
{
    const FigureStyle style = rememberedStyle();
    width_ = makeField("The width in millimeters", 20, 2000, style.millimeters.width());
    height_ = makeField("The height in millimeters", 20, 2000, style.millimeters.height());
    font_ = makeField("The font size in points", 3, 72, style.fontSize);
    dpi_ = makeField("Dots per inch", 30, 2400, style.dpi);
    legend_->setCurrentIndex(static_cast<int>(style.legend));
    colors_->setCurrentIndex(static_cast<int>(style.colorMap));
    dashes_->setChecked(style.dashes);
    for (const Preset& preset : presets)
        preset_->addItem(preset.title);
    preset_->setPlaceholderText("Your own");
    showPreset();
    const std::array names{"The left end", "The right end", "The bottom", "The top"};
    for (std::size_t k = 0; k < limits_.size(); ++k)
        limits_[k] = new NumberField(names[k], {.help = "A limit of the axis.",
                                                .allowed = "a number",
                                                .accepts = [](double /*any*/) { return true; },
                                                .whenEmpty = "auto"});

    QFormLayout* form = makeFormLayout(this);
    addField(form, "Size", preset_);
    addField(form, "Millimeters", sideBySide(width_, height_));
    addField(form, "Font, points", font_);
    addField(form, "Dots per inch", dpi_);
    for (const int axis : {0, 2}) {
        addField(form, axis == 0 ? "Across, from, to" : "Up, from, to",
                 sideBySide(limits_[axis], limits_[axis + 1]));
        form->setRowVisible(form->rowCount() - 1, offersLimits);
    }
    addField(form, "Legend", legend_);
    addField(form, "Color map", colors_);
    form->addRow(dashes_);

    connect(preset_, &QComboBox::activated, this, [this](int item) {
        width_->setValue(presets.at(item).millimeters.width());
        height_->setValue(presets.at(item).millimeters.height());
        font_->setValue(presets.at(item).fontSize);
    });
    for (const NumberField* field : findChildren<NumberField*>())
        connect(field, &QLineEdit::textChanged, this, &FigureForm::changed);
    for (const QComboBox* box : {legend_, colors_})
        connect(box, &QComboBox::currentIndexChanged, this, &FigureForm::changed);
    connect(dashes_, &QCheckBox::toggled, this, &FigureForm::changed);
    connect(this, &FigureForm::changed, this, &FigureForm::showPreset);
}

void FigureForm::showPreset()
{
    const auto* found = std::ranges::find(
        presets, QSizeF(width_->text().toDouble(), height_->text().toDouble()), &Preset::millimeters);
    preset_->setCurrentIndex(found == presets.end() ? -1 : static_cast<int>(found - presets.begin()));
}

FigureStyle FigureForm::figureStyle() const
{
    return {{width_->number(), height_->number()},
            font_->number(),
            qRound(dpi_->number()),
            static_cast<LegendPlace>(legend_->currentIndex()),
            static_cast<ColorMap>(colors_->currentIndex()),
            dashes_->isChecked(),
            {limits_[0]->value(), limits_[1]->value()},
            {limits_[2]->value(), limits_[3]->value()}};
}

void FigureForm::remember() const
{
    const FigureStyle style = figureStyle();
    QSettings settings;
    settings.setValue("figure/millimeters", style.millimeters);
    settings.setValue("figure/font_size", style.fontSize);
    settings.setValue("figure/dpi", style.dpi);
    settings.setValue("figure/legend", static_cast<int>(style.legend));
    settings.setValue("figure/color_map", static_cast<int>(style.colorMap));
    settings.setValue("figure/dashes", style.dashes);
}

} // namespace otlab
