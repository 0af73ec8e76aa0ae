#include "window/inputs/input_picker.h"

#include "core/jobs/saver.h"
#include "io/meaning/rebinning.h"
#include "io/measure_writer.h"
#include "picture/style.h"
#include "widgets/histogram_sketch.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/theme.h"
#include "window/dialogs.h"
#include "window/inputs/import_dialog.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QMenu>
#include <QMimeData>

namespace otlab {

namespace {
/// The input itself if it can be drawn on, and otherwise empty bars where it or its partner lies.
Measure canvasFor(const InputPtr& input, const InputPtr& partner)
{
    for (const InputPtr& model : {input, partner}) {
        if (!model || model->measure.dimension != 1)
            continue;
        const Measure& measure = model->measure;
        if (measure.size() <= 500 && std::ranges::is_sorted(measure.positions))
            return Measure::histogram(model == input ? measure.weights : std::vector<double>(measure.size()),
                                      measure.positions);
        Measure bars = Measure::histogram(std::vector<double>(100));
        const auto [low, high] = std::ranges::minmax(measure.positions);
        for (double& position : bars.positions)
            position = std::lerp(low, high, position / 99);
        return bars;
    }
    return Measure::histogram(std::vector<double>(100));
}
} // namespace

QString readingNote(const Input& input)
{
    QStringList clauses = input.notes;
    for (const io::Guess& guess : input.guesses)
        clauses << guess.what;
    return clauses.isEmpty() ? QString() : withoutOptions(clauses.join("; ")) + ".";
}

void InputPicker::Outcome::fail(const InputError& error)
{
    fault = messageOf(error);
    isAmbiguous = dynamic_cast<const io::AmbiguousInput*>(&error) != nullptr;
}

InputPicker::InputPicker(const QString& role, const QColor& color, Saver& saver)
    : role_(role), color_(color), saver_(saver), slot_(new InputSlot(role)), notice_(new Notice)
{
    stackIn(this, {slot_, notice_});

    menu()->addAction("&Open…", this, &InputPicker::browse);
    menu()->addAction("&Paste", this, [this] { paste(); });
    menu()->addAction("&Draw a histogram…", this, &InputPicker::draw);
    reread_ = menu()->addAction("&Read it differently…", this, &InputPicker::readDifferently);
    export_ = menu()->addAction("&Save as…", this, &InputPicker::exportInput);
    setInput(nullptr);

    connect(slot_, &InputSlot::clicked, this, &InputPicker::browse);
    connect(slot_, &InputSlot::dropped, this, [this](const QStringList& paths) { open(paths.front()); });
    connect(&job_, &Job::failed, notice_, [this](const QString& message) { notice_->complain(message); });
    connect(&job_, &Job::busyChanged, slot_, &InputSlot::setLoading);
    connect(&job_, &Job::busyChanged, this, &InputPicker::loadingChanged);
}

QMenu* InputPicker::menu() const
{
    return slot_->menu();
}

void InputPicker::setInput(InputPtr input)
{
    job_.abandon();
    input_ = std::move(input);
    source_ = {.path = input_ ? input_->path : QString()};
    reading_ = input_ ? input_->reading : io::Reading();
    notice_->clear();
    setRole(role_, color_);
}

void InputPicker::receive(const Outcome& outcome)
{
    const bool guessed = outcome.input && !outcome.input->guesses.empty() && outcome.input != input_;
    setInput(outcome.input);
    source_ = outcome.source;
    reading_ = input_ ? reading_ : outcome.reading;
    setRole(role_, color_);
    input_ ? showNotes() : complain(outcome);
    if (guessed || outcome.isAmbiguous)
        askAbout(source_, reading_);
}

void InputPicker::swapWith(InputPicker& other)
{
    const auto [own, others] =
        std::pair(Outcome{source_, reading_, input_}, Outcome{other.source_, other.reading_, other.input_});
    for (const auto& [picker, outcome] : {std::pair(this, others), std::pair(&other, own)}) {
        picker->setInput(outcome.input);
        picker->source_ = outcome.source;
        picker->setRole(picker->role_, picker->color_);
    }
}

void InputPicker::showLoading(bool loading)
{
    slot_->setLoading(loading);
}

void InputPicker::complain(const Outcome& outcome)
{
    notice_->complain(withoutOptions(outcome.fault), outcome.source.isTable() ? "Choose how to read it…" : "",
                      [this, outcome] { preview(outcome.source, outcome.reading); });
}

void InputPicker::refine(const InputPtr& input)
{
    if (input == input_ || !input || loading())
        return;
    const bool guessed = !input->guesses.empty() && input->guesses != input_->guesses;
    input_ = input;
    setRole(role_, color_);
    showNotes();
    if (guessed && !source_.isEmpty())
        askAbout(source_, input->reading);
}

void InputPicker::setRole(const QString& role, const QColor& color)
{
    role_ = role;
    color_ = color;
    setObjectName(role);
    slot_->setRole(role);
    reread_->setEnabled(!source_.isEmpty());
    export_->setEnabled(input_ != nullptr);
    if (input_)
        slot_->display(input_->title(), withoutOptions(input_->description), input_->measure, color_);
    else if (isUnread())
        slot_->display(source_.title(), "It could not be read", QImage());
    else
        slot_->clear();
}

void InputPicker::accept(const InputPtr& input, const InputSource& source)
{
    if (input_)
        emit replacing("new " + role_.toLower());
    setInput(input);
    source_ = source;
    setRole(role_, color_);
    showNotes();
    if (!input->path.isEmpty())
        emit opened(input->path);
    emit changed();
}

void InputPicker::showNotes()
{
    QString notes = showsNotes_ ? readingNote(*input_) : QString();
    if (notes.isEmpty()) {
        notice_->clear();
        return;
    }
    notes[0] = notes[0].toUpper();
    notice_->inform(notes, source_.isEmpty() ? "" : "Read it differently…", [this] { readDifferently(); });
}

void InputPicker::browse()
{
    if (const QString path = ask::fileToOpen(this, "Open: " + role_.toLower(), "data", ask::dataFilter());
        !path.isEmpty())
        open(path);
}

void InputPicker::open(const QString& path)
{
    load({.path = path}, {});
}

void InputPicker::paste()
{
    const QMimeData& clipboard = *QGuiApplication::clipboard()->mimeData();
    // A spreadsheet offers its cells as a picture too, so text in rows or columns comes first.
    const bool cells = clipboard.hasText() && (!clipboard.hasImage() || clipboard.text().contains('\t') ||
                                               clipboard.text().contains('\n'));
    if (const QStringList files = localFilesIn(&clipboard); !files.isEmpty())
        open(files.front());
    else if (cells)
        load({.text = clipboard.text().toUtf8()}, {});
    else if (clipboard.hasImage())
        load({.image = clipboard.imageData().value<QImage>()}, {});
    else
        notice_->complain("The clipboard holds no cells and no image");
}

void InputPicker::reload()
{
    if (!source_.path.isEmpty())
        load(source_, reading_, true);
}

void InputPicker::useEveryPixel()
{
    io::Reading whole = reading_;
    whole.shrink = 1;
    whole.shrinksUnasked = false;
    if (!input_ || !input_->isShrunk())
        return;
    if (source_.isEmpty())
        notice_->complain("Only the shrunk image was kept; paste it again");
    else
        load(source_, whole);
}

void InputPicker::readDifferently()
{
    if (!source_.isEmpty())
        preview(source_, reading_);
}

void InputPicker::load(const InputSource& source, const io::Reading& reading, bool isReload)
{
    job_.start([=, this, company = company_(), samples = samples_](const std::stop_token& stop) {
        Outcome outcome{source, reading};
        try {
            auto [table, used] =
                source.measureTable(samples ? asSamples({}, reading) : reading, quickPixels, stop);
            used.as = samples ? asSamples(*table, reading).as : used.as;
            outcome.reading = used;
            outcome.input = inputFrom(table, source.path, used, company);
        } catch (const InputError& error) {
            outcome.fail(error);
        }
        return [=, this] { conclude(outcome, isReload); };
    });
}

void InputPicker::conclude(const Outcome& outcome, bool isReload)
{
    const InputPtr& input = outcome.input;
    if (input && isReload && input_ && readsAlike(*input, *input_))
        return;
    if (input && input->guesses.empty()) {
        accept(input, outcome.source);
    } else if (isReload || !input_) {
        if (input_)
            emit replacing("reload");
        receive(outcome);
        emit changed();
    } else if (input || outcome.isAmbiguous) {
        askAbout(outcome.source, outcome.reading);
    } else {
        complain(outcome);
    }
}

void InputPicker::askAbout(const InputSource& source, const io::Reading& reading)
{
    // Not from within a job's delivery: the dialog has an event loop of its own.
    QTimer::singleShot(0, this, [=, this] {
        if (!QGuiApplication::modalWindow()) {
            preview(source, reading);
            return;
        }
        // Two files that arrive together take turns, and the answer about one may settle the other.
        auto* turn = new QTimer(this);
        connect(turn, &QTimer::timeout, this, [=, this] {
            if (QGuiApplication::modalWindow())
                return;
            turn->stop();
            turn->deleteLater();
            load(source, reading);
        });
        turn->start(100);
    });
}

void InputPicker::preview(const InputSource& source, const io::Reading& reading)
{
    ImportDialog dialog(this, source, reading, company_(), color_);
    if (dialog.ask())
        accept(dialog.input(), dialog.source());
}

void InputPicker::draw()
{
    Measure measure = canvasFor(input_, partner_ ? partner_->input() : nullptr);
    const double total = measure.total() > 0             ? measure.total()
                         : partner_ && partner_->input() ? partner_->input()->measure.total()
                                                         : 1;
    Dialog dialog(this, "Draw: " + role_.toLower(), "Use it");
    auto* sketch = new HistogramSketch(measure.weights, color_);
    dialog.add(
        makeLabel(QString("Drag to draw, or use the arrow keys. The positions run from %1 to %2.")
                      .arg(toQt(rounded(measure.positions.front())), toQt(rounded(measure.positions.back()))),
                  "muted"));
    dialog.add(sketch, true);
    dialog.addButton("Clear", [sketch] { sketch->clear(); });
    dialog.addButton("Smooth", [sketch] { sketch->smooth(); });
    const bool drawn = dialog.ask([&] {
        measure.weights = sketch->heights();
        if (measure.total() == 0)
            throw InputError("Draw at least one bar");
    });
    if (!drawn)
        return;
    const double factor = total / measure.total();
    for (double& weight : measure.weights)
        weight *= factor;
    accept(generatedInput(std::move(measure), "Drawn"), {});
}

void InputPicker::exportInput()
{
    const QString path =
        ask::fileToSave(this, "Save as", "data", role_.toLower(), io::measureSuffixes(input_->measure));
    if (!path.isEmpty())
        saver_.save(path, [path, input = input_](const auto& /*quick*/) {
            // A file's cells are one pixel wide, so a shrunk image goes back to its own size.
            const Measure& measure = input->measure;
            const Index side = std::max(measure.gridRows, measure.gridCols) * input->reading.shrink;
            io::writeMeasure(path, input->isShrunk() ? io::resizedGrid(measure, side) : measure);
        });
}

} // namespace otlab
