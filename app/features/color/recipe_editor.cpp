#include "features/color/recipe_editor.h"

#include "widgets/forms/method_form.h"
#include "widgets/forms/recipe_forms.h"
#include "widgets/forms/stop_form.h"
#include "widgets/parts.h"
#include "widgets/sidebar.h"

namespace otlab {

RecipeEditor::RecipeEditor()
    : matching_(new MatchingForm), look_(new LookForm), saving_(new SavingForm), method_(new MethodForm),
      stop_(new StopForm)
{
    stop_->setOffersKkt(false);
    connect(matching_, &MatchingForm::changed, this, &RecipeEditor::showForms);
    connect(matching_, &MatchingForm::changed, this, &RecipeEditor::changed);
    connect(look_, &LookForm::changed, this, &RecipeEditor::changed);
    connect(saving_, &SavingForm::changed, this, &RecipeEditor::changed);
    connect(method_, &MethodForm::changed, this, &RecipeEditor::changed);
    connect(stop_, &StopForm::changed, this, &RecipeEditor::changed);
}

void RecipeEditor::addTo(Sidebar& sidebar, QWidget* runControls)
{
    sidebar.addHeading("Look");
    sidebar.add(matching_);
    sidebar.add(look_);
    sidebar.addHeading("Saving");
    sidebar.add(saving_);
    methodFold_ = sidebar.addFold("Method", stackIn(new QWidget, {method_, stop_, runControls}, 6));
    setRecipe({});
}

Recipe RecipeEditor::recipe() const
{
    Recipe recipe{.matching = matching_->matching(),
                  .look = look_->look(),
                  .colorsBorders = look_->colorsBorders(),
                  .delivery = {saving_->quality(), saving_->strips(), saving_->convertsToSrgb()}};
    if (recipe.matching.mode != color::Mode::Natural)
        recipe.options = method_->options(stop_->rules());
    validate(recipe);
    return recipe;
}

void RecipeEditor::setRecipe(const Recipe& recipe)
{
    const QSignalBlocker quiet(this);
    matching_->setMatching(recipe.matching);
    look_->setLook(recipe.look);
    look_->setColorsBorders(recipe.colorsBorders);
    saving_->setValues(recipe.delivery.quality, recipe.delivery.strip, recipe.delivery.srgb);
    showForms();
    method_->setOptions(recipe.options);
    stop_->setRules(recipe.options.stop);
}

void RecipeEditor::setSituation(bool matches, bool hasBorders)
{
    matches_ = matches;
    hasBorders_ = hasBorders;
    showForms();
}

void RecipeEditor::showForms()
{
    try {
        const color::Matching matching = matching_->matching();
        const bool solvesOnce = matches_ && matching.mode != color::Mode::Natural;
        method_->offer(matching.unbalanced ? Kind::Unbalanced : Kind::Plain);
        matching_->setVisible(matches_);
        methodFold_->setVisible(solvesOnce);
        look_->offer(matching.mode != color::Mode::Natural, hasBorders_);
    } catch (const UsageError&) { // NOLINT(bugprone-empty-catch): recipe() reports it
    }
}

} // namespace otlab
