// The part of TransportPage that fills the menus.

#include "core/inputs/examples.h"
#include "core/runs/run_summary.h"
#include "core/runs/sweep.h"
#include "features/transport/model/command_line.h"
#include "features/transport/page.h"
#include "features/transport/sweep_dialog.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/stop_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/plots/convergence_panel.h"
#include "window/dialogs.h"
#include "window/runs/runs_panel.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QMenu>
#include <QToolButton>

namespace otlab {

void TransportPage::makeCommands()
{
    addCommand(Menu::Open, "Open &source…", [this] { setup_.source().browse(); }, QKeySequence::Open);
    addCommand(Menu::Open, "Open &target…", [this] { setup_.target().browse(); }, Qt::CTRL | Qt::Key_T);
    addCommands(Menu::Export, results_.runExports() + results_.plotExports());
    addCommand(Menu::Export, "Table of &runs…", [this] {
        const std::vector<RunPtr> copies = snapshotOf(runner_.list().runs());
        if (const QString path = ask::fileToSave(this, "Export the runs", "exports", "summary", {"csv"});
            !path.isEmpty())
            saver().save(path, [=](const auto& /*quick*/) { writeSummary(path, copies); });
    });
    addCommand(Menu::Edit, "&Draw the source…", [this] { setup_.source().draw(); });
    addCommand(Menu::Edit, "Draw the &target…", [this] { setup_.target().draw(); });
    addCommand(
        Menu::Edit, "Copy the form as a &command", [this] { copyCommand(); },
        Qt::CTRL | Qt::SHIFT | Qt::Key_C);
    for (const Example& known : examples()) {
        addExample(known.title, known.hint, [this, known] {
            runner_.dropLive();
            live_->setChecked(true);
            results_.setProblem(nullptr, false);
            setup_.setSetup(known.setup());
            setOptions(known.options(), Method::OfExample);
            examplesSubject_ = subject();
            solveLive(true);
        });
    }
}

void TransportPage::makeRunCommands()
{
    RunsPanel& runs = results_.runs();
    runs.addRunCommand("&Load into the form", [this](const RunPtr& run) {
        keepSetup("change of problem");
        display({run->problem->setup, {run}});
        setOptions(run->options, Method::Chosen);
        emit edited();
    });
    runs.addRunCommand("Copy this run as a &command", [](const RunPtr& run) {
        QApplication::clipboard()->setText(solveCommand(run->problem->setup, run->options));
    });
    runs.menu()->addMenu("&Export")->addActions(results_.runExports());

    const auto compareAll = [this](const ReadyProblemPtr& problem, const Options& options) {
        // Slow methods must not hold up the rest, and a log axis shows the quick ones too.
        StopRules rules = options.stop;
        rules.seconds = rules.seconds.value_or(10);
        ConvergencePanel& convergence = *results_.board().convergence();
        ConvergencePlot::View view = convergence.plot()->view();
        view.logX = true;
        convergence.setView(view);
        std::vector<RunPtr> planned = allMethods(problem, rules);
        std::erase_if(planned, [this](const RunPtr& run) {
            return std::ranges::any_of(runner_.list().runs(),
                                       [&](const RunPtr& made) { return made->covers(*run); });
        });
        if (planned.empty())
            runNotice_->inform("Every method has been run on this problem already.");
        return planned;
    };
    const auto sweep = [this](const ReadyProblemPtr& problem, const Options& options) {
        return askForSweep(this, problem, options);
    };
    runs.addControl(makeToolButton(addCommand(
                        Menu::Run, "&Compare all methods", [=, this] { queue(compareAll); },
                        Qt::CTRL | Qt::SHIFT | Qt::Key_R, "compare")),
                    0);
    runs.addControl(makeToolButton(addCommand(
                        Menu::Run, "S&weep a parameter…", [=, this] { queue(sweep); }, {}, "sweep")),
                    1);
}

void TransportPage::copyCommand()
{
    try {
        if (!setup_.problem())
            throw InputError("There is no problem to make a command of yet");
        const QString command =
            solveCommand(setup_.problem()->setup, methodForm_->options(stopForm_->rules()));
        QApplication::clipboard()->setText(command);
        setStatus("Copied: " + command);
        if (!isRepeatable(setup_.problem()->setup))
            runNotice_->inform(
                "An input is in no file. Use Save as in its menu, under the name that the command gives it.");
    } catch (const std::exception& error) {
        runNotice_->complain(messageOf(error));
    }
}

} // namespace otlab
