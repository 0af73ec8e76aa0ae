#pragma once

#include <functional>
#include <pybind11/pybind11.h>
#include <unistd.h>

namespace otlab::python {

/// Lets other Python threads run, for as long as it lives.
class Unlocked {
public:
    Unlocked() : state_(PyEval_SaveThread()) {}
    ~Unlocked() { lock(); }
    Unlocked(const Unlocked&) = delete;
    Unlocked& operator=(const Unlocked&) = delete;

    /// Takes the lock back for one task, on the same thread.
    void locked(const std::function<void()>& task) const
    {
        lock();
        try {
            task();
        } catch (const std::exception&) {
            PyEval_SaveThread();
            throw;
        }
        PyEval_SaveThread();
    }

private:
    /// While Python exits, it ends a daemon thread that asks for the lock by unwinding its stack. That would
    /// abort the process, so the thread waits for the end instead.
    void lock() const
    {
        try {
            PyEval_RestoreThread(state_);
        } catch (...) {
            for (;;)
                pause();
        }
    }

    PyThreadState* state_;
};

} // namespace otlab::python
