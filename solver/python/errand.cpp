#include "errand.h"

#include <chrono>
#include <thread>

namespace otlab::python {

void Errand::run(const std::function<void()>& work)
{
    const Unlocked interpreter;
    std::exception_ptr failure;
    std::jthread worker([&] {
        try {
            work();
        } catch (...) {
            failure = std::current_exception();
        }
        const std::scoped_lock lock(mutex_);
        ended_ = true;
        changed_.notify_all();
    });
    serve(interpreter);
    worker.join();
    if (callersFailure_ || failure)
        std::rethrow_exception(callersFailure_ ? callersFailure_ : failure);
}

void Errand::serve(const Unlocked& interpreter)
{
    const std::function<void()> heedSignals = [] {
        if (PyErr_CheckSignals() != 0)
            throw pybind11::error_already_set();
    };
    for (std::unique_lock lock(mutex_); !ended_;) {
        changed_.wait_for(lock, std::chrono::milliseconds(40), [this] { return ended_ || task_; });
        const std::function<void()>* task = task_;
        if (!ended_ && !stop_.stop_requested()) {
            lock.unlock();
            try {
                interpreter.locked(task ? *task : heedSignals);
            } catch (const std::exception&) {
                callersFailure_ = std::current_exception();
                requestStop();
            }
            lock.lock();
        }
        if (task) {
            task_ = nullptr;
            changed_.notify_all();
        }
    }
}

void Errand::onCaller(const std::function<void()>& task)
{
    std::unique_lock lock(mutex_);
    task_ = &task;
    changed_.notify_all();
    changed_.wait(lock, [this] { return !task_; });
}

} // namespace otlab::python
