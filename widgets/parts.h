#pragma once

#include <QLabel>

class QAction;
class QComboBox;
class QFormLayout;
class QMenu;
class QPushButton;
class QToolButton;

/// Small pieces in the house style. A role is one that resources/style.qss knows.
namespace otlab {

/// Its text is never taken for markup.
QLabel* makeLabel(const QString& text, const char* role = nullptr, bool wraps = false);
QPushButton* makeButton(const QString& text, const char* role = nullptr);
/// It triggers the action, and is enabled while that is.
QPushButton* makeButton(const QString& text, QAction* action, const char* role = nullptr);
QToolButton* makeToolButton(QAction* action, bool withText = false);
QToolButton* makeMenuButton(QMenu* menu, const QString& accessibleName);
/// It ignores the wheel unless it has the focus, so that scrolling a form changes nothing.
QComboBox* makeComboBox(const QStringList& items, const QString& accessibleName, const char* role = nullptr);
/// Puts the parts one above another, without margins. Returns `parent`.
QWidget* stackIn(QWidget* parent, const QList<QWidget*>& parts, int spacing = 4);
QFormLayout* makeFormLayout(QWidget* parent = nullptr);
/// A row whose label has the common width, and the field's tooltip.
void addField(QFormLayout* form, const QString& label, QWidget* field);
QAction* makeAction(QObject* parent, const QString& text, const QString& iconName = {},
                    const QKeySequence& shortcut = {});

/// A tooltip that wraps, and shows `text` as it is.
QString plainToolTip(const QString& text);
/// With a capital, unless it starts with a file's name, and a full stop.
QString asSentence(const QString& message);
/// Sets a property that the style sheet selects on.
void setStyleFlag(QWidget* widget, const char* name, bool value);

/// One line that shortens itself to fit, and then shows the whole as its tooltip.
class ElidedLabel : public QLabel {
public:
    explicit ElidedLabel(const char* role = nullptr, Qt::TextElideMode mode = Qt::ElideRight);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    Qt::TextElideMode mode_;
};

} // namespace otlab
