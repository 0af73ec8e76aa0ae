#pragma once

#include <QStringList>

class QMainWindow;

/// What is remembered from one start to the next, in QSettings. docs/window.md lists the keys.
namespace otlab::preferences {

bool darkTheme();
void setDarkTheme(bool dark);

/// The window's place and the sizes of its named splitters.
void restoreLayout(QMainWindow& window);
void saveLayout(const QMainWindow& window);

struct Recent {
    QString page;
    QString path;
};

/// The latest first.
QList<Recent> recentFiles();
void addRecentFile(const Recent& file);

} // namespace otlab::preferences
