#pragma once

#include "core/inputs/inputs.h"
#include "core/jobs/job.h"

class QMimeData;

namespace otlab {

class InputPicker;
class Notice;
class ProblemForm;
class Saver;
class Sidebar;

/// A source, a target and the formulation. After each change it prepares the problem that
/// they make, in the background, or says what is wrong with it.
class SetupEditor : public QObject {
    Q_OBJECT

public:
    explicit SetupEditor(Saver& saver);

    /// The sidebar comes to own the widgets. `control` goes beside the first heading.
    void addTo(Sidebar& sidebar, QWidget* control);

    [[nodiscard]] InputPicker& source() const { return *source_; }
    [[nodiscard]] InputPicker& target() const { return *target_; }
    [[nodiscard]] Kind kind() const;
    /// Throws UsageError for a field that is not allowed.
    [[nodiscard]] Problem formulation() const;
    /// Null while it is busy, or if the setup is incomplete or faulty.
    [[nodiscard]] const ReadyProblemPtr& problem() const { return problem_; }
    [[nodiscard]] bool busy() const;

    void setSetup(const Setup& setup);
    void setProblem(const ReadyProblemPtr& problem);
    /// As the user's own edit, which keeps the other side and the formulation.
    void setInput(bool isSource, const InputPtr& input);
    void setSliders(bool shown);
    /// Takes up a field that is being typed in, which has not told anyone yet.
    void commit();

    /// A source, a target and perhaps costs; or one file, for the side whose turn it is.
    void open(const QStringList& paths);
    void paste(const QMimeData& clipboard);
    void reload();
    void swap();

signals:
    /// By the user's doing.
    void edited();
    /// A file, a paste or a drawing has replaced an input.
    void inputChosen();
    void kindChanged();
    /// The problem is ready, or there is none to be had.
    void settled();
    void busyChanged();
    void opened(const QString& path);

private:
    void display(const Setup& setup);
    [[nodiscard]] const InputPicker* leftOver() const;
    [[nodiscard]] bool holdsPlaces() const;
    void prepare();
    void adopt(const ReadyProblemPtr& problem);
    void loadCostFile(const QString& path);
    void openParts(const QStringList& paths);
    InputPicker* nextPicker();

    InputPicker* source_;
    InputPicker* target_;
    ProblemForm* form_;
    Notice* notice_;
    ReadyProblemPtr problem_;
    ReadyProblemPtr latest_; ///< the last that was valid, whose cost the next may share
    QString costNotes_;
    bool targetIsNext_ = false;
    InputPtr lastEdit_;
    bool heldPlaces_ = false;
    Job preparing_;
    Job loadingCosts_;
    Job listingSheets_;
};

} // namespace otlab
