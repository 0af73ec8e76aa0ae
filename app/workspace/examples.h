#pragma once

#include "otlab/solve.h"
#include "workspace/inputs.h"

#include <QJsonObject>

namespace otlab {

/// A generated problem, with a method that suits it.
struct Example {
    [[nodiscard]] Setup setup() const;
    [[nodiscard]] Options options() const;

    QString id;
    QString title;
    QJsonObject definition;
};

const std::vector<Example>& examples();
/// Throws UsageError, naming the examples that there are.
const Example& example(const QString& id);

/// From "source" and "target" (shapes for synthetic()), "size", "seed" and the problem's terms.
Setup syntheticSetup(const QJsonObject& definition, const QString& example = {});

} // namespace otlab
