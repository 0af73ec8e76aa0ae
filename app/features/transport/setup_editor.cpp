#include "features/transport/setup_editor.h"

#include "core/inputs/notes.h"
#include "widgets/forms/problem_form.h"
#include "widgets/notice.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/inputs/import_dialog.h"
#include "window/page.h"

#include <QApplication>

namespace otlab {

SetupEditor::SetupEditor(Saver& saver)
    : source_(new InputPicker("Source", Theme::current().source, saver)),
      target_(new InputPicker("Target", Theme::current().target, saver)), form_(new ProblemForm),
      notice_(new Notice)
{
    source_->setPartner(target_);
    target_->setPartner(source_);
    source_->setCompany([this] { return companyOf({target_->input()}, form_->costs() != nullptr); });
    target_->setCompany([this] { return companyOf({source_->input()}, form_->costs() != nullptr); });
    connect(this, &SetupEditor::edited, this, &SetupEditor::prepare);
    for (InputPicker* picker : {source_, target_}) {
        picker->hideNotes();
        connect(picker, &InputPicker::replacing, this, &SetupEditor::replacing);
        connect(picker, &InputPicker::changed, this, [this] {
            suitData();
            emit inputChosen();
            emit edited();
        });
        connect(picker, &InputPicker::opened, this, &SetupEditor::opened);
        connect(picker, &InputPicker::loadingChanged, this, &SetupEditor::busyChanged);
    }
    connect(form_, &ProblemForm::changed, this, [this] { isExamples_ = false; });
    connect(form_, &ProblemForm::changed, this, &SetupEditor::edited);
    connect(form_, &ProblemForm::costFileRequested, this, &SetupEditor::chooseCosts);
    for (InputPicker* picker : {source_, target_})
        connect(&loading_, &Job::busyChanged, picker, &InputPicker::showLoading);
    connect(&preparing_, &Job::failed, this, &SetupEditor::settled);
    for (const Job* job : {&preparing_, &loading_}) {
        connect(job, &Job::failed, notice_, [this](const QString& message) { notice_->complain(message); });
        connect(job, &Job::busyChanged, this, &SetupEditor::busyChanged);
    }
}

void SetupEditor::addTo(Sidebar& sidebar, QWidget* control)
{
    sidebar.addHeading("Data", control);
    sidebar.add(source_);
    sidebar.add(target_);
    sidebar.addHeading("Problem");
    sidebar.add(form_);
    sidebar.add(notice_);
}

Kind SetupEditor::kind() const
{
    return form_->kind();
}

Problem SetupEditor::formulation() const
{
    return form_->formulation();
}

bool SetupEditor::busy() const
{
    return preparing_.busy() || loading_.busy() || source_->loading() || target_->loading();
}

bool SetupEditor::holdsOutdatedData() const
{
    return std::ranges::any_of(outdated_, [this](const std::weak_ptr<const void>& weak) {
        const auto data = weak.lock();
        return data && (data == source_->input() || data == target_->input() || data == form_->costs());
    });
}

void SetupEditor::display(const Setup& setup)
{
    loading_.abandon();
    source_->setInput(setup.source);
    target_->setInput(setup.target);
    form_->setFormulation(setup.formulation);
    needs_ = setup.source && setup.target ? needsOf(setup) : DataNeeds();
    isExamples_ = setup.source && !setup.source->example.isEmpty();
    emit kindChanged();
}

void SetupEditor::setSetup(const Setup& setup)
{
    display(setup);
    prepare();
}

void SetupEditor::setProblem(const ReadyProblemPtr& problem)
{
    display(problem->setup);
    adopt(problem);
}

void SetupEditor::setInput(bool isSource, const InputPtr& input)
{
    (isSource ? source_ : target_)->setInput(input);
    lastEdit_ = input;
    emit edited();
}

void SetupEditor::setSliders(bool shown)
{
    form_->setSliders(shown);
}

void SetupEditor::commit()
{
    if (QWidget* focused = QApplication::focusWidget(); form_->isAncestorOf(focused)) {
        focused->clearFocus();
        focused->setFocus();
    }
}

/// After the user has chosen other data.
void SetupEditor::suitData(const std::function<void(Problem&)>& change)
{
    if (std::exchange(isExamples_, false)) {
        form_->setFormulation({});
        needs_ = {};
    }
    Setup setup{source_->input(), target_->input(), {.costs = form_->costs(), .kind = kind()}};
    lastValid(setup.formulation, [this] { return formulation(); });
    if (change)
        change(setup.formulation);
    if (setup.source && setup.target) {
        const DataNeeds now = needsOf(setup);
        setup.formulation = suited(setup.formulation, now, std::exchange(needs_, now));
    }
    form_->setFormulation(setup.formulation);
}

/// The side that still holds an example, if that cannot go with what the user has opened on the other.
const InputPicker* SetupEditor::leftOver() const
{
    const InputPtr& from = source_->input();
    const InputPtr& to = target_->input();
    if (form_->costs() || from->measure.dimension == to->measure.dimension ||
        from->example.isEmpty() == to->example.isEmpty())
        return nullptr;
    return from->example.isEmpty() ? target_ : source_;
}

void SetupEditor::prepare()
{
    emit kindChanged();
    preparing_.abandon();
    problem_.reset();
    try {
        const Setup setup{source_->input(), target_->input(), form_->formulation()};
        if (const auto& costs = setup.formulation.costs;
            costs && costs == costs_.matrix && !costFault_.isEmpty()) {
            notice_->complain(withoutOptions(costFault_), "Read it again", [this] { reload(); });
        } else if (!setup.source || !setup.target) {
            notice_->clear();
        } else if (lacksPrices(setup)) {
            notice_->inform("These places have no positions, so each route needs a price.",
                            "Open the prices…", [this] { chooseCosts(); });
        } else if (const InputPicker* picker = leftOver()) {
            notice_->inform(QString("Now choose the %1: the example's does not fit your data.")
                                .arg(picker == source_ ? "source" : "target"));
        } else {
            preparing_.start([this, setup, like = latest_](const std::stop_token& /*quick*/) {
                const auto inputs =
                    readTogether({setup.source, setup.target}, setup.formulation.costs != nullptr);
                return [this, problem = std::make_shared<const ReadyProblem>(
                                  Setup{inputs[0], inputs[1], setup.formulation}, like.get())] {
                    source_->refine(problem->setup.source);
                    target_->refine(problem->setup.target);
                    adopt(problem);
                };
            });
            return;
        }
    } catch (const UsageError& error) {
        notice_->complain(messageOf(error));
    }
    emit settled();
}

void SetupEditor::adopt(const ReadyProblemPtr& problem)
{
    preparing_.abandon();
    problem_ = latest_ = problem;
    costsAwaitFiles_ = false;
    showNotes();
    emit settled();
}

/// All that was skipped, guessed or changed on the way from the files to the problem, in one notice.
void SetupEditor::showNotes()
{
    const Setup& setup = problem_->setup;
    QStringList notes;
    QList<Notice::Remedy> remedies;
    const auto add = [&](const QString& note, const QString& remedy = {},
                         const std::function<void()>& act = {}) {
        if (!note.isEmpty())
            notes << note;
        if (!note.isEmpty() && !remedy.isEmpty())
            remedies << Notice::Remedy{remedy, act};
    };
    if (holdsOutdatedData())
        add("These are the data from before a reload. Their files have changed since.",
            "Read the files again", [this] { reload(); });
    const QString ofSource = readingNote(*setup.source);
    const QString ofTarget = readingNote(*setup.target);
    if (!ofSource.isEmpty())
        add((ofSource == ofTarget ? "In both: " : "In the source: ") + ofSource,
            "Read the source differently…", [this] { source_->readDifferently(); });
    if (!ofTarget.isEmpty() && ofTarget != ofSource)
        add("In the target: " + ofTarget, "Read the target differently…",
            [this] { target_->readDifferently(); });
    if (setup.formulation.costs == costs_.matrix && !costs_.notes.isEmpty())
        add("In the costs: " + withoutOptions(costs_.notes.join("; ")) + ".");
    add(shrinkNote({setup.source, setup.target}), "Use every pixel, which is slow",
        [this] { useEveryPixel(); });
    add(problem_->pairing.note);
    add(geographyNote(*setup.source, setup.formulation));
    // Every stroke changes a total, and a notice would move the form while the user paints.
    if (setup.source != lastEdit_ && setup.target != lastEdit_) {
        if (setup.source->example.isEmpty())
            add(suitedNote(setup), needs_.amounts ? "Scale them to the same total" : "",
                [this] { changeKind(Kind::Plain); });
        // Named places may have real stocks and needs, which are neither scaled nor exceeded.
        const bool isNamed = !setup.source->measure.labels.empty() && !setup.target->measure.labels.empty();
        add(totalsNote(setup),
            isNamed ? "Keep the amounts, and move what fits?" : "Solve as unbalanced instead?",
            [this, isNamed] { changeKind(isNamed ? Kind::Partial : Kind::Unbalanced); });
    }
    notice_->inform(notes.join('\n'), remedies);
}

void SetupEditor::changeKind(Kind kind)
{
    emit replacing("change of kind");
    form_->setKind(kind);
}

void SetupEditor::swap()
{
    emit replacing("swap");
    source_->swapWith(*target_);
    emit edited();
}

} // namespace otlab
