#pragma once

#include "core/storage/workspace_file.h"
#include "window/page.h"

#include <QMainWindow>

class QStackedWidget;
class QTabBar;

namespace otlab {

class Document;
class Notice;
class StatusBar;

class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(const std::vector<Page::Maker>& pages, PartReaders readers);
    ~MainWindow() override;

    /// Opens the program's arguments, or else the first example.
    void start(const QStringList& paths = {});
    /// Opens workspaces, or gives other files to the page that is showing.
    void open(const QStringList& paths);

    [[nodiscard]] Page* page() const;
    /// By its title in lower case.
    Page* showPage(const QString& name);
    [[nodiscard]] Document& document() const { return *document_; }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addPage(Page* page);
    void makeMenus();
    void makeFileMenu();
    void makeViewMenu();
    void makeStatusBar();
    void addPageCommands(QMenu* menu, Page::Menu which);
    [[nodiscard]] Workspace snapshot() const;
    void restore(const Workspace& workspace);
    void pageChanged();
    void showStatus();
    void fillRecent(QMenu* menu);

    Saver saver_;
    QList<Page*> pages_;
    Document* document_;
    QList<QAction*> inputCommands_;
    QTabBar* tabs_;
    QStackedWidget* stack_;
    Notice* notice_;
    StatusBar* status_;
    QString saving_;
    QString saved_;
    bool started_ = false;
    bool closing_ = false; ///< as soon as what is being saved has been
};

} // namespace otlab
