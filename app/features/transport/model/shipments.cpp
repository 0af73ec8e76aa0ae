#include "features/transport/model/shipments.h"

#include "core/runs/answer.h"
#include "io/files.h"
#include "io/sheet_writer.h"
#include "picture/style.h"

#include <cmath>
#include <numeric>

namespace otlab {

namespace {

using Line = Shipments::Line;

/// Returns the least amount that is still there.
double keepLargest(std::vector<Line>& lines, Index most)
{
    std::ranges::nth_element(lines, lines.begin() + most - 1, std::greater(), &Line::amount);
    lines.resize(most);
    return lines.back().amount;
}

void addLeftOver(const Measure& side, const std::vector<double>& handled, std::int32_t Line::* end,
                 std::vector<Line>& lines)
{
    const double total =
        std::reduce(handled.begin(), handled.end()); // not the side's, which may be "unlimited"
    for (std::int32_t k = 0; k < side.size(); ++k) {
        const double rest = side.weights[k] - handled[k];
        if (std::abs(rest) > 1e-9 * side.weights[k] + 1e-14 * total)
            lines.emplace_back(Line{.amount = tidied(rest, total), .unitCost = NAN}).*end = k;
    }
}

} // namespace

double Line::cost() const
{
    return tidied(amount * unitCost, std::abs(amount * unitCost));
}

Shipments::Shipments(std::shared_ptr<const Problem> solved, const Plan& plan, Index most,
                     const std::stop_token& stop)
    : problem(std::move(solved))
{
    const double unit = amountUnit(*problem);
    const double supply = problem->source.total();
    std::vector<double> sent(plan.rows());
    std::vector<double> received(plan.cols());
    long double amounts = 0;
    long double expense = 0;
    double least = 0;
    plan.forEach([&](const Plan::Entry& entry) {
        io::obey(stop);
        const double amount = entry.mass * unit;
        const double unitCost = problem->cost(entry.source, entry.target);
        sent[entry.source] += amount;
        received[entry.target] += amount;
        amounts += amount;
        expense += amount * unitCost;
        ++unlisted;
        if (amount > least)
            lines.push_back(
                {std::int32_t(entry.source), std::int32_t(entry.target), tidied(amount, supply), unitCost});
        if (std::ssize(lines) > most + most / 2)
            least = keepLargest(lines, most);
    });
    if (std::ssize(lines) > most || least > 0) {
        keepLargest(lines, most);
        std::ranges::sort(lines, {}, [](const Line& line) { return std::pair(line.from, line.to); });
    }
    unlisted -= std::ssize(lines);
    totalAmount = tidied(double(amounts), supply);
    totalCost = tidied(double(expense), std::abs(double(expense)));
    if (describe(problem->kind).keepsMasses) {
        addLeftOver(problem->source, sent, &Line::from, leftOver);
        addLeftOver(problem->target, received, &Line::to, leftOver);
    }
}

QString Shipments::summary() const
{
    const Index count = std::ssize(lines) + unlisted;
    QString text = QString("%1 %2 %3 at a total cost of %4.")
                       .arg(io::text(withCommas(count)), count == 1 ? "shipment moves" : "shipments move",
                            amountText(totalAmount), amountText(totalCost));
    const double supply = problem->source.total();
    const double demand = problem->target.total();
    const auto addRest = [&](double total, const char* under, const char* over) {
        if (std::abs(total - totalAmount) > 1e-9 * total)
            text +=
                QString(total > totalAmount ? under : over).arg(amountText(std::abs(total - totalAmount)));
    };
    if (describe(problem->kind).keepsMasses) {
        addRest(supply, " The sources keep %1.", " The sources send %1 more than they have.");
        addRest(demand, " The targets lack %1.", " The targets get %1 more than they want.");
    } else if (std::abs(supply - demand) > 1e-9 * supply) {
        text += QString(" The targets want %1 in all, so each gets %2 times its own amount.")
                    .arg(amountText(demand), amountText(supply / demand, 4));
    }
    if (unlisted > 0)
        text += QString(" Only the largest %1 are listed.").arg(io::text(withCommas(std::ssize(lines))));
    return text;
}

void Shipments::write(const QString& path, const std::stop_token& stop) const
{
    const auto shipment = [this](Index k) {
        const Line& line = lines[k];
        return io::Sheet::Row{pointName(problem->source, line.from), pointName(problem->target, line.to),
                              line.amount, line.unitCost, line.cost()};
    };
    const auto rest = [this](Index k) {
        const Line& line = leftOver[k];
        return line.to == Line::nobody
                   ? io::Sheet::Row{"source", pointName(problem->source, line.from), line.amount}
                   : io::Sheet::Row{"target", pointName(problem->target, line.to), line.amount};
    };
    std::vector<io::Sheet> sheets{
        {"Shipments", {"from", "to", "amount", "unit_cost", "cost"}, std::ssize(lines), shipment}};
    if (!leftOver.empty())
        sheets.push_back({"Left over", {"side", "name", "amount"}, std::ssize(leftOver), rest});
    io::writeSheets(path, sheets, stop);
}

std::string pointName(const Measure& measure, Index i)
{
    return measure.labels.empty() ? std::to_string(i) : measure.labels[i];
}

} // namespace otlab
