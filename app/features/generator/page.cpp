#include "features/generator/page.h"

#include "core/inputs/examples.h"
#include "core/inputs/notes.h"
#include "core/storage/json.h"
#include "features/generator/scenes.h"
#include "io/files.h"
#include "io/measure_writer.h"
#include "picture/style.h"
#include "widgets/forms/method_form.h"
#include "widgets/forms/number_field.h"
#include "widgets/forms/slider_field.h"
#include "widgets/forms/training_form.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/sidebar.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/inputs/input_picker.h"
#include "window/scene_panel.h"

#include <QAction>
#include <QCheckBox>
#include <QFormLayout>
#include <QToolButton>

namespace otlab {

namespace {

struct SampleView {
    QString title;
    QString subtitle;
    Scene scene;
};

SampleView viewOf(const Measure& data, const learning::Fit* fit, int color)
{
    if (!fit)
        return {color == 0 ? "Samples" : "Rival's samples", {}, samplesScene(data, nullptr, color)};
    // The same noise at every frame, so that each sample is seen to move.
    const Measure generated = fit->generator.sample(
        data.dimension == 1 ? 20'000 : std::clamp<Index>(200'000 / data.dimension, 50, 1500), 0);
    const double kept = fit->generator.spreadKept(generated, data);
    const QString spread = kept < 1e3 ? SliderField::asPercent(kept) + " of the data's spread" : QString();
    return {titleOf(*fit), fit->status == Status::Diverged ? toQt(fit->reason) : spread,
            samplesScene(data, &generated, color)};
}

} // namespace

GeneratorPage::GeneratorPage(Saver& saver)
    : Page("Generator", saver), data_(new InputPicker("Data", Theme::current().source, saver)),
      methodForm_(new MethodForm), compares_(new QCheckBox("Train a rival beside it")),
      rivalForm_(new MethodForm("Rival")), trainingForm_(new TrainingForm), notice_(new Notice),
      samples_{new ScenePanel("Samples", "Choose a table with a sample in each row.", saver),
               new ScenePanel("Rival's samples", {}, saver)},
      loss_(new ScenePanel("Loss", "Press Train.", saver))
{
    data_->readAsSamples();
    Sidebar* sidebar = makeSidebar();
    layOut(sidebar,
           makeSplitter("generator", Qt::Vertical,
                        {makeSplitter("generatorTop", Qt::Horizontal, {samples_[0], samples_[1]}), loss_},
                        {2, 1}));
    makeCommands();

    connect(data_, &InputPicker::replacing, this,
            [this](const QString& cause) { keepForUndo(cause, contents()); });
    connect(data_, &InputPicker::changed, this, [this] {
        dropHint();
        notice_->inform(shrinkNote({data_->input()}), "Use every pixel", [this] { data_->useEveryPixel(); });
        trainer_.reset({});
        drawSamples(false);
        emit edited();
    });
    connect(data_, &InputPicker::opened, this, &Page::opened);
    for (MethodForm* form : {methodForm_, rivalForm_}) {
        form->offer(learning::fitMethods());
        connect(form, &MethodForm::changed, this, &Page::edited);
    }
    connect(trainingForm_, &TrainingForm::changed, this, &Page::edited);
    connect(compares_, &QCheckBox::clicked, this, [this](bool compares) {
        rivalForm_->setVisible(compares);
        drawSamples();
        emit edited();
    });
    const auto complain = [this](const QString& message) { notice_->complain(message); };
    connect(&drawing_, &Job::failed, notice_, complain);
    connect(&trainer_, &Trainer::failed, notice_, complain);
    connect(&trainer_, &Trainer::changed, this, &GeneratorPage::showFits);
    connect(&trainer_, &Trainer::finished, this, &Page::edited);
    setState({});
}

Sidebar* GeneratorPage::makeSidebar()
{
    compares_->setToolTip(plainToolTip(
        "A second network with the same start and the same batches, trained by another method."));
    auto* sidebar = new Sidebar;
    sidebar->addHeading("Data");
    sidebar->add(data_);
    sidebar->addHeading("Method");
    sidebar->add(methodForm_);
    sidebar->add(compares_);
    sidebar->add(rivalForm_);
    sidebar->addFold("Training", trainingForm_);
    sidebar->addToFooter(notice_);
    sidebar->addToFooter(makeRunControls(
        "Train", trainer_.pacer(), [this] { return train(); }, [this] { trainer_.stop(); },
        [this] { return trainer_.running(); }));
    return sidebar;
}

void GeneratorPage::makeCommands()
{
    offerUndo();
    addCommand(Menu::Open, "Open &samples…", [this] { data_->browse(); }, QKeySequence::Open);
    for (std::size_t k = 0; k < samples_.size(); ++k) {
        sampleExports_.at(k) = addCommand(
            Menu::Export, k == 0 ? "Generated &samples…" : "&Rival's samples…",
            [this, k] { exportSamples(k); }, k == 0 ? QKeySequence(Qt::CTRL | Qt::Key_E) : QKeySequence(),
            "save");
        samples_.at(k)->addControl(makeToolButton(sampleExports_.at(k)), 0);
    }
    addCommands(Menu::Export, {samples_[0]->exportCommand(), loss_->exportCommand()});
    for (const Example& known : examples("generator")) {
        addExample(known.title, known.hint, [this, known] {
            setState({.data = known.inputs().front(),
                      .training = json::training(known.definition),
                      .rival = {"sinkhorn", {{"epsilon", known.definition["epsilon"].toDouble()}}}});
        });
    }
}

