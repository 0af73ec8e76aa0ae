#pragma once

#include "core/inputs/data_needs.h"
#include "core/inputs/problem_files.h"
#include "core/jobs/job.h"
#include "window/inputs/input_picker.h"

namespace otlab {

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
    /// Whether it holds data that a reload has since replaced, as after a click on an earlier run.
    [[nodiscard]] bool holdsOutdatedData() const;

    void setSetup(const Setup& setup);
    void setProblem(const ReadyProblemPtr& problem);
    /// As the user's own edit, which keeps the other side and the formulation.
    void setInput(bool isSource, const InputPtr& input);
    void setSliders(bool shown);
    /// Takes up a field that is being typed in, which has not told anyone yet.
    void commit();

    /// A source, a target and perhaps costs; or one file, for a side that is free or that the user names.
    void open(const QStringList& paths);
    void paste();
    void reload();
    void swap();

signals:
    /// By the user's doing.
    void edited();
    /// Data are about to be replaced, by the user's doing. `cause` completes "Undo ...".
    void replacing(const QString& cause);
    /// The same, when that is because their files have changed.
    void reloading();
    /// A file, a paste or a drawing has replaced an input.
    void inputChosen();
    void kindChanged();
    /// The problem is ready, or there is none to be had.
    void settled();
    void busyChanged();
    void opened(const QString& path);

private:
    struct Loaded {
        std::array<InputPicker::Outcome, 2> sides;
        Costs costs;
        QString costFault;
    };
    enum class Purpose : std::uint8_t { Open, Reload, Change };

    void display(const Setup& setup);
    void load(ProblemFiles files, Purpose purpose);
    void receive(Loaded loaded, Purpose purpose);
    /// Keeps what is there in place of what reads alike, so that its runs stay with it. Returns whether all
    /// does.
    bool keepUnchanged(Loaded& loaded) const;
    void chooseCosts();
    void useEveryPixel();
    /// Null if the user cancels.
    InputPicker* destinationOf(const QString& what);
    void suitData(const std::function<void(Problem&)>& change = {});
    [[nodiscard]] const InputPicker* leftOver() const;
    void prepare();
    void adopt(const ReadyProblemPtr& problem);
    void showNotes();
    void changeKind(Kind kind);

    InputPicker* source_;
    InputPicker* target_;
    ProblemForm* form_;
    Notice* notice_;
    ReadyProblemPtr problem_;
    ReadyProblemPtr latest_; ///< the last that was valid, whose cost the next may share
    Costs costs_;            ///< as they were last read
    QString costFault_;
    bool costsAwaitFiles_ = false; ///< they were chosen by themselves, and have fitted nothing yet
    InputPtr lastEdit_;
    std::vector<std::weak_ptr<const void>> outdated_; ///< inputs and matrices
    DataNeeds needs_;
    bool isExamples_ = false; ///< the formulation came with an example, and goes with it
    Job preparing_;
    Job loading_;
};

} // namespace otlab
