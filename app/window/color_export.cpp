#include "window/color_export.h"

#include "io/cube.h"
#include "io/files.h"
#include "io/photo.h"
#include "window/dialogs.h"
#include "workspace/darkroom.h"
#include "workspace/saver.h"

#include <QFileInfo>

namespace otlab {

void exportPhoto(QWidget* parent, const Darkroom& darkroom, Saver& saver)
{
    const Photo photo = darkroom.photo()->photo;
    QStringList suffixes = io::photoSuffixes();
    suffixes.move(std::max<qsizetype>(0, suffixes.indexOf(io::suffixOf(photo.path))), 0);
    const QString path = ask::fileToSave(parent, "Save the photo", "results",
                                         QFileInfo(photo.path).completeBaseName() + " graded", suffixes);
    if (path.isEmpty())
        return;
    saver.save(path,
               [=, mapping = darkroom.mapping(), look = darkroom.recipe().look](const std::stop_token& stop) {
                   io::writeImage(path, graded(photo, color::tableOf(mapping(), look), look, stop));
               });
}

void exportColorTable(QWidget* parent, const Darkroom& darkroom, Saver& saver)
{
    const QString path =
        ask::fileToSave(parent, "Save the color table", "results",
                        QFileInfo(darkroom.reference()->photo.path).completeBaseName(), {"cube"});
    if (!path.isEmpty())
        saver.save(path,
                   [=, mapping = darkroom.mapping(), look = darkroom.recipe().look](const auto& /*quick*/) {
                       io::writeCube(path, color::tableOf(mapping(), look));
                   });
}

} // namespace otlab
