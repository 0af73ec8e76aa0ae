#include "features/color/batch_dialog.h"

#include "features/color/model/batch.h"
#include "io/files.h"
#include "widgets/notice.h"
#include "widgets/parts.h"
#include "widgets/theme.h"
#include "window/dialogs.h"

#include <QCheckBox>
#include <QDir>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>
#include <QRadioButton>

namespace otlab {

namespace {

std::optional<Batch> askForBatch(QWidget* parent, const Previewer& previewer, const QStringList& photos)
{
    Dialog dialog(parent, "Color a batch", "Start");
    dialog.setMinimumWidth(520);
    auto* folder = new QLineEdit(QFileInfo(photos.front()).dir().filePath("graded"));
    QPushButton* browse = makeButton("Choose…");
    const References& references = previewer.references();
    auto* each = new QRadioButton("Match each photo by itself, for a set that should look alike");
    auto* fitOnce = new QRadioButton("Match them all at once, so that frames do not flicker");
    auto* previewed = new QRadioButton("Apply the look in the preview, exactly as it is");
    (references.look ? previewed : each)->setChecked(true);
    previewed->setEnabled(previewer.grade() || references.look);
    auto* replaces = new QCheckBox("Replace files of the same names in that folder");
    auto* row = new QHBoxLayout;
    row->addWidget(makeLabel("Into the folder"));
    row->addWidget(folder, 1);
    row->addWidget(browse);
    folder->setAccessibleName("Folder");
    dialog.add(makeLabel(QString("%1 will take the colors of %2, with the page's settings but no mask.")
                             .arg(photos.size() == 1 ? "One photo" : QString("%1 photos").arg(photos.size()),
                                  references.title()),
                         nullptr, true));
    for (QRadioButton* way : {each, fitOnce, previewed}) {
        dialog.add(way);
        way->setVisible(!references.look);
    }
    dialog.add(row);
    dialog.add(replaces);
    QObject::connect(browse, &QPushButton::clicked, &dialog, [&] {
        if (const QString chosen = ask::folder(&dialog, "Choose the folder for the results", "results");
            !chosen.isEmpty())
            folder->setText(chosen);
    });

    Batch batch{.recipe = previewer.recipe()};
    const bool accepted = dialog.ask([&] {
        batch.items = Batch::intoFolder(photos, folder->text());
        batch.fitOnce = fitOnce->isChecked();
        batch.known = references.look          ? gradeOf(references.look)
                      : previewed->isChecked() ? previewer.grade()
                                               : Grade();
        batch.references.clear();
        for (const LoadedPhotoPtr& loaded : batch.known ? std::vector<LoadedPhotoPtr>() : references.photos)
            batch.references.emplace_back([loaded] { return loaded->photo; });
        io::requireFolder(folder->text());
        batch.check();
        for (const Batch::Item& item : batch.items) {
            if (!replaces->isChecked() && QFileInfo::exists(item.output))
                throw InputError(QFileInfo(item.output).fileName().toStdString() +
                                 " is already there. Choose another folder, or check Replace");
        }
    });
    return accepted ? std::optional(batch) : std::nullopt;
}

void showProgress(QWidget* parent, const Batch& batch)
{
    Dialog dialog(parent, "Coloring the batch", "Done");
    dialog.setMinimumWidth(560);
    auto* bar = new QProgressBar;
    auto* log = new QListWidget;
    QLabel* tally = makeLabel("Starting…");
    bar->setRange(0, static_cast<int>(batch.items.size()));
    bar->setTextVisible(false);
    log->setAccessibleName("Results");
    log->setWordWrap(true);
    dialog.add(tally);
    dialog.add(bar);
    dialog.add(log, true);
    dialog.setAcceptable(false);

    int failures = 0;
    const auto report = [&](const Batch::Outcome& outcome) {
        const bool written = outcome.error.isEmpty();
        const bool converged = std::ranges::all_of(outcome.solves, succeeded, &Summary::status);
        auto* item = new QListWidgetItem(written ? QFileInfo(outcome.item.output).fileName() +
                                                       (converged ? "" : " (the solver did not converge)")
                                                 : outcome.error,
                                         log);
        item->setToolTip(plainToolTip(outcome.notes.join('\n')));
        if (!written || !converged)
            item->setForeground(Theme::current().fault);
        failures += written ? 0 : 1;
        log->scrollToBottom();
        bar->setValue(log->count());
        tally->setText(QString("%1 of %2 written").arg(log->count() - failures).arg(bar->maximum()) +
                       (failures > 0 ? QString(", %1 failed").arg(failures) : ""));
    };
    Job job; // it ends before the dialog and `report` do
    QObject::connect(&job, &Job::failed, tally, &QLabel::setText);
    QObject::connect(&job, &Job::busyChanged, &dialog, [&](bool busy) {
        dialog.setAcceptable(!busy);
        dialog.setCancellable(busy);
    });
    job.start([&](const std::stop_token& stop) {
        batch.process(
            [&](const Batch::Outcome& outcome) { job.post([&report, outcome] { report(outcome); }); }, stop);
        return Job::Finish();
    });
    dialog.ask();
}

} // namespace

void runBatch(QWidget* parent, const Previewer& previewer, QStringList photos)
{
    if (photos.isEmpty())
        photos = ask::filesToOpen(parent, "Choose the photos to color", "photos", ask::photoFilter());
    if (const auto batch = photos.isEmpty() ? std::nullopt : askForBatch(parent, previewer, photos))
        showProgress(parent, *batch);
}

} // namespace otlab
