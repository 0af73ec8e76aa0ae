#pragma once

#include <QFrame>

class QVBoxLayout;

namespace otlab {

/// A page's column of inputs and settings. It scrolls if it must, above a footer that stays.
class Sidebar : public QFrame {
public:
    Sidebar();

    void add(QWidget* widget, bool stretches = false);
    /// `control` goes at the far end of the heading.
    void addHeading(const QString& title, QWidget* control = nullptr);
    /// A heading that shows and hides `body`. Returns what holds both.
    QWidget* addFold(const QString& title, QWidget* body, bool open = false);
    void addToFooter(QWidget* widget);

private:
    QVBoxLayout* content_;
    QVBoxLayout* footer_;
};

} // namespace otlab
