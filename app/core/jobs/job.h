#pragma once

#include <QObject>
#include <QTimer>
#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace otlab {

/// The one place where threads meet. It does work off the GUI thread, one piece at a time; each
/// piece returns what is to be done with its result, and a timer does that on the GUI thread.
class Job : public QObject {
    Q_OBJECT

public:
    using Finish = std::function<void()>;
    using Work = std::function<Finish(const std::stop_token&)>;

    explicit Job(QObject* parent = nullptr);
    /// Stops the work and waits for it, and drops its result.
    ~Job() override;

    /// Supersedes earlier work, which is stopped and whose result is dropped.
    void start(Work work);
    /// Lets the work in hand finish, and replaces any that waits. This is for following a slider.
    void follow(Work work);
    /// Lets all earlier work finish.
    void enqueue(Work work);

    /// For the work in hand, to have something done on the GUI thread before it ends.
    void post(Finish interim);

    /// Asks the work in hand to end early, and drops what waits. Its result is still delivered.
    void stop();
    /// Stops all work and drops its results.
    void abandon();
    /// Blocks until all work is done and delivered.
    void wait();

    [[nodiscard]] bool busy() const { return timer_.isActive(); }

signals:
    /// The work threw. Cancellation is not a failure.
    void failed(const QString& message);
    void busyChanged(bool busy);

private:
    void serve(const std::stop_token& closing);
    Finish attempt(const Work& work, const std::stop_token& stop);
    void deliver();

    QTimer timer_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Work> waiting_;
    std::deque<Finish> finished_;
    std::stop_source stopInHand_;
    int generation_ = 0;
    int generationInHand_ = 0;
    bool working_ = false;
    std::jthread thread_;
};

/// An exception's message as a user should read it.
QString messageOf(const std::exception& error);

} // namespace otlab
