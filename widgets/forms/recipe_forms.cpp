#include "widgets/forms/recipe_forms.h"

#include "color/transfer.h"
#include "widgets/forms/number_field.h"
#include "widgets/forms/slider_field.h"
#include "widgets/parts.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace otlab {

namespace {

QCheckBox* makeCheckBox(const QString& text, const QString& help)
{
    auto* box = new QCheckBox(text);
    box->setObjectName(text);
    box->setToolTip(plainToolTip(help));
    return box;
}

} // namespace

LookForm::LookForm()
    : strength_(new SliderField("Strength", "How far the colors move toward the reference's.", 1)),
      smoothness_(new SliderField("Smoothness", "Higher values give gentler gradients and a looser match.",
                                  10, [](double value) { return QString::number(value, 'f', 1); })),
      keepLuminance_(
          makeCheckBox("Keep luminance", "Change the colors, and leave light and dark as they are.")),
      regrain_(makeCheckBox("Regrain", "Keep the photo's fine gradients. It hides JPEG blocks and banding."))
{
    QFormLayout* form = makeFormLayout(this);
    addField(form, "Strength", strength_);
    addField(form, "Smoothness", smoothness_);
    auto* boxes = new QHBoxLayout;
    boxes->addWidget(keepLuminance_);
    boxes->addWidget(regrain_);
    form->addRow(boxes);
    setLook({});
    for (const SliderField* slider : {strength_, smoothness_})
        connect(slider, &SliderField::changed, this, &LookForm::changed);
    for (const QCheckBox* box : {keepLuminance_, regrain_})
        connect(box, &QCheckBox::clicked, this, &LookForm::changed);
}

color::Look LookForm::look() const
{
    return {strength_->value(), smoothness_->value(), keepLuminance_->isChecked(), regrain_->isChecked()};
}

void LookForm::setLook(const color::Look& look)
{
    strength_->setValue(look.strength);
    smoothness_->setValue(look.smoothness);
    keepLuminance_->setChecked(look.keepLuminance);
    regrain_->setChecked(look.regrain);
}

MatchingForm::MatchingForm()
    : form_(makeFormLayout(this)), mode_(makeComboBox({"Whole palette", "Each channel"}, "Match")),
      space_(makeComboBox({"RGB", "Lab", "Oklab"}, "Color space")),
      colors_(new NumberField("The number of colors",
                              NumberField::wholeNumber("How many colors stand for each photo.", 1, 16384))),
      unbalanced_(makeCheckBox(
          "Let proportions differ",
          "Unbalanced transport: a reference's large sky then does not flood a photo with little sky.")),
      penalty_(new NumberField(
          "The penalty",
          {.help = "The smaller it is, the more freely each color takes the nearest of the reference's.",
           .allowed = "a number from 1e-4 to 1e6",
           .accepts = [](double value) { return value >= 1e-4 && value <= 1e6; }},
          0.1))
{
    mode_->setToolTip(
        plainToolTip("Matching each channel by itself is simpler, and cannot turn one hue into another."));
    space_->setToolTip(
        plainToolTip("Where nearness of colors is measured. Lab and Oklab follow the eye more closely."));
    addField(form_, "Match", mode_);
    addField(form_, "Color space", space_);
    addField(form_, "Colors", colors_);
    form_->addRow(unbalanced_);
    addField(form_, "Penalty", penalty_);
    setMatching({});

    const auto announce = [this] {
        showFields();
        emit changed();
    };
    connect(unbalanced_, &QCheckBox::clicked, this, announce);
    for (const QComboBox* box : {mode_, space_})
        connect(box, &QComboBox::currentIndexChanged, this, announce);
    for (const NumberField* field : {colors_, penalty_})
        connect(field, &NumberField::committed, this, announce);
}

void MatchingForm::showFields()
{
    form_->setRowVisible(colors_, mode_->currentIndex() == 0);
    form_->setRowVisible(penalty_, unbalanced_->isChecked());
}

color::Matching MatchingForm::matching() const
{
    return {static_cast<color::Mode>(mode_->currentIndex()), static_cast<Index>(colors_->number()),
            static_cast<color::Space>(space_->currentIndex()),
            unbalanced_->isChecked() ? penalty_->value() : std::nullopt};
}

void MatchingForm::setMatching(const color::Matching& matching)
{
    const QSignalBlocker quiet(this);
    mode_->setCurrentIndex(static_cast<int>(matching.mode));
    space_->setCurrentIndex(static_cast<int>(matching.space));
    colors_->setValue(double(matching.colors));
    unbalanced_->setChecked(matching.unbalanced.has_value());
    if (matching.unbalanced)
        penalty_->setValue(matching.unbalanced);
    showFields();
}

} // namespace otlab
