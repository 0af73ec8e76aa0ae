#pragma once

#include <QWidget>

class QLabel;
class QSlider;

namespace otlab {

/// Run, pause, step, stop, and the pace.
class RunControls : public QWidget {
    Q_OBJECT

public:
    explicit RunControls(const QString& verb = "Run");

    void setState(bool busy, bool paused);
    /// In iterations per second; 0 is full speed.
    [[nodiscard]] double pace() const;
    void setPace(double pace);

    /// For a menu.
    [[nodiscard]] QList<QAction*> commands() const { return {run_, pause_, step_, stop_}; }

signals:
    void runRequested();
    void pauseChanged(bool paused);
    /// One more iteration, or if nothing runs, a new run that halts after its first.
    void stepRequested();
    void stopRequested();
    void paceChanged(double pace);

private:
    QAction* run_;
    QAction* pause_;
    QAction* step_;
    QAction* stop_;
    QSlider* pace_;
    QLabel* paceLabel_;
};

} // namespace otlab
