#include "support/desk.h"

#include "features/list.h"
#include "widgets/notice.h"
#include "window/document.h"

#include <QAction>
#include <QDeadlineTimer>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QListView>
#include <QPushButton>
#include <QSettings>
#include <QTest>
#include <QTimer>

namespace otlab::testing {

namespace {

QAction* commandNamed(const MainWindow& window, const QString& text)
{
    using enum Page::Menu;
    const Page& page = *window.page();
    for (QAction* action : page.commands(Open) + page.commands(Export) + page.commands(Edit) +
                               page.commands(Run) + page.commands(Examples) + window.document().commands()) {
        if (action->objectName() == text)
            return action;
    }
    return nullptr;
}

} // namespace

Desk::Desk(const QString& page)
{
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"})
        qputenv(variable, files_.path("home").toLocal8Bit());
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, files_.path("home"));
    QApplication::setOrganizationName("otlab");
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    window_ = std::make_unique<MainWindow>(allPages(), allPartReaders());
    window_->showPage(page);
    window_->show();
    if (!QTest::qWaitForWindowExposed(window_.get()))
        throw std::runtime_error("the window did not appear");
}

void Desk::click(const QString& text) const
{
    for (QAbstractButton* button : window_->page()->findChildren<QAbstractButton*>()) {
        if (button->isVisible() && button->text().remove('&') == text) {
            QTest::mouseClick(button, Qt::LeftButton);
            return;
        }
    }
    throw std::runtime_error("there is no button " + text.toStdString());
}

bool Desk::command(const QString& text, const QList<Answer>& answers) const
{
    QAction* action = commandNamed(*window_, text);
    return action && action->isEnabled() && answering(answers, [action] { action->trigger(); });
}

bool Desk::answering(const QList<Answer>& answers, const std::function<void()>& act)
{
    qsizetype answered = 0;
    const QDeadlineTimer patience(30000); // so that a dialog too many fails the test instead of hanging it
    QTimer timer;
    QObject::connect(&timer, &QTimer::timeout, [&] {
        auto* dialog = qobject_cast<QDialog*>(QApplication::activeModalWidget());
        if (dialog && patience.hasExpired())
            dialog->reject();
        else if (dialog && answered < answers.size() && answers[answered](*dialog))
            ++answered;
    });
    timer.start(10);
    act();
    return answered == answers.size() && !patience.hasExpired();
}

QString Desk::notices() const
{
    QStringList lines;
    for (const Notice* notice : window_->findChildren<Notice*>()) {
        if (notice->isVisible())
            lines << notice->text();
    }
    return lines.join('\n');
}

Desk::Answer Desk::choose(const QStringList& paths)
{
    return [paths](QDialog& dialog) {
        auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
        if (!field)
            return false;
        dialog.findChild<QListView*>("listView")->clearSelection(); // as typing does
        field->setText(paths.size() == 1 ? paths[0] : '"' + paths.join("\" \"") + '"');
        dialog.accept();
        return true;
    };
}

Desk::Answer Desk::press(const QString& text)
{
    return [text](QDialog& dialog) {
        for (QPushButton* button : dialog.findChildren<QPushButton*>()) {
            if (button->text().remove('&') == text) {
                QTest::mouseClick(button, Qt::LeftButton);
                return true;
            }
        }
        return false;
    };
}

bool Desk::accept(QDialog& dialog)
{
    QPushButton* button = dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok);
    if (!button || !button->isEnabled())
        return false;
    QTest::mouseClick(button, Qt::LeftButton);
    return true;
}

} // namespace otlab::testing
