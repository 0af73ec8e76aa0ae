#include "core/runs/run_list.h"

#include "core/runs/run_status.h"
#include "io/files.h"
#include "picture/style.h"

#include <QColor>
#include <QFont>
#include <QIcon>
#include <QImage>
#include <ranges>

namespace otlab {

namespace {

constexpr std::size_t mostUndos = 20;

QString cellText(const Run& run, int column)
{
    const auto record = run.latest();
    if (column == RunList::Name || column == RunList::State)
        return column == RunList::Name ? run.name : run.status();
    if (!record)
        return {};
    if (column == RunList::Gap && run.result && lastGapIfWorse(*run.result))
        return io::text("best " + rounded(record->gap, 2));
    return io::text(column == RunList::Objective    ? rounded(record->objective, 6)
                    : column == RunList::Gap        ? rounded(record->gap, 2)
                    : column == RunList::Iterations ? withCommas(run.iteration)
                                                    : duration(record->seconds));
}

std::pair<double, QString> sortKey(const Run& run, int column)
{
    const auto record = run.latest();
    if (column <= RunList::State)
        return {0, cellText(run, column).toLower()};
    if (!record)
        return {HUGE_VAL, {}};
    return {column == RunList::Objective    ? record->objective
            : column == RunList::Gap        ? record->gap
            : column == RunList::Iterations ? double(run.iteration)
                                            : record->seconds,
            {}};
}

QString toolTipOf(const Run& run)
{
    QStringList lines{run.name, run.problem->title(), run.result ? io::text(run.result->reason) : run.error};
    if (const auto record = run.latest())
        lines << QString("The optimum is between %1 and %2.")
                     .arg(io::text(rounded(record->lowerBound, 10)),
                          io::text(rounded(record->objective, 10)));
    if (run.result && lastGapIfWorse(*run.result))
        lines << "These figures are of the best plan that the run met. Its curve ends on a worse one.";
    if (run.live)
        lines << "The next change replaces this run. Press Run to keep it.";
    lines.removeAll({});
    return "<p style='white-space: pre-wrap'>" + lines.join('\n').toHtmlEscaped() + "</p>";
}

QIcon swatchOf(const Run& run)
{
    QImage swatch(10, 10, QImage::Format_ARGB32);
    swatch.fill(QColor(runColor(run.color)));
    // Once the colors repeat, it is broken as the curve's line is.
    const int breaks = run.color / runColorCount % 3;
    for (const int x : breaks == 0 ? QList<int>() : breaks == 1 ? QList{4, 5} : QList{3, 6}) {
        for (int y = 0; y < swatch.height(); ++y)
            swatch.setPixel(x, y, 0);
    }
    QIcon icon(QPixmap::fromImage(swatch));
    icon.addPixmap(QPixmap::fromImage(swatch), QIcon::Selected); // or else the selection would tint it
    return icon;
}

int alignmentOf(int column)
{
    return static_cast<int>(Qt::AlignVCenter | (column > RunList::State ? Qt::AlignRight : Qt::AlignLeft));
}

} // namespace

QVariant statusColor(const Run& run)
{
    const bool unfinished = run.state == Run::State::Failed || (run.result && !succeeded(run.result->status));
    return unfinished ? QColor(0xd9, 0x63, 0x1e) : QVariant();
}

int RunList::rowOf(const RunPtr& run) const
{
    const auto found = std::ranges::find(runs_, run);
    return found == runs_.end() ? -1 : static_cast<int>(found - runs_.begin());
}

void RunList::insert(int row, const RunPtr& run)
{
    beginInsertRows({}, row, row);
    runs_.insert(runs_.begin() + row, run);
    endInsertRows();
    if (!run->live)
        emit edited();
}

void RunList::add(const RunPtr& run)
{
    std::vector<bool> taken(runs_.size() + 1);
    for (const RunPtr& other : runs_) {
        if (other->visible && other->problem->setup.hasDataOf(run->problem->setup) &&
            other->color < std::ssize(taken))
            taken[other->color] = true;
    }
    run->color = static_cast<int>(std::find(taken.begin(), taken.end(), false) - taken.begin());
    run->number = ++lastNumber_;
    const auto last = std::ranges::find_if(runs_.rbegin(), runs_.rend(), [&](const RunPtr& other) {
        return other->problem->setup.hasDataOf(run->problem->setup);
    });
    insert(last == runs_.rend() ? rowCount({}) : static_cast<int>(runs_.rend() - last), run);
}

void RunList::replace(const RunPtr& earlier, const RunPtr& run)
{
    run->color = earlier->color;
    run->number = earlier->number;
    std::ranges::replace(runs_, RunPtr(earlier), run);
    touch(run);
}

void RunList::drop(const RunPtr& run)
{
    const int row = rowOf(run);
    lastNumber_ -= run->number == lastNumber_ ? 1 : 0;
    beginRemoveRows({}, row, row);
    runs_.erase(runs_.begin() + row);
    endRemoveRows();
}

void RunList::setPaused(bool paused)
{
    if (std::exchange(paused_, paused) != paused && !runs_.empty())
        emit dataChanged(index(0, State), index(rowCount({}) - 1, State));
}

QString RunList::headingAbove(int row) const
{
    const Run& run = *runs_.at(row);
    const Setup& setup = run.problem->setup;
    const auto isOnOtherData = [&](const RunPtr& other) { return !other->problem->setup.hasDataOf(setup); };
    if (row > 0 ? !isOnOtherData(runs_[row - 1])
                : !run.isBeforeReload && std::ranges::none_of(runs_, isOnOtherData))
        return {};
    return (run.isBeforeReload ? "Before a reload: " : "") + setup.source->title() + " → " +
           setup.target->title();
}

void RunList::sort(int column, Qt::SortOrder order)
{
    if (column < 0)
        return;
    emit layoutAboutToBeChanged();
    const std::vector<RunPtr> before = runs_;
    const auto groupOf = [&](const RunPtr& run) {
        return std::ranges::find_if(before, [&](const RunPtr& other) {
            return other->problem->setup.hasDataOf(run->problem->setup);
        });
    };
    std::ranges::stable_sort(runs_, [&](const RunPtr& x, const RunPtr& y) {
        return order == Qt::AscendingOrder ? sortKey(*x, column) < sortKey(*y, column)
                                           : sortKey(*y, column) < sortKey(*x, column);
    });
    std::ranges::stable_sort(runs_, {}, groupOf);
    for (const QModelIndex& kept : persistentIndexList())
        changePersistentIndex(kept, index(rowOf(before[kept.row()]), kept.column()));
    emit layoutChanged();
}

void RunList::reset(std::vector<RunPtr> runs)
{
    beginResetModel();
    runs_ = std::move(runs);
    removed_.clear();
    lastNumber_ = runs_.empty() ? 0 : std::ranges::max(runs_, {}, &Run::number)->number;
    endResetModel();
}

void RunList::remove(const std::vector<RunPtr>& runs)
{
    std::vector<std::pair<int, RunPtr>> batch;
    for (const RunPtr& run : runs) {
        const int row = rowOf(run);
        if (row < 0 || run->state == Run::State::Running)
            continue;
        beginRemoveRows({}, row, row);
        runs_.erase(runs_.begin() + row);
        endRemoveRows();
        run->frames.clear();
        if (run->state != Run::State::Queued)
            batch.emplace_back(row, run);
    }
    if (!batch.empty())
        removed_.push_back(std::move(batch));
    if (removed_.size() > mostUndos)
        removed_.erase(removed_.begin());
    emit edited();
}

void RunList::undoRemove()
{
    if (removed_.empty())
        return;
    const auto batch = std::move(removed_.back());
    removed_.pop_back();
    for (const auto& [row, run] : std::views::reverse(batch))
        insert(std::min(row, rowCount({})), run);
}

void RunList::touch(const RunPtr& run)
{
    if (const int row = rowOf(run); row >= 0)
        emit dataChanged(index(row, 0), index(row, ColumnCount - 1));
}

int RunList::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(runs_.size());
}

