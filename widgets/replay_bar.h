#pragma once

#include <QTimer>
#include <QWidget>

class QSlider;

namespace otlab {

/// Plays through a run's snapshots, or goes to one. The last position is the answer.
class ReplayBar : public QWidget {
    Q_OBJECT

public:
    ReplayBar();

    /// Goes to the end, without a signal. With no snapshots it is disabled.
    void setSnapshots(int count);

signals:
    void moved(int snapshot);

private:
    void setPlaying(bool playing);

    QAction* play_;
    QSlider* position_;
    QTimer clock_;
};

} // namespace otlab
