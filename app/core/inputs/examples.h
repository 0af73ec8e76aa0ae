#pragma once

#include "core/inputs/inputs.h"
#include "otlab/solve.h"

#include <QJsonObject>

namespace otlab {

/// A generated problem, with a method that suits it.
struct Example {
    [[nodiscard]] Setup setup() const;
    /// From "shapes", each as often as "draws" says, for the other pages.
    [[nodiscard]] std::vector<InputPtr> inputs() const;
    [[nodiscard]] Options options() const;

    QString id;
    QString title;
    QString hint; ///< what to notice
    QJsonObject definition;
};

/// Those of one page: "transport", "barycenter" or "generator".
std::vector<Example> examples(const QString& page = "transport");
/// A transport example. Throws UsageError, naming those that there are.
Example example(const QString& id);

/// From "source" and "target" (shapes for synthetic(), or a "name" and the "rows" of a table), "size", "seed"
/// and the problem's formulation.
Setup syntheticSetup(const QJsonObject& definition, const QString& example = {});

} // namespace otlab
