#pragma once

#include "core/runs/run.h"

#include <QAbstractTableModel>

namespace otlab {

/// The runs of a page, as a table. The first column can be renamed, and checked to show its curve.
class RunList : public QAbstractTableModel {
    Q_OBJECT

public:
    enum Column : std::uint8_t { Name, State, Objective, Gap, Iterations, Time, ColumnCount };

    using QAbstractTableModel::QAbstractTableModel;

    [[nodiscard]] const std::vector<RunPtr>& runs() const { return runs_; }
    [[nodiscard]] int rowOf(const RunPtr& run) const;

    /// Gives it the next number and the first color that is free, and puts it after the others on its data.
    void add(const RunPtr& run);
    /// These two are for live runs, which are no work of the user's: they leave nothing to undo or to save.
    void replace(const RunPtr& earlier, const RunPtr& run);
    void drop(const RunPtr& run);
    /// The running one then says so.
    void setPaused(bool paused);
    /// Names the data of the runs from this row on. Empty within a group, and where there is nothing to tell
    /// apart.
    [[nodiscard]] QString headingAbove(int row) const;
    /// Replaces all runs, which keep their colors.
    void reset(std::vector<RunPtr> runs = {});
    void remove(const std::vector<RunPtr>& runs);
    [[nodiscard]] bool canUndo() const { return !removed_.empty(); }
    /// Brings back what was last removed, to where it was.
    void undoRemove();
    /// Tells the views.
    void touch(const RunPtr& run);

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Within each group of runs on the same data.
    void sort(int column, Qt::SortOrder order) override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    /// Something changed that is worth saving.
    void edited();
    void renamed();

private:
    void insert(int row, const RunPtr& run);

    std::vector<RunPtr> runs_;
    int lastNumber_ = 0;
    bool paused_ = false;
    std::vector<std::vector<std::pair<int, RunPtr>>> removed_;
};

/// A color of warning for a run that ended without an answer, and otherwise nothing.
QVariant statusColor(const Run& run);

} // namespace otlab
