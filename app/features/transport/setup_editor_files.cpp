// The part of SetupEditor that takes files and pastes.

#include "features/transport/setup_editor.h"
#include "widgets/forms/problem_form.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/theme.h"
#include "window/dialogs.h"

#include <QClipboard>
#include <QGuiApplication>

namespace otlab {

InputPicker* SetupEditor::destinationOf(const QString& what)
{
    const auto isVacant = [](const InputPicker* picker) {
        return !picker->loading() && (!picker->input() || !picker->input()->example.isEmpty());
    };
    const auto side =
        ask::destination(source_, what, {"Source", "Target"}, {isVacant(source_), isVacant(target_)});
    return !side ? nullptr : side == 0 ? source_ : target_;
}

void SetupEditor::open(const QStringList& paths)
{
    if (paths.size() > 3) {
        notice_->complain(
            "A problem has a source, a target and perhaps costs. To compare more files, drop them on Distances");
    } else if (paths.size() > 1) {
        load(ProblemFiles::of(paths), Purpose::Open);
    } else {
        loading_.enqueue([this, path = paths[0]](const std::stop_token& /*quick*/) -> Job::Finish {
            if (const QStringList sheets = sheetsAsProblem(path); !sheets.isEmpty())
                return [this, sheets] { load(ProblemFiles::of(sheets), Purpose::Open); };
            // Not from within a job's delivery: the question has an event loop of its own.
            return [this, path] {
                QTimer::singleShot(0, this, [this, path] {
                    if (InputPicker* picker = destinationOf(InputSource{path}.title()))
                        picker->open(path);
                });
            };
        });
    }
}

void SetupEditor::paste()
{
    if (const QStringList files = localFilesIn(QGuiApplication::clipboard()->mimeData()); !files.isEmpty())
        open(files);
    else if (InputPicker* picker = destinationOf("the paste"))
        picker->paste();
}

void SetupEditor::reload()
{
    const auto costs = form_->costs();
    load({{source_->file(), target_->file()}, costs ? toQt(costs->name) : QString()}, Purpose::Reload);
}

void SetupEditor::chooseCosts()
{
    if (const QString path = ask::fileToOpen(form_, "Open a cost matrix", "data", ask::dataFilter());
        !path.isEmpty())
        load({{InputFile{{}, source_->file().reading}}, path}, Purpose::Change);
}

void SetupEditor::useEveryPixel()
{
    source_->useEveryPixel();
    target_->useEveryPixel();
}

/// All at once, as on the command line, so that no answer is ever to half of one problem and half of another.
void SetupEditor::load(ProblemFiles files, Purpose purpose)
{
    const QString known = costs_.matrix ? toQt(costs_.matrix->name) : QString();
    loading_.start([=, this, held = std::array{source_->input(), target_->input()}](
                       const std::stop_token& stop) mutable {
        // A workbook may have gained its prices since. Those that the user has set aside stay so.
        if (const QString sheet =
                purpose == Purpose::Reload && files.costs.isEmpty() ? priceSheetOf(files) : QString();
            sheet != known && !sheet.isEmpty())
            files.costs = sheet;
        Loaded loaded;
        const auto onFault = [&](std::size_t k, const InputError& error) {
            k < 2 ? loaded.sides.at(k).fail(error) : void(loaded.costFault = messageOf(error));
        };
        const ProblemData data =
            loadProblem(files, {.onFault = onFault, .stop = stop, .mostPixels = quickPixels}, held);
        loaded.costs = data.costs;
        for (std::size_t k = 0; k < 2; ++k) {
            loaded.sides.at(k).source = {files.sides.at(k).path};
            loaded.sides.at(k).reading = files.sides.at(k).reading;
            loaded.sides.at(k).input = data.sides.at(k);
        }
        return [=, this] { receive(loaded, purpose); };
    });
}

bool SetupEditor::keepUnchanged(Loaded& loaded) const
{
    bool isUnchanged = true;
    for (InputPicker::Outcome& side : loaded.sides) {
        const InputPtr& held = (&side == loaded.sides.data() ? source_ : target_)->input();
        if (side.input && held && readsAlike(*side.input, *held))
            side.input = held;
        isUnchanged &= side.source.isEmpty() || (held && side.input == held);
    }
    if (sameCosts(loaded.costs.matrix.get(), form_->costs().get()))
        loaded.costs.matrix = form_->costs();
    return isUnchanged && loaded.costs.matrix == form_->costs() && loaded.costFault.isEmpty();
}

void SetupEditor::receive(Loaded loaded, Purpose purpose)
{
    if (purpose == Purpose::Reload && keepUnchanged(loaded))
        return;
    if (source_->input() || target_->input())
        emit replacing(purpose == Purpose::Reload ? "reload" : "change of data");
    if (purpose == Purpose::Reload) {
        const auto outdate = [this](const auto& held, const auto& read) {
            if (held && held != read)
                outdated_.emplace_back(held);
        };
        outdate(source_->input(), loaded.sides[0].input);
        outdate(target_->input(), loaded.sides[1].input);
        outdate(form_->costs(), loaded.costs.matrix);
        emit reloading();
    }
    for (const InputPicker::Outcome& side : loaded.sides) {
        if (!side.source.isEmpty())
            (&side == loaded.sides.data() ? source_ : target_)->receive(side);
    }
    costs_ = loaded.costs;
    costFault_ = loaded.costFault;
    isExamples_ &= purpose == Purpose::Open;
    // A matrix that was chosen ahead of its files stays. One that served other files goes with them.
    const bool keepsCosts = std::exchange(costsAwaitFiles_, purpose == Purpose::Change) && !costs_.matrix;
    suitData([&](Problem& formulation) {
        if (purpose == Purpose::Open)
            formulation = suited(formulation, {}, std::exchange(needs_, {}));
        if (!keepsCosts)
            formulation.costs = costs_.matrix;
        if (formulation.costs) {
            for (const ParameterInfo& parameter : describe(formulation.metric).parameters)
                formulation.parameters.erase(parameter.name);
        }
    });
    if (purpose == Purpose::Open) {
        for (const InputPicker::Outcome& side : loaded.sides)
            emit opened(side.source.path);
        emit inputChosen();
    }
    emit edited();
}

} // namespace otlab
