#include "window/inputs/input_picker.h"

#include "core/jobs/saver.h"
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
/// A photo as masses would take minutes to solve, which nobody expects of a drop.
constexpr Index mostPixels = Index{256} * 256;
constexpr double shrunkPixels = 180 * 180;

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

InputPicker::InputPicker(const QString& role, const QColor& color, Saver& saver)
    : role_(role), color_(color), saver_(saver), slot_(new InputSlot(role)), notice_(new Notice)
{
    stackIn(this, {slot_, notice_});

    menu()->addAction("&Open…", this, &InputPicker::browse);
    menu()->addAction("&Paste", this, [this] { paste(*QGuiApplication::clipboard()->mimeData()); });
    menu()->addAction("&Draw a histogram…", this, &InputPicker::draw);
    reread_ = menu()->addAction("&Read it differently…", this, [this] { preview(source_, input_->reading); });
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
    notice_->clear();
    reread_->setEnabled(!source_.isEmpty());
    export_->setEnabled(input_ != nullptr);
    setRole(role_, color_);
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
    if (input_)
        slot_->display(input_->title(), withoutOptions(input_->description), input_->measure, color_);
    else
        slot_->clear();
}

void InputPicker::accept(const InputPtr& input, const InputSource& source)
{
    setInput(input);
    source_ = source;
    reread_->setEnabled(!source.isEmpty());
    showNotes();
    if (!input->path.isEmpty())
        emit opened(input->path);
    emit changed();
}

void InputPicker::showNotes()
{
    QString notes = withoutOptions(input_->notes.join("; "));
    if (notes.isEmpty()) {
        notice_->clear();
        return;
    }
    notes[0] = notes[0].toUpper();
    notice_->inform(notes + ".", source_.isEmpty() ? "" : "Read it differently…",
                    [this] { reread_->trigger(); });
}

void InputPicker::browse()
{
    if (const QString path = ask::fileToOpen(this, "Open: " + role_.toLower(), "data", ask::dataFilter());
        !path.isEmpty())
        open(path);
}

void InputPicker::open(const QString& path)
{
    load({.path = path}, {}, true);
}

void InputPicker::paste(const QMimeData& clipboard)
{
    // A spreadsheet offers its cells as a picture too, so text in rows or columns comes first.
    const bool cells = clipboard.hasText() && (!clipboard.hasImage() || clipboard.text().contains('\t') ||
                                               clipboard.text().contains('\n'));
    if (const QStringList files = localFilesIn(&clipboard); !files.isEmpty())
        open(files.front());
    else if (cells)
        load({.text = clipboard.text().toUtf8()}, {}, true);
    else if (clipboard.hasImage())
        load({.image = clipboard.imageData().value<QImage>()}, {}, true);
    else
        notice_->complain("The clipboard holds no cells and no image");
}

void InputPicker::reload()
{
    if (input_ && !input_->path.isEmpty())
        load(source_, input_->reading, false);
}

void InputPicker::load(const InputSource& source, const io::Reading& reading, bool mayShrink)
{
    job_.start([=, this, company = company_(),
                samples = samples_](const std::stop_token& stop) -> Job::Finish {
        try {
            io::Reading expected = samples ? asSamples({}, reading) : reading;
            expected.resize =
                mayShrink && !source.isTable() ? Index(std::sqrt(shrunkPixels)) : expected.resize;
            const TablePtr table = source.table(reading.decimal, stop, io::Purpose::measure(expected));
            io::Reading used = samples ? asSamples(*table, reading) : reading;
            const bool shrinks = mayShrink && table->whiteLevel > 0 && table->rows * table->cols > mostPixels;
            const double factor = std::sqrt(shrunkPixels / double(table->rows * table->cols));
            used.resize =
                shrinks ? std::llround(factor * double(std::max(table->rows, table->cols))) : used.resize;
            const InputPtr input = inputFrom(table, source.path, used, company);
            if (!input->guesses.empty())
                return [=, this] { askAbout(source, used); };
            return [=, this] {
                accept(input, source);
                if (shrinks)
                    notice_->inform("The image was shrunk, to solve in moments.", "Choose its size…",
                                    [this] { reread_->trigger(); });
            };
        } catch (const io::AmbiguousInput&) {
            return [=, this] { askAbout(source, reading); };
        } catch (const InputError& error) {
            return [=, this, message = messageOf(error)] {
                notice_->complain(message, source.isTable() ? "Choose how to read it…" : "",
                                  [=, this] { preview(source, reading); });
            };
        }
    });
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
            load(source, reading, false);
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
        saver_.save(
            path, [path, input = input_](const auto& /*quick*/) { io::writeMeasure(path, input->measure); });
}

} // namespace otlab
