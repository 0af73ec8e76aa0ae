#pragma once

#include "features/studies/model/study.h"

#include <QAbstractTableModel>

namespace otlab {

/// A study's runs, with each number that the paper prints in a column beside ours. Several draws of a run
/// share the row of the first, as a mean and a standard deviation.
class StudyTable : public QAbstractTableModel {
public:
    void reset(const Study& study, std::vector<RunPtr> runs);
    /// Tells the views, if it is one of the runs.
    void touch(const RunPtr& run);
    [[nodiscard]] const std::vector<RunPtr>& runs() const { return runs_; }

    [[nodiscard]] int rowCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent = {}) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    [[nodiscard]] QString cellText(int row, const QString& field) const;

    int perDraw_ = 0;
    QStringList fields_;
    std::vector<RunPtr> runs_;
    std::vector<QJsonObject> rows_;
};

} // namespace otlab
