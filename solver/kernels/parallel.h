#pragma once

#include "otlab/problem.h"

#include <functional>

namespace otlab::kernels {

/// Sets how many threads the calling thread's loops use, for as long as it lives. 0 means all.
class ThreadLimit {
public:
    explicit ThreadLimit(int threads);
    ~ThreadLimit();
    ThreadLimit(const ThreadLimit&) = delete;
    ThreadLimit& operator=(const ThreadLimit&) = delete;

private:
    int previous_;
};

/// Thrown out of a long loop whose deadline has passed. What the loop was changing is then of no use.
class Interrupted : public std::exception {};

/// For as long as it lives, checkDeadline() asks `passed`, in the calling thread and in the loops that
/// this starts. An empty function means no deadline.
class Deadline {
public:
    explicit Deadline(std::function<bool()> passed);
    ~Deadline();
    Deadline(const Deadline&) = delete;
    Deadline& operator=(const Deadline&) = delete;

private:
    std::function<bool()> passed_;
    const std::function<bool()>* previous_;
};

[[nodiscard]] bool isOverdue();
/// Throws Interrupted if the deadline has passed. It only looks at every 64th `turn` of a loop.
void checkDeadline(Index turn = 0);

/// One thread's share of a loop.
struct Part {
    int index;
    Index begin;
    Index end;
};

/// Into how many parts a loop is split. `work` is roughly its cycles: small loops get one thread.
int partsFor(double work);

/// Runs `body` on equal shares of [0, count). The shares are fixed, so that sums which are added
/// up part by part have the same bits on every run, but any thread may take any of them: on a busy
/// machine the caller does not wait for one that has no core. An exception is passed on to the caller.
void forParts(Index count, int parts, const std::function<void(Part)>& body);

template <class Body>
void forEach(Index count, double work, const Body& body)
{
    forParts(count, partsFor(work), [&](Part part) {
        for (Index i = part.begin; i < part.end; ++i)
            body(i);
    });
}

/// What `body` returns for each part, in order.
template <class Body>
auto mapParts(Index count, double work, const Body& body)
{
    const int parts = partsFor(work);
    std::vector<decltype(body(Part{}))> results(parts);
    forParts(count, parts, [&](Part part) { results[part.index] = body(part); });
    return results;
}

/// The lists that the parts made, one after another.
template <class T>
std::vector<T> joined(std::vector<std::vector<T>> parts)
{
    for (std::size_t k = 1; k < parts.size(); ++k)
        parts[0].insert(parts[0].end(), parts[k].begin(), parts[k].end());
    return std::move(parts[0]);
}

/// What `body` returns for each part, added up in order.
template <class Body>
auto sumParts(Index count, double work, const Body& body)
{
    auto results = mapParts(count, work, body);
    for (std::size_t k = 1; k < results.size(); ++k)
        results[0] += results[k];
    return std::move(results[0]);
}

} // namespace otlab::kernels
