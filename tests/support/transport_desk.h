#pragma once

#include "core/runs/run_list.h"
#include "support/desk.h"
#include "support/problems.h"
#include "widgets/plots/convergence_plot.h"
#include "widgets/plots/plan_plot.h"

#include <QComboBox>
#include <QLineEdit>
#include <QSlider>
#include <QTableView>

namespace otlab::testing {

inline QByteArray histogram(unsigned seed, Index bins)
{
    QByteArray text;
    for (const double weight : uniform(seed, bins))
        text += QByteArray::number(weight) + '\n';
    return text;
}

/// The Transport page with two files opened. A method has been chosen, so nothing runs unasked.
struct Transport : Desk {
    Transport() : Desk("transport")
    {
        pick("ipot");
        window().start({files().write("a.csv", histogram(1, 60)), files().write("b.csv", histogram(2, 70))});
    }

    void pick(const char* method) const
    {
        auto& methods = find<QComboBox>("Method");
        methods.setCurrentIndex(methods.findData(method));
    }

    void run(const char* method) const
    {
        pick(method);
        click("Run");
    }

    /// It is paced, and ends only when it is stopped.
    void runSlowly() const
    {
        find<QSlider>("Pace").setValue(3);
        find<QLineEdit>("The tolerance").setText("0");
        run("ipot");
    }

    [[nodiscard]] QStringList statuses() const
    {
        const QAbstractItemModel& runs = *find<QTableView>("Runs").model();
        QStringList all;
        for (int row = 0; row < runs.rowCount(); ++row)
            all << runs.index(row, RunList::State).data().toString();
        return all;
    }

    [[nodiscard]] std::size_t curveLength() const
    {
        const auto& curves = find<ConvergencePlot>().curves();
        return curves.empty() ? 0 : curves.back().records.size();
    }

    [[nodiscard]] std::vector<float> heatmap() const
    {
        const auto& picture = find<PlanPlot>().picture();
        return picture ? picture->cells : std::vector<float>();
    }
};

} // namespace otlab::testing
