#include "features/transport/model/shipment_table.h"

#include "core/runs/answer.h"
#include "io/files.h"
#include "picture/style.h"

#include <QCollator>
#include <QFont>
#include <cmath>
#include <numeric>

namespace otlab {

namespace {

using Line = Shipments::Line;
constexpr Index mostListed = 2'000'000;

std::vector<bool> matchesIn(const Measure& measure, const QString& text)
{
    std::vector<bool> matches(measure.size(), true);
    for (Index i = 0; i < measure.size() && !text.isEmpty(); ++i)
        matches[i] = io::text(pointName(measure, i)).contains(text, Qt::CaseInsensitive);
    return matches;
}

/// Each point's place in the order of names, in which "Store 9" comes before "Store 10".
std::vector<double> ranksOf(const Measure& measure)
{
    std::vector<Index> order(measure.size());
    std::iota(order.begin(), order.end(), 0);
    QCollator collator{QLocale(QLocale::English)};
    collator.setNumericMode(true);
    std::vector<QCollatorSortKey> keys;
    keys.reserve(measure.labels.size());
    for (const std::string& label : measure.labels)
        keys.push_back(collator.sortKey(io::text(label)));
    if (!keys.empty())
        std::ranges::stable_sort(order, [&](Index x, Index y) { return keys[x] < keys[y]; });
    std::vector<double> ranks(order.size());
    for (std::size_t k = 0; k < order.size(); ++k)
        ranks[order[k]] = double(k);
    return ranks;
}

double numberIn(const Line& line, int column)
{
    return column == ShipmentTable::Amount     ? line.amount
           : column == ShipmentTable::UnitCost ? line.unitCost
                                               : line.cost();
}

/// One number of decimals for a whole column, so that its digits line up: what its values need, up to five
/// digits or two decimals.
int decimalsFor(const std::vector<Line>& lines, int column)
{
    double largest = 1e-3;
    int needed = 0;
    for (std::size_t k = 0; k < lines.size(); k += 1 + lines.size() / 10'000) {
        const double value = numberIn(lines[k], column);
        largest = std::max(largest, std::abs(value));
        while (needed < 8 && std::round(value * std::pow(10, needed)) / std::pow(10, needed) != value)
            ++needed;
    }
    return std::min(needed, std::max(2, 4 - static_cast<int>(std::floor(std::log10(largest)))));
}

void sortBy(std::vector<const Line*>& rows, const Problem& problem, int column, Qt::SortOrder order)
{
    using enum ShipmentTable::Column;
    const std::vector<double> ranks =
        column > To ? std::vector<double>() : ranksOf(column == From ? problem.source : problem.target);
    const auto keyOf = [&](const Line& line) {
        return column <= To ? ranks[column == From ? line.from : line.to] : numberIn(line, column);
    };
    std::vector<std::pair<double, const Line*>> keyed;
    keyed.reserve(rows.size());
    for (const Line* line : rows)
        keyed.emplace_back(order == Qt::AscendingOrder ? keyOf(*line) : -keyOf(*line), line);
    std::ranges::sort(keyed);
    std::ranges::transform(keyed, rows.begin(), [](const auto& entry) { return entry.second; });
}

QString textOf(const Problem& problem, const Line& line, int column, int decimals)
{
    using enum ShipmentTable::Column;
    const bool isRest = line.from == Line::nobody || line.to == Line::nobody;
    if (column == From)
        return line.from != Line::nobody ? io::text(pointName(problem.source, line.from))
               : line.amount > 0         ? "not delivered"
                                         : "in excess";
    if (column == To)
        return line.to != Line::nobody ? io::text(pointName(problem.target, line.to))
               : line.amount > 0       ? "left over"
                                       : "in excess";
    if (isRest && column != Amount)
        return {};
    const double value = isRest ? std::abs(line.amount) : numberIn(line, column);
    const bool fits = value == 0 || (std::abs(value) >= std::pow(10, -decimals) && std::abs(value) < 1e12);
    return fits && !isRest ? QLocale(QLocale::English).toString(value, 'f', decimals)
                           : amountText(value, fits ? 6 : 3);
}

int alignmentOf(int column)
{
    return static_cast<int>(Qt::AlignVCenter | (column > ShipmentTable::To ? Qt::AlignRight : Qt::AlignLeft));
}

} // namespace

ShipmentTable::View ShipmentTable::viewOf(std::shared_ptr<const Shipments> shipments, const Query& query)
{
    const Problem& problem = *shipments->problem;
    const std::vector<bool> sources = matchesIn(problem.source, query.text);
    const std::vector<bool> targets = matchesIn(problem.target, query.text);
    View view{.summary = shipments->summary()};
    for (const int column : {Amount, UnitCost, Cost})
        view.decimals[column] = decimalsFor(shipments->lines, column);
    const auto addMatches = [&](const std::vector<Line>& lines) {
        for (const Line& line : lines) {
            if ((line.from >= 0 && sources[line.from]) || (line.to >= 0 && targets[line.to]))
                view.rows.push_back(&line);
        }
    };
    addMatches(shipments->lines);
    if (query.column >= 0)
        sortBy(view.rows, problem, query.column, query.order);
    if (!query.text.isEmpty()) {
        double amount = 0;
        double cost = 0;
        for (const Line* line : view.rows) {
            amount += line->amount;
            cost += line->cost();
        }
        view.summary +=
            QString(" The search finds %1, with %2 at a cost of %3.")
                .arg(io::text(withCommas(std::ssize(view.rows))), amountText(amount), amountText(cost));
    }
    addMatches(shipments->leftOver);
    view.shipments = std::move(shipments);
    return view;
}

void ShipmentTable::setRun(const RunPtr& run)
{
    const Plan plan = run && run->result ? run->result->plan : Plan();
    if (plan.data() == plan_.data())
        return;
    plan_ = plan;
    problem_ = run ? run->problem->chart->problem : nullptr;
    job_.abandon();
    if (plan.empty() || !run->live)
        adopt({}); // a live run's rows stay until they are replaced, or they would flicker
    isStale_ = true;
    refresh();
}

void ShipmentTable::search(const QString& text)
{
    query_.text = text.trimmed();
    refresh();
}

void ShipmentTable::sort(int column, Qt::SortOrder order)
{
    query_.column = column;
    query_.order = order;
    refresh();
}

void ShipmentTable::setHighlight(Index source, const QColor& tint)
{
    tint_ = tint;
    if (std::exchange(highlight_, source) != source && !view_.rows.empty())
        emit dataChanged(index(0, 0), index(rowCount({}) - 1, ColumnCount - 1), {Qt::BackgroundRole});
}

void ShipmentTable::refresh()
{
    if (plan_.empty())
        return;
    job_.start([this, known = isStale_ ? nullptr : view_.shipments, problem = problem_, plan = plan_,
                query = query_](const std::stop_token& stop) {
        return
            [this, view = viewOf(known ? known : std::make_shared<Shipments>(problem, plan, mostListed, stop),
                                 query)]() mutable { adopt(std::move(view)); };
    });
}

void ShipmentTable::adopt(View view)
{
    beginResetModel();
    view_ = std::move(view);
    isStale_ = false;
    endResetModel();
}

int ShipmentTable::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(view_.rows.size());
}

int ShipmentTable::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant ShipmentTable::data(const QModelIndex& index, int role) const
{
    if (!index.isValid())
        return {};
    const Line& line = *view_.rows.at(index.row());
    if (role == Qt::FontRole && (line.from == Line::nobody || line.to == Line::nobody)) {
        QFont font;
        font.setItalic(true);
        return font;
    }
    if (role == Qt::BackgroundRole && highlight_ >= 0 && line.from == highlight_)
        return tint_;
    if (role == Qt::TextAlignmentRole)
        return alignmentOf(index.column());
    return role == Qt::DisplayRole
               ? textOf(*view_.shipments->problem, line, index.column(), view_.decimals[index.column()])
               : QVariant();
}

QVariant ShipmentTable::headerData(int section, Qt::Orientation orientation, int role) const
{
    static const QStringList titles{"From", "To", "Amount", "Unit cost", "Cost"};
    if (orientation != Qt::Horizontal)
        return {};
    if (role == Qt::TextAlignmentRole)
        return alignmentOf(section);
    return role == Qt::DisplayRole ? titles.value(section) : QVariant();
}

} // namespace otlab
