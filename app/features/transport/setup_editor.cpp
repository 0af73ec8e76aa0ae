#include "features/transport/setup_editor.h"

#include "core/inputs/together.h"
#include "features/transport/model/workbook.h"
#include "widgets/forms/problem_form.h"
#include "widgets/notice.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/inputs/input_picker.h"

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
    for (const InputPicker* picker : {source_, target_}) {
        connect(picker, &InputPicker::changed, this, [this] {
            if (const bool places = holdsPlaces(); std::exchange(heldPlaces_, places) != places)
                form_->suitPlaces(places);
            emit inputChosen();
            emit edited();
        });
        connect(picker, &InputPicker::opened, this, &SetupEditor::opened);
        connect(picker, &InputPicker::loadingChanged, this, &SetupEditor::busyChanged);
    }
    connect(form_, &ProblemForm::changed, this, &SetupEditor::edited);
    connect(form_, &ProblemForm::costFileRequested, this, [this] {
        loadCostFile(ask::fileToOpen(form_, "Open a cost matrix", "data", ask::dataFilter()));
    });
    connect(&preparing_, &Job::failed, this, &SetupEditor::settled);
    for (const Job* job : {&preparing_, &loadingCosts_, &listingSheets_}) {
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
    return preparing_.busy() || listingSheets_.busy() || loadingCosts_.busy() || source_->loading() ||
           target_->loading();
}

void SetupEditor::display(const Setup& setup)
{
    loadingCosts_.abandon();
    costNotes_.clear();
    source_->setInput(setup.source);
    target_->setInput(setup.target);
    form_->setFormulation(setup.formulation);
    heldPlaces_ = holdsPlaces();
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

bool SetupEditor::holdsPlaces() const
{
    return std::ranges::all_of(std::array{source_, target_}, [](const InputPicker* side) {
        return side->input() && isGeographic(*side->input());
    });
}

/// The side that still holds an example, if that cannot go with what the user has opened on the other.
const InputPicker* SetupEditor::leftOver() const
{
    const InputPtr& from = source_->input();
    const InputPtr& to = target_->input();
    if (!from || !to || form_->formulation().costs || from->measure.dimension == to->measure.dimension ||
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
        if (const InputPicker* picker = leftOver()) {
            notice_->inform(QString("Now choose the %1: the example's does not fit your data.")
                                .arg(picker == source_ ? "source" : "target"));
        } else if (source_->input() && target_->input()) {
            preparing_.start([this, setup = Setup{source_->input(), target_->input(), form_->formulation()},
                              like = latest_](const std::stop_token& /*quick*/) {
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
        } else {
            notice_->clear();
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
    const Setup& setup = problem->setup;
    // Every stroke changes a total, and a notice would move the form while the user paints.
    const bool isEdit = setup.source == lastEdit_ || setup.target == lastEdit_;
    const QString totals = isEdit ? QString() : totalsNote(setup);
    const QStringList notes{setup.formulation.costs ? costNotes_ : "", problem->pairing.note,
                            geographyNote(*setup.source, setup.formulation), totals};
    // Named places have real stocks and needs, which are neither scaled nor exceeded.
    const bool isNamed = !setup.source->measure.labels.empty() && !setup.target->measure.labels.empty();
    const QString remedy = isNamed ? "Keep the amounts, and move what fits?" : "Solve as unbalanced instead?";
    notice_->inform(notes.join(' ').simplified(), totals.isEmpty() ? "" : remedy,
                    [this, isNamed] { form_->setKind(isNamed ? Kind::Partial : Kind::Unbalanced); });
    emit settled();
}

void SetupEditor::swap()
{
    const InputPtr source = source_->input();
    source_->setInput(target_->input());
    target_->setInput(source);
    emit edited();
}

/// Files and pastes that come one at a time fill the source and the target in turn.
InputPicker* SetupEditor::nextPicker()
{
    for (InputPicker* picker : {source_, target_}) {
        if (picker->isAncestorOf(QApplication::focusWidget()) && !picker->loading())
            targetIsNext_ = picker == target_;
    }
    return std::exchange(targetIsNext_, !targetIsNext_) ? target_ : source_;
}

void SetupEditor::open(const QStringList& paths)
{
    if (paths.size() > 1 || !paths[0].endsWith(".xlsx", Qt::CaseInsensitive)) {
        openParts(paths);
        return;
    }
    listingSheets_.enqueue([this, path = paths[0]](const std::stop_token& /*quick*/) {
        return [this, parts = sheetsAsProblem(path)] { openParts(parts); };
    });
}

void SetupEditor::openParts(const QStringList& paths)
{
    if (paths.size() == 1) {
        nextPicker()->open(paths[0]);
        return;
    }
    source_->open(paths[0]);
    target_->open(paths[1]);
    targetIsNext_ = false;
    loadCostFile(paths.value(2));
}

void SetupEditor::paste(const QMimeData& clipboard)
{
    nextPicker()->paste(clipboard);
}

void SetupEditor::reload()
{
    source_->reload();
    target_->reload();
    if (const auto costs = form_->costs())
        loadCostFile(toQt(costs->name));
}

void SetupEditor::loadCostFile(const QString& path)
{
    if (!path.isEmpty())
        loadingCosts_.start([this, path](const std::stop_token& stop) {
            return [this, costs = loadCosts(path, {}, stop)] {
                costNotes_ =
                    costs.notes.isEmpty() ? "" : "In the cost matrix: " + costs.notes.join("; ") + ".";
                form_->setCosts(costs.matrix);
            };
        });
}

} // namespace otlab
