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

constexpr std::array modes{color::Mode::Natural, color::Mode::Palette, color::Mode::Channels};

} // namespace

LookForm::LookForm()
    : form_(makeFormLayout(this)),
      strength_(new SliderField("Strength", "How far the colors move toward the reference's.", 1)),
      smoothness_(new SliderField("Smoothness", "Higher values give gentler gradients and a looser match.",
                                  10, [](double value) { return QString::number(value, 'f', 1); })),
      keepLuminance_(
          makeCheckBox("Keep luminance", "Change the colors, and leave light and dark as they are.")),
      regrain_(makeCheckBox("Regrain", "Keep the photo's fine gradients. It hides JPEG blocks and banding.")),
      borders_(makeCheckBox(
          "Color the flat borders too",
          "Letterbox bars and a scan's ground are otherwise left as they are, and do not count."))
{
    addField(form_, "Strength", strength_);
    addField(form_, "Smoothness", smoothness_);
    auto* boxes = new QHBoxLayout;
    boxes->addWidget(keepLuminance_);
    boxes->addWidget(regrain_);
    form_->addRow(boxes);
    form_->addRow(borders_);
    setLook({});
    for (const SliderField* slider : {strength_, smoothness_})
        connect(slider, &SliderField::changed, this, &LookForm::changed);
    for (const QCheckBox* box : {keepLuminance_, regrain_, borders_})
        connect(box, &QCheckBox::clicked, this, &LookForm::changed);
}

color::Look LookForm::look() const
{
    return {strength_->value(), smoothness_->isHidden() ? 1 : smoothness_->value(),
            keepLuminance_->isChecked(), regrain_->isChecked()};
}

void LookForm::setLook(const color::Look& look)
{
    strength_->setValue(look.strength);
    smoothness_->setValue(look.smoothness);
    keepLuminance_->setChecked(look.keepLuminance);
    regrain_->setChecked(look.regrain);
}

bool LookForm::colorsBorders() const
{
    return borders_->isChecked();
}

void LookForm::setColorsBorders(bool colors)
{
    borders_->setChecked(colors);
}

void LookForm::offer(bool smoothness, bool borders)
{
    form_->setRowVisible(smoothness_, smoothness);
    form_->setRowVisible(borders_, borders);
}

MatchingForm::MatchingForm()
    : form_(makeFormLayout(this)),
      mode_(makeComboBox({"Natural", "Exact palette", "Curves per channel"}, "Match")),
      fidelity_(new SliderField(
          "Fidelity", "Gentle keeps the photo's own character. Faithful comes closer to the reference.", 1,
          [](double /*unused*/) { return "Faithful"; })),
      fidelityRow_(new QWidget), space_(makeComboBox({"RGB", "Lab", "Oklab"}, "Color space")),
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
    mode_->setToolTip(plainToolTip(
        "Natural keeps skies and skin believable. Exact palette forces the reference's colors, in their "
        "proportions. Curves match red, green and blue each by itself."));
    auto* ends = new QHBoxLayout(fidelityRow_);
    ends->setContentsMargins(0, 2, 0, 2);
    ends->addWidget(makeLabel("Gentle", "muted"));
    ends->addWidget(fidelity_, 1);
    space_->setToolTip(
        plainToolTip("Where nearness of colors is measured. Lab and Oklab follow the eye more closely."));
    addField(form_, "Match", mode_);
    form_->addRow(fidelityRow_);
    addField(form_, "Color space", space_);
    addField(form_, "Colors", colors_);
    form_->addRow(unbalanced_);
    addField(form_, "Penalty", penalty_);
    setMatching({});

    const auto announce = [this] {
        showFields();
        emit changed();
    };
    connect(fidelity_, &SliderField::changed, this, &MatchingForm::changed);
    connect(unbalanced_, &QCheckBox::clicked, this, announce);
    for (const QComboBox* box : {mode_, space_})
        connect(box, &QComboBox::currentIndexChanged, this, announce);
    for (const NumberField* field : {colors_, penalty_})
        connect(field, &NumberField::committed, this, announce);
}

void MatchingForm::showFields()
{
    const color::Mode mode = modes[mode_->currentIndex()];
    const bool natural = mode == color::Mode::Natural;
    form_->setRowVisible(fidelityRow_, natural);
    form_->setRowVisible(space_, !natural);
    form_->setRowVisible(colors_, mode == color::Mode::Palette);
    form_->setRowVisible(unbalanced_, !natural);
    form_->setRowVisible(penalty_, !natural && unbalanced_->isChecked());
}

color::Matching MatchingForm::matching() const
{
    const color::Mode mode = modes[mode_->currentIndex()];
    if (mode == color::Mode::Natural)
        return {.fidelity = fidelity_->value()};
    return {mode, static_cast<Index>(colors_->number()), static_cast<color::Space>(space_->currentIndex()),
            unbalanced_->isChecked() ? penalty_->value() : std::nullopt, fidelity_->value()};
}

void MatchingForm::setMatching(const color::Matching& matching)
{
    const QSignalBlocker quiet(this);
    const color::Matching palette{color::Mode::Palette, matching.colors, matching.space};
    mode_->setCurrentIndex(static_cast<int>(std::ranges::find(modes, matching.mode) - modes.begin()));
    fidelity_->setValue(matching.fidelity);
    space_->setCurrentIndex(static_cast<int>(spaceOf(palette)));
    colors_->setValue(double(colorsOf(palette)));
    unbalanced_->setChecked(matching.unbalanced.has_value());
    if (matching.unbalanced)
        penalty_->setValue(matching.unbalanced);
    showFields();
}

SavingForm::SavingForm()
    : quality_(new SliderField("Quality", "Of JPEG and WebP. From 90 up, a JPEG keeps all its color detail.",
                               100,
                               [](double value) { return QString::number(std::max(1, qRound(value))); })),
      metadata_(
          makeCheckBox("Keep metadata",
                       "EXIF, IPTC and XMP: the camera, the date, the place, the author and the keywords.")),
      srgb_(makeCheckBox("Convert to sRGB",
                         "For the web. Otherwise the photo keeps its own profile and gamut."))
{
    QFormLayout* form = makeFormLayout(this);
    addField(form, "Quality", quality_);
    auto* boxes = new QHBoxLayout;
    form->addRow(boxes);
    connect(quality_, &SliderField::changed, this, &SavingForm::changed);
    for (QCheckBox* box : {metadata_, srgb_}) {
        boxes->addWidget(box);
        connect(box, &QCheckBox::clicked, this, &SavingForm::changed);
    }
}

int SavingForm::quality() const
{
    return std::max(1, qRound(quality_->value()));
}

bool SavingForm::strips() const
{
    return !metadata_->isChecked();
}

bool SavingForm::convertsToSrgb() const
{
    return srgb_->isChecked();
}

void SavingForm::setValues(int quality, bool strips, bool convertsToSrgb)
{
    quality_->setValue(quality);
    metadata_->setChecked(!strips);
    srgb_->setChecked(convertsToSrgb);
}

} // namespace otlab
