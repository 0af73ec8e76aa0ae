#include "window/main_window.h"

#include "io/files.h"
#include "widgets/input_slot.h"
#include "widgets/notice.h"
#include "widgets/panel.h"
#include "widgets/status_bar.h"
#include "widgets/tab_order.h"
#include "widgets/theme.h"
#include "window/document.h"
#include "window/help.h"
#include "window/preferences.h"

#include <QApplication>
#include <QDropEvent>
#include <QFileInfo>
#include <QMenuBar>
#include <QStackedWidget>
#include <QTabBar>
#include <QVBoxLayout>

namespace otlab {

MainWindow::MainWindow(const std::vector<Page::Maker>& pages, PartReaders readers)
{
    (preferences::darkTheme() ? Theme::dark() : Theme::light()).apply();
    setWindowIcon(QIcon(":/icons/otlab.svg"));
    setAcceptDrops(true);

    tabs_ = new QTabBar;
    tabs_->setAccessibleName("Pages");
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    auto* bar = new QFrame;
    bar->setObjectName("pageBar");
    auto* row = new QHBoxLayout(bar);
    row->setContentsMargins(6, 0, 6, 0);
    row->addWidget(tabs_);
    notice_ = new Notice;
    stack_ = new QStackedWidget;
    setCentralWidget(new QWidget);
    auto* layout = new QVBoxLayout(centralWidget());
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(0);
    layout->addWidget(bar);
    layout->addWidget(notice_);
    layout->addWidget(stack_, 1);

    document_ = new Document(
        this, saver_,
        {[this] { return snapshot(); }, [this](const Workspace& workspace) { restore(workspace); },
         [this] { return std::ranges::any_of(pages_, &Page::hasWorkInHand); }, std::move(readers)});
    connect(document_, &Document::failed, notice_,
            [this](const QString& message) { notice_->complain(message); });
    connect(document_, &Document::openingChanged, this, &MainWindow::showStatus);
    makeStatusBar();
    for (const Page::Maker make : pages)
        addPage(make(saver_));
    makeMenus();
    connect(tabs_, &QTabBar::currentChanged, this, &MainWindow::pageChanged);
    pageChanged();
    orderTabs(this);
    preferences::restoreLayout(*this);
}

MainWindow::~MainWindow()
{
    // These hold a reference to the saver, so they go first.
    delete document_;
    for (Page* each : pages_)
        each->disconnect(this);
    qDeleteAll(pages_);
}

void MainWindow::addPage(Page* page)
{
    pages_ << page;
    tabs_->addTab(icon(page->objectName()), page->windowTitle());
    stack_->addWidget(page);
    connect(page, &Page::statusChanged, this, &MainWindow::showStatus);
    connect(page, &Page::edited, document_, &Document::touch);
    connect(page, &Page::adjusted, document_, &Document::adjust);
    connect(page, &Page::pairChosen, this, [this](const Setup& setup, const Options& options) {
        for (Page* each : pages_) {
            if (each->takePair(setup, options))
                showPage(each->objectName());
        }
    });
    connect(page, &Page::opened, this,
            [page](const QString& path) { preferences::addRecentFile({page->objectName(), path}); });
}

/// Every page's commands are in the menu, and those of the page that is showing are visible.
void MainWindow::addPageCommands(QMenu* menu, Page::Menu which)
{
    for (const Page* each : pages_)
        menu->addActions(each->commands(which));
}

void MainWindow::makeFileMenu()
{
    QMenu* file = menuBar()->addMenu("&File");
    file->addActions(document_->commands());
    file->addSeparator();
    addPageCommands(file, Page::Menu::Open);
    QMenu* recent = file->addMenu("Open r&ecent");
    connect(recent, &QMenu::aboutToShow, this, [this, recent] { fillRecent(recent); });
    inputCommands_ << file->addAction("Re&load", QKeySequence(Qt::Key_F5), this,
                                      [this] { page()->reload(); });
    file->addSeparator();
    addPageCommands(file->addMenu("E&xport"), Page::Menu::Export);
    file->addSeparator();
    file->addAction("&Quit", Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::makeMenus()
{
    makeFileMenu();
    QMenu* edit = menuBar()->addMenu("&Edit");
    inputCommands_ << edit->addAction("&Paste", QKeySequence::Paste, this, [this] { page()->paste(); });
    addPageCommands(edit, Page::Menu::Edit);
    makeViewMenu();
    addPageCommands(menuBar()->addMenu("&Run"), Page::Menu::Run);

    // An example leads to its own page, so all of them are always offered.
    QMenu* examples = menuBar()->addMenu("E&xamples");
    for (Page* each : pages_) {
        examples->addSeparator();
        for (QAction* action : each->commands(Page::Menu::Examples)) {
            examples->addAction(action);
            connect(action, &QAction::triggered, this, [this, each] { showPage(each->objectName()); });
        }
    }
    fillHelpMenu(menuBar()->addMenu("&Help"));
}

void MainWindow::makeViewMenu()
{
    QMenu* view = menuBar()->addMenu("&View");
    for (int k = 0; k < pages_.size(); ++k)
        view->addAction("&" + pages_[k]->windowTitle(), QKeySequence(QString("Ctrl+%1").arg(k + 1)), this,
                        [this, k] { tabs_->setCurrentIndex(k); });
    view->addSeparator();
    view->addAction("&Maximize the panel", Qt::CTRL | Qt::Key_M, this, [this] {
        QList<QFrame*> panels = page()->findChildren<QFrame*>("panel");
        panels.removeIf([](const QFrame* panel) { return !panel->isVisible(); });
        const auto attention = [](const QFrame* panel) {
            return 2 * int(panel->underMouse()) + int(panel->isAncestorOf(QApplication::focusWidget()));
        };
        if (!panels.isEmpty())
            static_cast<Panel*>(std::ranges::max(panels, {}, attention))->toggleMaximized();
    });
    QAction* dark = view->addAction("&Dark theme", Qt::CTRL | Qt::Key_D, this, [](bool chosen) {
        preferences::setDarkTheme(chosen);
        (chosen ? Theme::dark() : Theme::light()).apply();
    });
    dark->setCheckable(true);
    dark->setChecked(preferences::darkTheme());
}

void MainWindow::makeStatusBar()
{
    status_ = new StatusBar;
    setStatusBar(status_);
    connect(status_, &StatusBar::cancelled, this, [this] {
        closing_ = false;
        saver_.cancel();
        document_->cancelOpening();
    });
    connect(&saver_, &Saver::began, this, [this](const QString& path) {
        saving_ = QFileInfo(path).fileName();
        notice_->clear();
        showStatus();
    });
    connect(&saver_, &Saver::saved, this, [this](const QString& path) { saved_ = path; });
    connect(&saver_, &Saver::failed, notice_, [this](const QString& message) {
        closing_ = false;
        notice_->complain(message);
    });
    connect(&saver_, &Saver::idle, this, [this] {
        saving_.clear();
        showStatus();
        if (const QString path = std::exchange(saved_, {}); !path.isEmpty())
            status_->display("Saved " + path, page()->progress());
        if (std::exchange(closing_, false))
            QTimer::singleShot(0, this, &QWidget::close);
    });
}

void MainWindow::fillRecent(QMenu* menu)
{
    menu->clear();
    for (const preferences::Recent& recent : preferences::recentFiles()) {
        menu->addAction(QString(recent.path).replace('&', "&&"), this, [this, recent] {
            showPage(recent.page);
            open({recent.path});
        });
    }
    if (menu->isEmpty())
        menu->addAction("Nothing yet")->setEnabled(false);
}

Page* MainWindow::page() const
{
    return pages_[tabs_->currentIndex()];
}

Page* MainWindow::showPage(const QString& name)
{
    const auto found = std::ranges::find(pages_, name, &QObject::objectName);
    if (found != pages_.end())
        tabs_->setCurrentIndex(static_cast<int>(found - pages_.begin()));
    return page();
}

Workspace MainWindow::snapshot() const
{
    Workspace workspace{.page = page()->objectName()};
    for (Page* each : pages_) {
        if (each == page() || !each->showsOnlyItsWelcome())
            each->store(workspace);
    }
    return workspace;
}

void MainWindow::restore(const Workspace& workspace)
{
    notice_->clear();
    for (Page* each : pages_)
        each->replaceContents(workspace);
    showPage(workspace.page)->welcome();
}

void MainWindow::pageChanged()
{
    stack_->setCurrentWidget(page());
    for (QAction* action : inputCommands_)
        action->setEnabled(page()->takesInputs());
    for (const Page* each : pages_) {
        for (const Page::Menu which :
             {Page::Menu::Open, Page::Menu::Export, Page::Menu::Edit, Page::Menu::Run}) {
            for (QAction* action : each->commands(which))
                action->setVisible(each == page());
        }
    }
    if (started_)
        page()->welcome();
    showStatus();
}

void MainWindow::showStatus()
{
    if (!saving_.isEmpty())
        status_->displayWaiting("Saving " + saving_ + "…");
    else if (document_->opening())
        status_->displayWaiting("Opening the workspace…");
    else
        status_->display(page()->status(), page()->progress());
}

void MainWindow::start(const QStringList& paths)
{
    for (const Page* each : pages_) {
        if (std::ranges::any_of(paths, [&](const QString& path) { return each->claims(path); }))
            showPage(each->objectName());
    }
    started_ = true;
    if (paths.size() < 2 || isWorkspace(paths.front()))
        page()->welcome();
    if (!document_->offerRecovery())
        open(paths);
}

void MainWindow::open(const QStringList& paths)
{
    if (paths.isEmpty())
        return;
    if (std::ranges::all_of(paths, isWorkspace))
        QTimer::singleShot(0, this,
                           [this, paths] { document_->open(paths); }); // a drop must end before a dialog
    else if (std::ranges::any_of(paths, isWorkspace))
        notice_->complain("Some of these files are workspaces and some are not; open one kind at a time");
    else
        (page()->takesInputs() ? page() : showPage(pages_.front()->objectName()))->open(paths);
}

void MainWindow::closeEvent(QCloseEvent* event)
{
    closing_ = saver_.busy();
    event->setAccepted(!closing_ && document_->mayLeave([this] { close(); }));
    if (event->isAccepted()) {
        document_->forget();
        preferences::saveLayout(*this);
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    event->setAccepted(!localFilesIn(event->mimeData()).isEmpty());
}

void MainWindow::dropEvent(QDropEvent* event)
{
    event->acceptProposedAction();
    open(localFilesIn(event->mimeData()));
}

} // namespace otlab
