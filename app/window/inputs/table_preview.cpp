#include "window/inputs/table_preview.h"

#include "io/files.h"
#include "io/meaning/columns.h"
#include "picture/style.h"
#include "widgets/parts.h"
#include "window/runs/runs_panel.h"

#include <QComboBox>
#include <QHeaderView>
#include <QTableView>

namespace otlab {

namespace {

using Role = io::Suggestion::Role;
constexpr Index shownRows = 60;
constexpr Index shownColumns = 200;

QString titleOf(Role role)
{
    return QStringList{"Position", "Weight", "Label", "Not used"}[static_cast<int>(role)];
}

QString cellText(const io::DataTable& table, Index row, Index col)
{
    if (!table.columns.empty() && table.columns[col].isText)
        return io::text(table.columns[col].texts[row]);
    return std::isnan(table.at(row, col)) ? "?" : QString::number(table.at(row, col), 'g', 9);
}

} // namespace

TablePreview::TablePreview() : view_(makeTable("The start of the table", this))
{
    view_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    view_->setSelectionMode(QAbstractItemView::NoSelection);
    view_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
}

void TablePreview::display(std::shared_ptr<const io::DataTable> table,
                           std::vector<io::Suggestion::Part> parts)
{
    beginResetModel();
    table_ = std::move(table);
    parts_ = std::move(parts);
    titles_.clear();
    if (table_) {
        const io::Columns columns(*table_);
        for (Index col = 0; col < std::min(table_->cols, shownColumns); ++col)
            titles_ << columns.title(col);
    }
    endResetModel();
    view_->resizeColumnsToContents();
    for (int col = 0; col < columnCount() && !parts_.empty(); ++col)
        addChooser(col);
}

void TablePreview::addChooser(int col)
{
    QComboBox* box = makeComboBox({}, "Role of " + titles_[col]);
    for (const Role role : parts_[col].possible)
        box->addItem(titleOf(role));
    box->setCurrentText(titleOf(parts_[col].role));
    box->setEnabled(box->count() > 1);
    connect(box, &QComboBox::activated, this,
            [this, col](int index) { choose(col, parts_[col].possible[index]); });
    QWidget* cell = stackIn(new QWidget, {box});
    cell->setContentsMargins(3, 4, 3, 4);
    view_->setIndexWidget(index(0, col), cell);
    view_->setRowHeight(0, cell->sizeHint().height());
    view_->setColumnWidth(col,
                          std::clamp(view_->columnWidth(col), 8 * view_->fontMetrics().height() - 20, 240));
}

void TablePreview::choose(int col, Role role)
{
    for (int other = 0; other < std::ssize(parts_) && role == Role::Weight; ++other) {
        if (other == col || parts_[other].role != Role::Weight)
            continue;
        parts_[other].role = Role::Unused;
        if (const QWidget* cell = view_->indexWidget(index(0, other)))
            cell->findChild<QComboBox*>()->setCurrentText(titleOf(Role::Unused));
    }
    parts_[col].role = role;
    emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
    emit rolesChanged();
}

void TablePreview::describeRoles(io::Reading& reading) const
{
    if (parts_.empty())
        return;
    // Columns are passed on by their number in the file, as names may repeat.
    const auto numberOf = [this](Index col) {
        return QString::number(table_->columns.empty() ? col + 1 : table_->columns[col].number);
    };
    std::vector<bool> taken(parts_.size());
    reading.weight = "none";
    for (Index col = 0; col < std::ssize(parts_); ++col) {
        const auto& [role, possible, upperEdge] = parts_[col];
        if (role == Role::Weight)
            reading.weight = numberOf(col);
        if (role != Role::Position || taken[col])
            continue;
        reading.coordinates << numberOf(col);
        if (upperEdge && parts_[*upperEdge].role == Role::Position) {
            reading.coordinates.back() += ".." + numberOf(*upperEdge);
            taken[*upperEdge] = true;
        }
    }
    if (reading.coordinates.isEmpty())
        reading.coordinates << "none";
}

int TablePreview::rowCount(const QModelIndex& parent) const
{
    return table_ && !parent.isValid() ? static_cast<int>(std::min(table_->rows, shownRows)) + roleRows() : 0;
}

int TablePreview::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(titles_.size());
}

QVariant TablePreview::data(const QModelIndex& index, int role) const
{
    if (role == Qt::DisplayRole && index.row() >= roleRows())
        return cellText(*table_, index.row() - roleRows(), index.column());
    if (role == Qt::ForegroundRole && !parts_.empty() && parts_[index.column()].role == Role::Unused)
        return view_->palette().color(QPalette::Disabled, QPalette::Text);
    return {};
}

QVariant TablePreview::headerData(int section, Qt::Orientation orientation, int role) const
{
    return role == Qt::DisplayRole && orientation == Qt::Horizontal ? titles_.value(section) : QVariant();
}

} // namespace otlab
