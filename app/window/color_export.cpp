#include "window/color_export.h"

#include "io/cube.h"
#include "io/files.h"
#include "widgets/notice.h"
#include "window/dialogs.h"
#include "workspace/batch.h"
#include "workspace/darkroom.h"
#include "workspace/saver.h"

#include <QFileInfo>

namespace otlab {

void exportPhoto(QWidget* parent, const Darkroom& darkroom, Saver& saver, Notice& notice)
{
    const Photo photo = darkroom.photo()->photo;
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
        [=, grade = darkroom.grade(), recipe = darkroom.recipe()](const std::stop_token& stop) {
            *notes = deliver(path, prepared(photo, recipe), grade, recipe, stop).notes;
        },
        [notes, notice = QPointer(&notice)] {
            if (notice)
                notice->inform(notes->join("; "));
        });
}

void exportColorTable(QWidget* parent, const Darkroom& darkroom, Saver& saver)
{
    const QString path =
        ask::fileToSave(parent, "Save the color table", "results",
                        QFileInfo(darkroom.references().title()).completeBaseName(), {"cube"});
    const Recipe& recipe = darkroom.recipe();
    if (!path.isEmpty())
        saver.save(path, [path, grade = darkroom.grade(), look = recipe.look,
                          space = recipe.delivery.srgb ? color::RgbSpace() : darkroom.photo()->space](
                             const auto& /*quick*/) { io::writeCube(path, grade(look, space)); });
}

} // namespace otlab
