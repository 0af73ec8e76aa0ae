#pragma once

#include "otlab/solve.h"

#include <QWidget>

class QComboBox;
class QLabel;

namespace otlab {

class ParameterFields;

/// A method and its parameters, generated from a catalog.
class MethodForm : public QWidget {
    Q_OBJECT

public:
    explicit MethodForm(const QString& name = "Method");

    /// Keeps the chosen method if it is among them.
    void offer(std::vector<MethodInfo> methods);
    /// The transport methods that solve this kind of problem.
    void offer(Kind kind);

    [[nodiscard]] const MethodInfo& method() const;
    /// The method and its parameters. Throws UsageError for a field that is not allowed.
    [[nodiscard]] Options options(const StopRules& stop = {}) const;
    void setOptions(const Options& options);

    void setSliders(bool shown);

signals:
    void changed();

private:
    void choose(const std::string& id);
    void rebuild();
    void remember();

    std::vector<MethodInfo> methods_;
    std::optional<Kind> kind_;
    std::string shown_;
    std::map<std::string, Parameters> remembered_;
    QComboBox* choice_;
    QLabel* description_;
    QLabel* update_;
    ParameterFields* fields_;
};

/// A method's step as rich text, or nothing.
QString typesetUpdate(const MethodInfo& method);

} // namespace otlab