int RunList::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant RunList::data(const QModelIndex& index, int role) const
{
    if (!index.isValid())
        return {};
    const Run& run = *runs_.at(index.row());
    switch (role) {
    case Qt::DisplayRole:
        return index.column() == State && paused_ && run.state == Run::State::Running
                   ? "paused"
                   : cellText(run, index.column());
    case Qt::EditRole:
        return cellText(run, index.column());
    case Qt::AccessibleDescriptionRole:
        return index.column() == Name ? headingAbove(index.row()) : QString();
    case Qt::ToolTipRole:
        return toolTipOf(run);
    case Qt::TextAlignmentRole:
        return alignmentOf(index.column());
    case Qt::FontRole: {
        QFont font;
        font.setItalic(true);
        return run.live && index.column() == Name ? QVariant(font) : QVariant();
    }
    case Qt::DecorationRole:
        return index.column() == Name ? QVariant(swatchOf(run)) : QVariant();
    case Qt::CheckStateRole:
        return index.column() == Name ? (run.visible ? Qt::Checked : Qt::Unchecked) : QVariant();
    case Qt::ForegroundRole:
        return index.column() == State ? statusColor(run) : QVariant();
    default:
        return {};
    }
}

QVariant RunList::headerData(int section, Qt::Orientation orientation, int role) const
{
    static const QStringList titles{"Run", "Status", "Objective", "Gap", "Iter.", "Time"};
    if (orientation != Qt::Horizontal)
        return {};
    if (role == Qt::TextAlignmentRole)
        return alignmentOf(section);
    return role == Qt::DisplayRole ? titles.value(section) : QVariant();
}

Qt::ItemFlags RunList::flags(const QModelIndex& index) const
{
    const Qt::ItemFlags basic = QAbstractTableModel::flags(index);
    return index.column() == Name ? basic | Qt::ItemIsEditable | Qt::ItemIsUserCheckable : basic;
}

bool RunList::setData(const QModelIndex& index, const QVariant& value, int role)
{
    if (index.column() != Name)
        return false;
    const RunPtr& run = runs_.at(index.row());
    if (role == Qt::CheckStateRole)
        run->visible = value.toInt() == Qt::Checked;
    else if (role == Qt::EditRole && !value.toString().trimmed().isEmpty())
        run->name = value.toString().trimmed();
    else
        return false;
    touch(run);
    if (role == Qt::EditRole)
        emit renamed();
    emit edited();
    return true;
}

} // namespace otlab
