#include "features/color/export.h"

#include "core/jobs/saver.h"
#include "features/color/model/batch.h"
#include "features/color/model/previewer.h"
#include "io/cube.h"
#include "io/files.h"
#include "widgets/notice.h"
#include "window/dialogs.h"

#include <QFileInfo>
#include <QPointer>

namespace otlab {

void exportPhoto(QWidget* parent, const Previewer& previewer, Saver& saver, Notice& notice)
{
    const Photo photo = previewer.photo()->photo;
    QStringList suffixes = io::photoSuffixes();
    suffixes.move(
        std::max<qsizetype>(0, suffixes.indexOf(io::suffixOf(Batch::intoFolder({photo.path}, {})[0].output))),
        0);
    const QString path = ask::fileToSave(parent, "Save the photo", "results",
                                         QFileInfo(photo.path).completeBaseName() + " graded", suffixes);
    if (path.isEmpty())
        return;
    const auto notes = std::make_shared<QStringList>();
    saver.save(
        path,
        [=, grade = previewer.grade(), recipe = previewer.recipe()](const std::stop_token& stop) {
            *notes = deliver(path, prepared(photo, recipe), grade, recipe, stop).notes;
        },
        [notes, shown = QPointer<Notice>(&notice)] {
            if (shown)
                shown->inform(notes->join("; "));
        });
}

void exportColorTable(QWidget* parent, const Previewer& previewer, Saver& saver)
{
    const QString path =
        ask::fileToSave(parent, "Save the color table", "results",
                        QFileInfo(previewer.references().title()).completeBaseName(), {"cube"});
    const Recipe& recipe = previewer.recipe();
    if (!path.isEmpty())
        saver.save(path, [path, grade = previewer.grade(), look = recipe.look,
                          space = recipe.delivery.srgb ? color::RgbSpace() : previewer.photo()->space](
                             const auto& /*quick*/) { io::writeCube(path, grade(look, space)); });
}

} // namespace otlab
