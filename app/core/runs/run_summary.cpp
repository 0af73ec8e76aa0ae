#include "core/runs/run_summary.h"

#include "core/runs/answer.h"
#include "core/storage/json.h"
#include "io/csv_writer.h"
#include "io/files.h"

namespace otlab {

namespace {

QStringList columnsFor(const std::vector<RunPtr>& runs)
{
    QStringList varied;
    QStringList found;
    for (const RunPtr& run : runs) {
        for (const auto& entry : run->varied)
            varied << entry.first;
        if (run->optimum)
            found << "true_gap";
        for (const auto& entry : run->findings.figures)
            found << entry.first;
    }
    QStringList columns = varied + QStringList{"run",
                                               "name",
                                               "method",
                                               "status",
                                               "objective",
                                               "lower_bound",
                                               "gap",
                                               "marginal_error",
                                               "kkt",
                                               "iterations",
                                               "inner_iterations",
                                               "nonzeros",
                                               "seconds",
                                               "rows",
                                               "cols",
                                               "scale",
                                               "reason"} +
                          found + QStringList{"distance", "transport_cost", "moved"};
    columns.removeDuplicates();
    return columns;
}

void writeValue(io::CsvWriter& csv, const QJsonValue& value)
{
    if (value.isDouble())
        csv.cell(value.toDouble());
    else
        csv.cell(value.toString().toStdString());
}

} // namespace

QJsonObject fieldsOf(const Run& run)
{
    QJsonObject fields{{"method", io::text(run.options.method)}};
    if (run.result)
        fields = json::of(static_cast<const Summary&>(*run.result));
    else if (const auto record = run.latest())
        fields = json::of(Summary{.method = run.options.method, .last = *record});
    if (run.result && !run.plan.empty())
        json::extend(fields, answerFields(*run.problem, *run.result));
    fields["status"] = run.status();
    fields["reason"] = run.result ? io::text(run.result->reason) : run.error;
    fields["name"] = run.name;
    fields["rows"] = qint64{run.problem->problem().source.size()};
    fields["cols"] = qint64{run.problem->problem().target.size()};
    if (const auto record = run.latest(); record && run.optimum)
        fields["true_gap"] = trueGap(record->objective, *run.optimum);
    for (const auto& [name, value] : run.findings.figures)
        fields[name] = value;
    for (const auto& [name, value] : run.varied)
        fields[name] = value;
    return fields;
}

void writeSummary(const QString& path, const std::vector<RunPtr>& runs)
{
    const QStringList columns = columnsFor(runs);
    io::writeFile(path, [&](QIODevice& file) {
        io::CsvWriter csv(file);
        for (const QString& column : columns)
            csv.cell(column.toStdString());
        csv.endRow();
        for (const RunPtr& run : runs) {
            QJsonObject fields = fieldsOf(*run);
            fields["run"] = run->number;
            if (run->result && !run->plan.empty())
                fields["nonzeros"] = qint64{run->plan.nonzeros()};
            for (const QString& column : columns)
                writeValue(csv, fields.value(column));
            csv.endRow();
        }
    });
}

} // namespace otlab
