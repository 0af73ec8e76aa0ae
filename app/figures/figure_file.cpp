#include "figures/figure_file.h"

#include "io/files.h"
#include "io/images/gif.h"

namespace otlab {

const QStringList& figureSuffixes()
{
    static const QStringList suffixes{"png", "pdf", "svg"};
    return suffixes;
}

const QStringList& filmSuffixes()
{
    static const QStringList suffixes = figureSuffixes() + QStringList{"gif"};
    return suffixes;
}

std::function<void(const std::stop_token&)> drawnFor(const QString& path, const Figure& figure,
                                                     const std::function<void()>& between)
{
    figure.validate();
    const QString format = io::suffixOf(path);
    if (format == "png") {
        return [path, image = figure.image()](const std::stop_token& /*quick*/) {
            io::writeFile(path, [&](QIODevice& file) { image.save(&file, "png"); });
        };
    }
    if (format != "gif")
        return [path, bytes = figure.drawing(format)](const std::stop_token& /*quick*/) {
            io::writeFile(path, bytes);
        };
    if (figure.frameCount() == 0)
        throw UsageError(
            path.toStdString() +
            ": nothing in this figure moves. The geometry does, and so does the plan of a run that kept snapshots");
    QList<QImage> frames;
    for (int k = 0; k < figure.frameCount(); ++k) {
        frames << figure.frame(k);
        if (between)
            between();
    }
    return [path, frames](const std::stop_token& stop) { io::writeGif(path, frames, stop); };
}

} // namespace otlab
