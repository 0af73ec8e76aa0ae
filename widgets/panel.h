#pragma once

#include <QPointer>
#include <QStackedWidget>

class QBoxLayout;
class QHBoxLayout;
class QLabel;
class QToolButton;
class QVBoxLayout;

namespace otlab {

class ElidedLabel;

/// A titled card, with room for controls beside the title, or below it where the card is narrow.
class Panel : public QFrame {
public:
    explicit Panel(const QString& title, QWidget* body = nullptr);

    void setTitle(const QString& text);
    void setSubtitle(const QString& text);
    /// After the others, or at this position among them.
    void addControl(QWidget* control, int position = -1);
    /// Below what is there. Only a body that stretches takes up the spare room.
    void addBody(QWidget* body, bool stretches = true);
    /// Has it fill its page, or gives the others their room back.
    void toggleMaximized();

    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    bool event(QEvent* event) override;

private:
    friend class PanelStack;

    void fitHeader();

    QVBoxLayout* layout_;
    QBoxLayout* header_;
    QHBoxLayout* titles_;
    QHBoxLayout* controls_;
    QLabel* title_;
    ElidedLabel* subtitle_;
    QToolButton* maximize_;
    QList<QPointer<QWidget>> hidden_;
};

/// Panels that take turns in one place. Each has the others' titles beside its own, to click on.
class PanelStack : public QStackedWidget {
public:
    explicit PanelStack(const QList<otlab::Panel*>& panels);

    /// Shows this one, unless the user has chosen.
    void suggest(otlab::Panel* panel);
    /// One that is not offered has no title among the others.
    void setOffered(otlab::Panel* panel, bool offered);

private:
    QMultiHash<const QWidget*, QWidget*> tabs_;
    bool chosen_ = false;
};

/// Panes side by side or stacked, whose sizes the window remembers under `name`.
QWidget* makeSplitter(const QString& name, Qt::Orientation orientation, const QList<QWidget*>& panes,
                      const QList<int>& shares = {});

} // namespace otlab
