#pragma once

#include "core/jobs/job.h"

namespace otlab {

/// Writes files in the background, one after another. It finishes them before it goes.
class Saver : public QObject {
    Q_OBJECT

public:
    using Write = std::function<void(const std::stop_token&)>;

    Saver();
    ~Saver() override;

    /// `done` is called on the GUI thread if it succeeded.
    void save(const QString& path, Write write, std::function<void()> done = {});
    /// A file that was not finished keeps its earlier contents.
    void cancel() { job_.stop(); }
    void wait() { job_.wait(); }
    [[nodiscard]] bool busy() const { return job_.busy(); }

signals:
    void began(const QString& path);
    void saved(const QString& path);
    void failed(const QString& message);
    void idle();

private:
    Job job_;
};

} // namespace otlab
