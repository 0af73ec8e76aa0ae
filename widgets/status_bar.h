#pragma once

#include <QStatusBar>
#include <optional>

class QProgressBar;
class QPushButton;

namespace otlab {

class ElidedLabel;

class StatusBar : public QStatusBar {
    Q_OBJECT

public:
    StatusBar();

    /// `progress` is from 0 to 1.
    void display(const QString& text, std::optional<double> progress = {});
    /// For work of unknown length, which can be cancelled.
    void displayWaiting(const QString& text);

signals:
    void cancelled();

private:
    ElidedLabel* text_;
    QProgressBar* progress_;
    QPushButton* cancel_;
};

} // namespace otlab
