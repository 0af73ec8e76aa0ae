#include "features/transport/sweep_dialog.h"

#include "core/runs/sweep.h"
#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/theme.h"
#include "window/dialogs.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>

namespace otlab {

namespace {

QString around(double value)
{
    QStringList values;
    for (const double factor : {10.0, 3.0, 1.0, 0.3, 0.1})
        values << toQt(rounded(value * factor));
    return values.join(", ");
}

QString suggestionFor(const ParameterInfo& parameter, const Parameters& values)
{
    const auto found = values.find(parameter.name);
    if (parameter.type == ParameterInfo::Type::Choice) {
        QStringList choices;
        for (const std::string& choice : parameter.choices)
            choices << toQt(choice);
        return choices.join(", ");
    }
    if (parameter.type == ParameterInfo::Type::Integer)
        return "1, 2, 5, 20";
    if (std::isfinite(parameter.maximum))
        return "0.1, 0.5, 0.9, 0.99";
    if (parameter.minimum > 0)
        return QString("%1, %2, %3")
            .arg(parameter.minimum + 0.1)
            .arg(parameter.minimum + 1.1)
            .arg(parameter.minimum + 2.1);
    return around(found != values.end() ? std::get<double>(found->second) : 0.1);
}

} // namespace

std::vector<RunPtr> askForSweep(QWidget* parent, const ReadyProblemPtr& problem, const Options& options)
{
    const MethodInfo& info = method(options.method);
    const Problem& formulation = problem->setup.formulation;
    QList<std::pair<QString, QString>> settings;
    for (const ParameterInfo& parameter : info.parameters)
        settings.emplace_back(toQt(parameter.name), suggestionFor(parameter, options.parameters));
    for (const Kind kind : info.kinds) {
        const KindInfo& other = describe(kind);
        if (other.parameters.empty() || (formulation.kind != kind && formulation.kind != Kind::Plain))
            continue;
        const QString term = toQt(other.jointName.empty() ? other.parameters[0].name : other.jointName);
        settings.emplace_back(
            formulation.kind == kind ? term : QString("%1 (makes the problem %2)").arg(term, toQt(other.id)),
            suggestionFor(other.parameters[0], formulation.kind == kind
                                                   ? formulation.settings()
                                                   : Parameters{{other.parameters[0].name, 1.0}}));
    }
    if (info.id != methods().front().id) // which ends by itself
        settings.emplace_back("tol", "1e-2, 1e-3, 1e-4, 1e-5");

    Dialog dialog(parent, "Sweep " + toQt(info.title), "Run the sweep");
    dialog.add(makeLabel("One run is queued for each value, or for each pair of values.", "muted"));
    QFormLayout* form = makeFormLayout();
    std::vector<std::pair<QComboBox*, QLineEdit*>> rows;
    for (const bool first : {true, false}) {
        QComboBox* name = makeComboBox(first ? QStringList() : QStringList{"nothing else"},
                                       first ? "Setting" : "Second setting");
        auto* values = new QLineEdit;
        for (const auto& [setting, suggestion] : settings)
            name->addItem(setting, suggestion);
        const auto suggest = [=] {
            values->setText(name->currentData().toString());
            values->setEnabled(name->currentData().isValid());
        };
        suggest();
        QObject::connect(name, &QComboBox::currentIndexChanged, values, suggest);
        addField(form, first ? "Vary" : "And", name);
        addField(form, "Over", values);
        rows.emplace_back(name, values);
    }
    dialog.add(form);

    std::vector<RunPtr> runs;
    dialog.ask([&] {
        std::vector<Variation> variations;
        for (const auto& [name, values] : rows) {
            if (values->isEnabled())
                variations.push_back(
                    Variation::parse(name->currentText().section(' ', 0, 0) + "=" + values->text()));
        }
        runs = plannedRuns(problem, options, variations);
    });
    return runs;
}

} // namespace otlab
