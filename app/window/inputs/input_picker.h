#pragma once

#include "core/inputs/together.h"
#include "core/jobs/job.h"

#include <QPointer>
#include <QWidget>

class QMenu;

namespace otlab {

class InputSlot;
class Notice;
class Saver;

/// One measure of a page, however it arrives: by dialog, drop, paste or drawing. Another file that cannot be
/// read says why, and leaves the earlier input in place. Its own file that no longer reads leaves none.
class InputPicker : public QWidget {
    Q_OBJECT

public:
    /// What came of reading: an input, or why there is none.
    struct Outcome {
        void fail(const InputError& error);

        InputSource source;
        io::Reading reading;
        InputPtr input;
        QString fault;
        bool isAmbiguous = false;
    };

    InputPicker(const QString& role, const QColor& color, Saver& saver);

    [[nodiscard]] const InputPtr& input() const { return input_; }
    /// Null empties it.
    void setInput(InputPtr input);
    /// The same for a file that was read elsewhere. A doubt about it opens the preview.
    void receive(const Outcome& outcome);
    /// The same input as it reads beside others. If that took a new guess, the preview opens.
    void refine(const InputPtr& input);
    void swapWith(InputPicker& other);
    void setRole(const QString& role, const QColor& color);
    /// A drawing lies where the partner does, unless this input has a place of its own.
    void setPartner(const InputPicker* partner) { partner_ = partner; }
    /// Gives what a table is read together with.
    void setCompany(std::function<io::Company()> company) { company_ = std::move(company); }
    /// From then on, the rows of a table are samples unless the user says otherwise.
    void readAsSamples() { samples_ = true; }
    /// From then on, its owner tells the input's notes.
    void hideNotes() { showsNotes_ = false; }
    void showLoading(bool loading);
    /// Whether it stands for a file or a paste that could not be read.
    [[nodiscard]] bool isUnread() const { return !input_ && !source_.isEmpty(); }
    /// What reload() would read. It has no path unless there is a file.
    [[nodiscard]] InputFile file() const { return {source_.path, reading_}; }
    [[nodiscard]] bool loading() const { return job_.busy(); }
    [[nodiscard]] QMenu* menu() const;

    void browse();
    void open(const QString& path);
    void paste();
    void reload();
    void useEveryPixel();
    void readDifferently();
    void draw();

signals:
    /// An input is about to go, by the user's doing. `cause` completes "Undo ...".
    void replacing(const QString& cause);
    /// By the user's doing, as opposed to setInput().
    void changed();
    void opened(const QString& path);
    void loadingChanged();

private:
    void load(const InputSource& source, const io::Reading& reading, bool isReload = false);
    void conclude(const Outcome& outcome, bool isReload);
    void complain(const Outcome& outcome);
    void preview(const InputSource& source, const io::Reading& reading);
    void askAbout(const InputSource& source, const io::Reading& reading);
    void accept(const InputPtr& input, const InputSource& source);
    void showNotes();
    void exportInput();

    QString role_;
    QColor color_;
    Saver& saver_;
    InputSlot* slot_;
    Notice* notice_;
    QAction* reread_;
    QAction* export_;
    QPointer<const InputPicker> partner_;
    std::function<io::Company()> company_ = [] { return io::Company(); };
    bool samples_ = false;
    bool showsNotes_ = true;
    InputPtr input_;
    InputSource source_;
    io::Reading reading_;
    Job job_;
};

/// What was skipped or guessed in reading it, as a sentence without its capital; or nothing.
QString readingNote(const Input& input);

} // namespace otlab
