#include "kernels/parallel.h"

#include <algorithm>
#include <exception>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <thread>
#include <utility>

namespace otlab::kernels {

namespace {

thread_local int chosenThreads = 0;
thread_local const std::function<bool()>* deadline = nullptr;

int threads()
{
    static const int cores = tbb::this_task_arena::max_concurrency();
    return chosenThreads > 0 ? chosenThreads : cores;
}

template <class Run>
void onThreads(int lanes, const Run& run)
{
#ifdef __SANITIZE_THREAD__
    // oneTBB is not instrumented, so ThreadSanitizer would not see its threads start and end a loop.
    std::vector<std::jthread> others;
    for (int lane = 1; lane < lanes; ++lane)
        others.emplace_back(run, lane);
    run(0);
#else
    tbb::parallel_for(0, lanes, run, tbb::static_partitioner());
#endif
}

} // namespace

ThreadLimit::ThreadLimit(int threads) : previous_(chosenThreads)
{
    if (threads > 0)
        chosenThreads = threads;
}

ThreadLimit::~ThreadLimit()
{
    chosenThreads = previous_;
}

Deadline::Deadline(std::function<bool()> passed) : passed_(std::move(passed)), previous_(deadline)
{
    deadline = passed_ ? &passed_ : nullptr;
}

Deadline::~Deadline()
{
    deadline = previous_;
}

bool isOverdue()
{
    return deadline && (*deadline)();
}

void checkDeadline(Index turn)
{
    if (turn % 64 == 0 && isOverdue())
        throw Interrupted();
}

int partsFor(double work)
{
    constexpr double leastWorkPerThread = 40'000; // some ten times the cost of waking one
    return static_cast<int>(std::clamp(work / leastWorkPerThread, 1.0, double(threads())));
}

void forParts(Index count, int parts, const std::function<void(Part)>& body)
{
    if (parts == 1) {
        body({0, 0, count});
        return;
    }
    std::vector<std::exception_ptr> failures(parts);
    const int lanes = std::min(parts, threads());
    const auto runLane = [&, callers = deadline](int lane) {
        const ThreadLimit noNesting(1);
        const auto* own = std::exchange(deadline, callers);
        for (int k = lane; k < parts; k += lanes) {
            try {
                body({k, count * k / parts, count * (k + 1) / parts});
            } catch (...) {
                failures[k] = std::current_exception();
            }
        }
        deadline = own;
    };
    if (lanes == 1)
        runLane(0);
    else
        onThreads(lanes, runLane);
    for (const auto& failure : failures) {
        if (failure)
            std::rethrow_exception(failure);
    }
}

} // namespace otlab::kernels
