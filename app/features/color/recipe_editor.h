#pragma once

#include "features/color/model/grading.h"

#include <QObject>

namespace otlab {

class LookForm;
class MatchingForm;
class MethodForm;
class SavingForm;
class Sidebar;
class StopForm;

/// The Color page's settings. It shows only those that mean something for the mode and the photos.
class RecipeEditor : public QObject {
    Q_OBJECT

public:
    RecipeEditor();

    /// The sidebar comes to own the forms. The controls go with the method.
    void addTo(Sidebar& sidebar, QWidget* runControls);
    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] Recipe recipe() const;
    void setRecipe(const Recipe& recipe);
    /// A saved look needs no matching.
    void setSituation(bool matches, bool hasBorders);

signals:
    void changed();

private:
    void showForms();

    MatchingForm* matching_;
    LookForm* look_;
    SavingForm* saving_;
    MethodForm* method_;
    StopForm* stop_;
    QWidget* methodFold_ = nullptr;
    bool matches_ = true;
    bool hasBorders_ = false;
};

} // namespace otlab
