#include "features/studies/model/study_table.h"

#include "core/runs/run_list.h"
#include "core/runs/run_summary.h"
#include "io/files.h"
#include "picture/style.h"

#include <QFont>
#include <cmath>
#include <numeric>

namespace otlab {

namespace {

enum class Format : std::uint8_t { Text, Number, Count, Seconds, Percent };

struct Heading {
    QString title;
    Format format = Format::Text;
    QString help;
};

constexpr QLatin1StringView paperPrefix("paper_");

Heading headingOf(const QString& field)
{
    using enum Format;
    static const QHash<QString, Heading> headings{
        {"name", {"Run"}},
        {"status", {"Status"}},
        {"kkt", {"KKT", Number, "The KKT residual at the end."}},
        {"gap",
         {"Gap", Number,
          "The certified gap. It is relative to the objective, so a poor plan can have a larger true gap."}},
        {"true_gap", {"True gap", Number, "The objective's distance from the optimum, relative to it."}},
        {"objective", {"Loss", Number, "The transport cost of the last batch."}},
        {"iterations", {"Outer", Count, "Outer iterations."}},
        {"inner_iterations", {"Inner", Count, "Sinkhorn or Newton steps in all."}},
        {"seconds", {"Time", Seconds, "The solver's own time."}},
        {"support", {"Support", Count, "How many entries hold 99.9% of the mass."}},
        {"nonzeros", {"Nonzeros", Count, "The plan's entries that are not 0."}},
        {"level_error",
         {"Levels off", Number,
          "A pixel's mean distance from where the exact plan takes it, in levels of 255."}},
        {"spread", {"Spread kept", Percent, "The samples' spread over the data's."}},
        {"infeasibility", {"Infeasibility", Number, "How far the last iterate misses its marginals."}},
        {"bregman_test", {"Bregman test", Number, "The divergence of the rounded plan from the iterate."}},
        {"log_ratio_test",
         {"Log-ratio test", Number, "Gamma times the norm of the logarithm of their ratio."}}};
    if (!field.startsWith(paperPrefix))
        return headings.value(field, {field, Number});
    const Heading ours = headingOf(field.mid(paperPrefix.size()));
    return {"paper's", ours.format,
            ours.title + " as printed in the paper, for its own random data and machine."};
}

QString textOf(const QJsonValue& value, Format format)
{
    if (!value.isDouble())
        return value.toString();
    const double number = value.toDouble();
    return io::text(format == Format::Count ? withCommas(static_cast<Index>(std::clamp(number, 0.0, 9e18)))
                    : format == Format::Seconds ? duration(number)
                    : format == Format::Percent ? rounded(100 * number) + "%"
                                                : rounded(number));
}

int alignmentOf(const QString& field)
{
    return static_cast<int>(Qt::AlignVCenter |
                            (headingOf(field).format == Format::Text ? Qt::AlignLeft : Qt::AlignRight));
}

/// It had no tolerance to reach, so its limit is no warning.
bool endedAsPlanned(const Run& run)
{
    const StopRules& rules = run.options.stop;
    return run.result && run.result->status == Status::Limit && rules.tolerance == 0 && !rules.kkt;
}

QVariant fontOf(const QString& field)
{
    QFont italic;
    italic.setItalic(true);
    return field.startsWith(paperPrefix) ? QVariant(italic) : QVariant();
}

} // namespace

void StudyTable::reset(const Study& study, std::vector<RunPtr> runs)
{
    beginResetModel();
    runs_ = std::move(runs);
    perDraw_ = static_cast<int>(std::ranges::count_if(runs_, isFirstDraw));
    rows_.clear();
    for (const RunPtr& run : runs_)
        rows_.push_back(fieldsOf(*run));
    fields_ = QStringList{"name", "status"};
    for (const QString& field : study.columns) {
        fields_ << field;
        if (std::ranges::any_of(rows_,
                                [&](const QJsonObject& row) { return row.contains(paperPrefix + field); }))
            fields_ << paperPrefix + field;
    }
    endResetModel();
}

void StudyTable::touch(const RunPtr& run)
{
    const auto row = static_cast<int>(std::ranges::find(runs_, run) - runs_.begin());
    if (row == std::ssize(runs_) || perDraw_ == 0)
        return;
    rows_[row] = fieldsOf(*run);
    emit dataChanged(index(row % perDraw_, 0), index(row % perDraw_, columnCount() - 1));
}

QString StudyTable::cellText(int row, const QString& field) const
{
    const Format format = headingOf(field).format;
    std::vector<double> values;
    QStringList texts;
    for (std::size_t k = row; k < runs_.size(); k += perDraw_) {
        if (!runs_[k]->result)
            continue;
        texts << rows_[k][field].toString();
        if (rows_[k][field].isDouble())
            values.push_back(rows_[k][field].toDouble());
    }
    texts.removeDuplicates();
    if (values.size() < 2 || field.startsWith(paperPrefix))
        return texts.size() > 1 ? texts.join(", ") : textOf(rows_[row][field], format);
    const double mean = std::reduce(values.begin(), values.end()) / double(values.size());
    double squares = 0;
    for (const double value : values)
        squares += (value - mean) * (value - mean);
    return textOf(mean, format) + " ± " + textOf(std::sqrt(squares / double(values.size() - 1)), format);
}

int StudyTable::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : perDraw_;
}

int StudyTable::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(fields_.size());
}

QVariant StudyTable::data(const QModelIndex& index, int role) const
{
    if (!index.isValid())
        return {};
    const QString& field = fields_[index.column()];
    const QJsonObject& row = rows_[index.row()];
    switch (role) {
    case Qt::DisplayRole:
        return cellText(index.row(), field);
    case Qt::ToolTipRole:
        return "<p>" + (row["name"].toString() + ". " + row["reason"].toString()).toHtmlEscaped() + "</p>";
    case Qt::TextAlignmentRole:
        return alignmentOf(field);
    case Qt::FontRole:
        return fontOf(field);
    case Qt::ForegroundRole:
        return field == "status" && !endedAsPlanned(*runs_[index.row()]) ? statusColor(*runs_[index.row()])
                                                                         : QVariant();
    default:
        return {};
    }
}

QVariant StudyTable::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation != Qt::Horizontal || section >= fields_.size())
        return {};
    const QString& field = fields_[section];
    switch (role) {
    case Qt::DisplayRole:
        return headingOf(field).title;
    case Qt::ToolTipRole:
        return headingOf(field).help;
    case Qt::TextAlignmentRole:
        return alignmentOf(field);
    case Qt::FontRole:
        return fontOf(field);
    default:
        return {};
    }
}

} // namespace otlab
