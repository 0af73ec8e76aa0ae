#pragma once

#include "core/inputs/inputs.h"
#include "core/jobs/job.h"
#include "window/dialogs.h"
#include "window/inputs/table_preview.h"

class QCheckBox;
class QComboBox;
class QFormLayout;
class QPushButton;

namespace otlab {

class Notice;
class NumberField;
class Thumbnail;

/// Shows the start of a table, lets the user choose how it is read, and shows what that gives.
class ImportDialog : public Dialog {
public:
    ImportDialog(QWidget* parent, InputSource source, const io::Reading& reading, io::Company company,
                 const QColor& color);

    /// What was chosen, once the dialog is accepted.
    [[nodiscard]] const InputPtr& input() const { return input_; }
    [[nodiscard]] const InputSource& source() const { return source_; }

private:
    void layOut();
    void readTable();
    void offer(const io::Reading& reading);
    void chooseWeightFile();
    [[nodiscard]] io::Reading reading() const;
    /// With `asGiven`, it also says what the first reading had to guess.
    void interpret(bool asGiven = false);
    void fail(const QString& message);

    InputSource source_;
    io::Reading initial_;
    io::Company company_;
    QColor color_;
    TablePtr table_;
    InputPtr input_;
    QString weightFile_;
    TablePreview preview_;
    QFormLayout* form_;
    QComboBox* part_;
    QComboBox* layout_;
    QComboBox* decimal_;
    QCheckBox* header_;
    QPushButton* weights_;
    NumberField* bins_;
    NumberField* shrink_;
    NumberField* side_;
    QCheckBox* invert_;
    Thumbnail* thumbnail_;
    Notice* guesses_;
    Notice* outcome_;
    Job job_;
};

/// A message without its clauses of advice for the command line, as a click does that here.
QString withoutOptions(const QString& message);

} // namespace otlab
