#include "kernels/parallel.h"

#include <algorithm>
#include <exception>
#include <omp.h>

namespace otlab::kernels {

ThreadLimit::ThreadLimit(int threads) : previous_(omp_get_max_threads())
{
    if (threads > 0)
        omp_set_num_threads(threads);
}

ThreadLimit::~ThreadLimit()
{
    omp_set_num_threads(previous_);
}

int partsFor(double work)
{
    constexpr double leastWorkPerThread = 40'000; // some ten times the cost of waking one
    const double most = omp_in_parallel() ? 1 : omp_get_max_threads();
    return static_cast<int>(std::clamp(work / leastWorkPerThread, 1.0, most));
}

void forParts(Index count, int parts, const std::function<void(Part)>& body)
{
    if (parts == 1) {
        body({0, 0, count});
        return;
    }
    std::vector<std::exception_ptr> failures(parts);
#pragma omp parallel for schedule(static, 1) num_threads(std::min(parts, omp_get_max_threads()))
    for (int k = 0; k < parts; ++k) {
        try {
            body({k, count * k / parts, count * (k + 1) / parts});
        } catch (...) {
            failures[k] = std::current_exception();
        }
    }
    for (const auto& failure : failures) {
        if (failure)
            std::rethrow_exception(failure);
    }
}

} // namespace otlab::kernels