bool GeneratorPage::isEmpty() const
{
    return !data_->input() && !data_->loading() && !data_->isUnread();
}

GeneratorState GeneratorPage::formState() const
{
    return {.data = data_->input(),
            .training = trainingForm_->training(),
            .options = methodForm_->options(),
            .rival = compares_->isChecked() ? rivalForm_->options() : stored_.rival,
            .compares = compares_->isChecked()};
}

GeneratorState GeneratorPage::withFits(GeneratorState state) const
{
    state.fits = trainer_.fitsToKeep();
    return state;
}

void GeneratorPage::store(Workspace& workspace)
{
    if (!data_->input())
        return;
    GeneratorState state = withFits(lastValid(stored_, [this] { return formState(); }));
    state.data = data_->input();
    workspace.put(state);
}

void GeneratorPage::restore(const Workspace& workspace)
{
    setState(workspace.get<GeneratorState>());
}

void GeneratorPage::setState(const GeneratorState& state)
{
    notice_->clear();
    stored_ = state;
    data_->setInput(state.data);
    methodForm_->setOptions(state.options);
    rivalForm_->setOptions(state.rival);
    compares_->setChecked(state.compares);
    rivalForm_->setVisible(state.compares);
    trainingForm_->setTraining(state.training);
    trainer_.reset(state);
    drawSamples(false);
}

void GeneratorPage::open(const QStringList& paths)
{
    data_->open(paths.front());
}

void GeneratorPage::paste()
{
    data_->paste();
}

void GeneratorPage::reload()
{
    data_->reload();
}

bool GeneratorPage::train()
{
    notice_->clear();
    try {
        if (!data_->input())
            throw InputError("Choose the data first");
        stored_ = formState();
    } catch (const std::exception& error) {
        notice_->complain(messageOf(error));
        return false;
    }
    if (!trainer_.state().fits.empty())
        keepForUndo("training", Workspace::of(withFits(trainer_.state())));
    trainer_.start(stored_);
    emit edited();
    return true;
}

void GeneratorPage::showFits()
{
    const std::vector<learning::Fit>& fits = trainer_.state().fits;
    loss_->plot()->setScene(lossScene(fits), !fits.empty());
    for (std::size_t k = 0; k < sampleExports_.size(); ++k)
        sampleExports_.at(k)->setEnabled(k < fits.size());
    drawSamples();

    const Record last = fits.empty() ? Record() : fits.front().last;
    QStringList parts{"step " + toQt(withCommas(last.iteration))};
    for (const learning::Fit& fit : fits)
        parts << titleOf(fit) + ": loss " +
                     toQt(rounded(fit.last.objective) + " in " + duration(fit.last.seconds));
    if (trainer_.running())
        setStatus(parts.join("   ·   "), double(last.iteration) / double(trainer_.state().training.steps));
    else if (fits.empty())
        setStatus("Ready. Press Train, or drop a table of samples here.");
    else
        setStatus((parts << toQt(fits.front().reason)).join("   ·   "));
}

void GeneratorPage::drawSamples(bool sameSubject)
{
    samples_[1]->setVisible(compares_->isChecked() || trainer_.state().fits.size() > 1);
    if (!sameSubject) {
        drawing_.abandon();
        for (const ScenePanel* panel : samples_)
            panel->plot()->setScene({}, false);
    }
    drawing_.follow(
        [this, data = data_->input(), fits = trainer_.state().fits](const std::stop_token& /*quick*/) {
            std::array<SampleView, 2> views{{{"Samples"}, {"Rival's samples"}}};
            for (int k = 0; data && k < 2; ++k)
                views.at(k) = viewOf(data->measure, k < std::ssize(fits) ? &fits[k] : nullptr, k);
            return [this, views] {
                for (std::size_t k = 0; k < views.size(); ++k) {
                    samples_.at(k)->setTitle(views.at(k).title);
                    samples_.at(k)->setSubtitle(views.at(k).subtitle);
                    samples_.at(k)->plot()->setScene(views.at(k).scene);
                }
            };
        });
}

void GeneratorPage::exportSamples(std::size_t which)
{
    const learning::Generator generator = trainer_.state().fits.at(which).generator;
    const Index most = std::min(io::mostPoints, io::mostCells / generator.dimension());
    Dialog dialog(this, "Generate samples", "Choose a file…");
    auto* field = new NumberField(
        "The count", NumberField::wholeNumber("How many samples to generate.", 1, double(most)), 1000);
    QFormLayout* form = makeFormLayout();
    addField(form, "Count", field);
    dialog.add(form);
    Index count = 0;
    if (!dialog.ask([&] { count = static_cast<Index>(field->number()); }))
        return;
    if (const QString path =
            ask::fileToSave(this, "Export the samples", "exports", "samples", {"csv", "npy"});
        !path.isEmpty())
        saver().save(path, [=, seed = trainer_.state().training.seed,
                            data = trainer_.state().data](const auto& /*quick*/) {
            Measure samples = generator.sample(count, seed);
            samples.axes = data->measure.axes;
            io::writeMeasure(path, samples);
        });
}

} // namespace otlab
