#include "widgets/parts.h"

#include "widgets/theme.h"

#include <QAbstractItemView>
#include <QAction>
#include <QComboBox>
#include <QFormLayout>
#include <QMenu>
#include <QPainter>
#include <QPushButton>
#include <QStyle>
#include <QStyledItemDelegate>
#include <QToolButton>
#include <QWheelEvent>

namespace otlab {

namespace {

class SteadyComboBox final : public QComboBox {
public:
    void showPopup() override
    {
        view()->setMinimumWidth(view()->sizeHintForColumn(0) + 24);
        QComboBox::showPopup();
    }

protected:
    void wheelEvent(QWheelEvent* event) override
    {
        if (hasFocus())
            QComboBox::wheelEvent(event);
        else
            event->ignore();
    }
};

} // namespace

QLabel* makeLabel(const QString& text, const char* role, bool wraps)
{
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("role", role);
    label->setWordWrap(wraps);
    if (wraps)
        label->setMinimumWidth(1); // a long path must not widen the sidebar
    return label;
}

QPushButton* makeButton(const QString& text, const char* role)
{
    auto* button = new QPushButton(text);
    button->setProperty("role", role);
    button->setAutoDefault(true); // so that Enter presses it too
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

QPushButton* makeButton(const QString& text, QAction* action, const char* role)
{
    QPushButton* button = makeButton(text, role);
    button->setEnabled(action->isEnabled());
    QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
    QObject::connect(action, &QAction::enabledChanged, button, &QWidget::setEnabled);
    return button;
}

QToolButton* makeToolButton(QAction* action, bool withText)
{
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAccessibleName(action->iconText());
    button->setToolButtonStyle(withText ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonIconOnly);
    return button;
}

QToolButton* makeMenuButton(QMenu* menu, const QString& accessibleName)
{
    auto* button = new QToolButton;
    button->setIcon(icon("more"));
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setAccessibleName(accessibleName);
    button->setToolTip(accessibleName);
    button->setFocusPolicy(Qt::TabFocus);
    // The menu takes the mouse, so the button never hears that it has left.
    QObject::connect(menu, &QMenu::aboutToHide, button, [button] {
        button->setAttribute(Qt::WA_UnderMouse, false);
        button->update();
    });
    return button;
}

QComboBox* makeComboBox(const QStringList& items, const QString& accessibleName, const char* role)
{
    auto* box = new SteadyComboBox;
    box->setItemDelegate(new QStyledItemDelegate(box)); // the default one ignores the style sheet
    box->addItems(items);
    box->setAccessibleName(accessibleName);
    box->setProperty("role", role);
    box->setFocusPolicy(Qt::StrongFocus);
    box->setMaxVisibleItems(30);
    box->setSizeAdjustPolicy(role ? QComboBox::AdjustToContents
                                  : QComboBox::AdjustToMinimumContentsLengthWithIcon);
    return box;
}

QWidget* stackIn(QWidget* parent, const QList<QWidget*>& parts, int spacing)
{
    auto* layout = new QVBoxLayout(parent);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(spacing);
    for (QWidget* part : parts)
        layout->addWidget(part);
    return parent;
}

QFormLayout* makeFormLayout(QWidget* parent)
{
    auto* form = new QFormLayout(parent);
    form->setContentsMargins(0, 0, 0, 0);
    form->setVerticalSpacing(5);
    form->setHorizontalSpacing(8);
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return form;
}

void addField(QFormLayout* form, const QString& label, QWidget* field)
{
    QLabel* caption = makeLabel(label);
    caption->setMinimumWidth(caption->fontMetrics().averageCharWidth() * 13);
    caption->setToolTip(field->toolTip());
    caption->setBuddy(field);
    if (field->accessibleName().isEmpty())
        field->setAccessibleName(label);
    form->addRow(caption, field);
}

QAction* makeAction(QObject* parent, const QString& text, const QString& iconName,
                    const QKeySequence& shortcut)
{
    auto* action = new QAction(text, parent);
    if (!iconName.isEmpty())
        action->setIcon(icon(iconName));
    action->setIconVisibleInMenu(false);
    action->setShortcut(shortcut);
    action->setObjectName(action->text().remove('&'));
    if (!shortcut.isEmpty())
        action->setToolTip(action->iconText() + " (" + shortcut.toString(QKeySequence::NativeText) + ")");
    return action;
}

QString plainToolTip(const QString& text)
{
    return "<p style='white-space: pre-wrap'>" + text.toHtmlEscaped() + "</p>";
}

QString asSentence(const QString& message)
{
    static const QStringList openers{"the", "there", "it", "a", "an", "both", "only", "choose", "no"};
    QString sentence = message;
    if (openers.contains(message.section(' ', 0, 0)))
        sentence[0] = sentence[0].toUpper();
    return sentence.isEmpty() || sentence.endsWith('.') || sentence.endsWith('?') ? sentence : sentence + '.';
}

void setStyleFlag(QWidget* widget, const char* name, bool value)
{
    if (widget->property(name).toBool() == value)
        return;
    widget->setProperty(name, value);
    widget->style()->polish(widget);
    widget->update();
}

ElidedLabel::ElidedLabel(const char* role, Qt::TextElideMode mode) : mode_(mode)
{
    setTextFormat(Qt::PlainText);
    setProperty("role", role);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

bool ElidedLabel::event(QEvent* event)
{
    if (event->type() == QEvent::ToolTip)
        setToolTip(fontMetrics().horizontalAdvance(text()) > width() ? plainToolTip(text()) : QString());
    return QLabel::event(event);
}

void ElidedLabel::paintEvent(QPaintEvent* /*event*/)
{
    QPainter(this).drawText(contentsRect(), static_cast<int>(alignment()),
                            fontMetrics().elidedText(text(), mode_, contentsRect().width()));
}

} // namespace otlab
