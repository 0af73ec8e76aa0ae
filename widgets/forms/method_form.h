#pragma once

#include "otlab/solve.h"

#include <QWidget>

class QComboBox;
class QLabel;

namespace otlab {

class Notice;
class ParameterFields;

/// A method and its parameters, generated from a catalog.
class MethodForm : public QWidget {
    Q_OBJECT

public:
    explicit MethodForm(const QString& name = "Method");

    /// Keeps the chosen method if it is among them.
    /// `objective` names what they minimize, in resources/updates.json.
    void offer(std::vector<MethodInfo> methods, const QString& objective = "plain");
    /// The transport methods that solve this kind of problem. If the chosen one does not, it says which takes
    /// its place, until a kind comes that it solves.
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
    QString objective_;
    std::string shown_;
    std::string wanted_; ///< what was last chosen, which may not be on offer
    std::map<std::string, Parameters> remembered_;
    QComboBox* choice_;
    Notice* substitute_;
    QLabel* description_;
    QLabel* update_;
    ParameterFields* fields_;
};

/// The step of the method with this id, or the objective of this name, as rich text; or nothing.
QString typesetFormula(const QString& name);

} // namespace otlab
