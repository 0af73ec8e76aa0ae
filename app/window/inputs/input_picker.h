#pragma once

#include "core/inputs/inputs.h"
#include "core/jobs/job.h"

#include <QPointer>
#include <QWidget>

class QMenu;
class QMimeData;

namespace otlab {

class InputSlot;
class Notice;
class Saver;

/// One measure of a page, however it arrives: by dialog, drop, paste or drawing. A load that fails
/// says why, and leaves the earlier input in place.
class InputPicker : public QWidget {
    Q_OBJECT

public:
    InputPicker(const QString& role, const QColor& color, Saver& saver);

    [[nodiscard]] const InputPtr& input() const { return input_; }
    /// Null empties it.
    void setInput(InputPtr input);
    /// The same input as it reads beside others. If that took a new guess, the preview opens.
    void refine(const InputPtr& input);
    void setRole(const QString& role, const QColor& color);
    /// A drawing lies where the partner does, unless this input has a place of its own.
    void setPartner(const InputPicker* partner) { partner_ = partner; }
    /// Gives what a table is read together with.
    void setCompany(std::function<io::Company()> company) { company_ = std::move(company); }
    /// From then on, the rows of a table are samples unless the user says otherwise.
    void readAsSamples() { samples_ = true; }
    [[nodiscard]] bool loading() const { return job_.busy(); }
    [[nodiscard]] QMenu* menu() const;

    void browse();
    void open(const QString& path);
    void paste(const QMimeData& clipboard);
    void reload();
    void draw();

signals:
    /// By the user's doing, as opposed to setInput().
    void changed();
    void opened(const QString& path);
    void loadingChanged();

private:
    void load(const InputSource& source, const io::Reading& reading, bool mayShrink);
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
    InputPtr input_;
    InputSource source_;
    Job job_;
};

} // namespace otlab
