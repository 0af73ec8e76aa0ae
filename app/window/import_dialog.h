#pragma once

#include "window/dialogs.h"
#include "workspace/inputs.h"
#include "workspace/job.h"

#include <QStandardItemModel>

class QCheckBox;
class QComboBox;
class QFormLayout;
class QListWidget;

namespace otlab {

class Notice;
class NumberField;
class Thumbnail;

/// Shows the start of a table, lets the user choose how it is read, and shows what that gives.
class ImportDialog : public Dialog {
public:
    ImportDialog(QWidget* parent, InputSource source, const io::Reading& reading, const QColor& color);

    /// What was chosen, once the dialog is accepted.
    [[nodiscard]] const InputPtr& input() const { return input_; }
    [[nodiscard]] const InputSource& source() const { return source_; }

private:
    void layOut();
    void readTable();
    void showTable();
    void offerColumns(const io::Reading& reading);
    [[nodiscard]] io::Reading reading() const;
    void interpret();
    void fail(const QString& message);

    InputSource source_;
    io::Reading initial_;
    QColor color_;
    std::shared_ptr<const io::DataTable> table_;
    InputPtr input_;
    QStandardItemModel cells_;
    QFormLayout* form_;
    QComboBox* part_;
    QComboBox* layout_;
    QComboBox* decimal_;
    QComboBox* weight_;
    QListWidget* coordinates_;
    NumberField* bins_;
    NumberField* side_;
    QCheckBox* invert_;
    Thumbnail* thumbnail_;
    Notice* outcome_;
    Job job_;
};

} // namespace otlab
