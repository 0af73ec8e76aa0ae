#pragma once

#include "interpreter_lock.h"

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <stop_token>

namespace otlab::python {

/// Work on a thread of its own, while the caller stays free to notice Ctrl+C. Python runs signal handlers
/// on its main thread alone, and most callbacks expect that thread too.
class Errand {
public:
    /// Blocks until `work` has ended, without the interpreter's lock. What it, a task or a signal handler
    /// throws is thrown on, once the work has stopped.
    void run(const std::function<void()>& work);

    /// From within the work: has the caller of run() do `task` under the lock, and waits for it. After a stop
    /// it is skipped.
    void onCaller(const std::function<void()>& task);

    void requestStop() { stop_.request_stop(); }
    [[nodiscard]] std::stop_token stop() const { return stop_.get_token(); }

private:
    void serve(const Unlocked& interpreter);

    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void()>* task_ = nullptr;
    bool ended_ = false;
    std::stop_source stop_;
    std::exception_ptr callersFailure_;
};

} // namespace otlab::python
