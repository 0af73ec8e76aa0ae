#include "window/preferences.h"

#include "core/storage/archive.h"

#include <QApplication>
#include <QMainWindow>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStyle>

namespace otlab::preferences {

bool darkTheme()
{
    static const bool desktopIsDark = QApplication::palette().window().color().lightness() < 128;
    return QSettings().value("theme", desktopIsDark ? "dark" : "light") == "dark";
}

void setDarkTheme(bool dark)
{
    QSettings().setValue("theme", dark ? "dark" : "light");
}

void restoreLayout(QMainWindow& window)
{
    const QSettings settings;
    if (!window.restoreGeometry(settings.value("layout/window").toByteArray())) {
        const QSize wanted(1400, 860);
        const QSize room = window.screen()->availableSize().shrunkBy({0, 40, 0, 0}); // the title bar
        window.resize(wanted.boundedTo(room));
        if (window.size() != wanted)
            window.setWindowState(Qt::WindowMaximized);
    }
    // It may have been saved on a larger screen.
    if (const QRect room = window.screen()->availableGeometry().adjusted(0, 40, 0, 0);
        !window.isMaximized() && !room.adjusted(0, -40, 0, 0).contains(window.geometry()))
        window.setGeometry(QStyle::alignedRect(Qt::LeftToRight, Qt::AlignCenter,
                                               window.size().boundedTo(room.size()), room));
    for (QSplitter* splitter : window.findChildren<QSplitter*>())
        splitter->restoreState(settings.value("layout/" + splitter->objectName()).toByteArray());
}

void saveLayout(const QMainWindow& window)
{
    QSettings settings;
    settings.setValue("layout/window", window.saveGeometry());
    for (const QSplitter* splitter : window.findChildren<QSplitter*>())
        settings.setValue("layout/" + splitter->objectName(), splitter->saveState());
}

QList<Recent> recentFiles()
{
    QList<Recent> files;
    for (const QString& entry : QSettings().value("recent").toStringList())
        files.append({entry.section(' ', 0, 0), entry.section(' ', 1)});
    return files;
}

void addRecentFile(const Recent& file)
{
    constexpr qsizetype most = 12;
    QStringList entries = QSettings().value("recent").toStringList();
    entries.prepend(file.page + ' ' + storage::lastingPath(file.path));
    entries.removeDuplicates();
    QSettings().setValue("recent", entries.mid(0, most));
}

} // namespace otlab::preferences
