#include "kernels/parallel.h"
#include "kernels/tiles.h"

#include <benchmark/benchmark.h>
#include <cwchar>
#include <numeric>
#include <random>

namespace {

using namespace otlab;
using namespace otlab::kernels;

/// Large enough to fit in no cache.
constexpr Index side = 5000;

Buffer randomValues(Index count, unsigned seed)
{
    std::mt19937_64 random(seed);
    Buffer values(count);
    for (double& value : values)
        value = std::uniform_real_distribution<double>(0.1, 1)(random);
    return values;
}

/// Times passes over the rows of a matrix, with as many threads as the benchmark's argument.
/// body(row, its values, every tile, a vector of the thread's own) handles one row.
template <class Body>
void timePasses(benchmark::State& state, const Body& body)
{
    static const Buffer matrix = randomValues(side * side, 1);
    std::vector<std::int32_t> tiles(tileCount(side));
    std::iota(tiles.begin(), tiles.end(), 0);
    const ThreadLimit limit(static_cast<int>(state.range(0)));
    while (state.KeepRunning()) {
        forParts(side, static_cast<int>(state.range(0)), [&](Part part) {
            Buffer own(2 * side, 0.0);
            for (Index i = part.begin; i < part.end; ++i)
                body(i, &matrix[i * side], tiles, own.data());
            benchmark::DoNotOptimize(own.data());
        });
    }
    state.SetBytesProcessed(static_cast<Index>(state.iterations()) * side * side * 8);
}

/// The machine's memory bandwidth, by the C library's quickest read.
void readMemory(benchmark::State& state)
{
    timePasses(state, [](Index /*i*/, const double* row, Tiles /*tiles*/, double* /*own*/) {
        const auto* words = reinterpret_cast<const wchar_t*>(row);
        benchmark::DoNotOptimize(std::wmemchr(words, -1, side * sizeof(double) / sizeof(wchar_t)));
    });
}

/// A Sinkhorn update on a stored kernel.
void storedSweep(benchmark::State& state)
{
    const Buffer v = randomValues(side, 2);
    timePasses(state, [&](Index i, const double* row, Tiles /*tiles*/, double* sums) {
        if (i % 4 == 0)
            addFourRows(row, side, dotFourRows(row, side, v.data()), sums);
    });
}

/// An IPOT update, which computes its kernel from 3-D points. Its rate is that of the matrix it stands for.
void computedSweep(benchmark::State& state)
{
    const Buffer points = randomValues(3 * side, 3);
    const Buffer psi = randomValues(side, 4);
    const CostView cost{.stride = side, .sources = points.data(), .targets = points.data(), .dimension = 3};
    timePasses(state, [&](Index i, const double* /*row*/, Tiles tiles, double* own) {
        addTiles(tiles, own + side, 1 / gibbsTiles(cost, i, tiles, psi.data(), 10, own + side).sum, own);
    });
}

// NOLINTBEGIN(bugprone-throwing-static-initialization): it is how benchmarks register
BENCHMARK(readMemory)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(storedSweep)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(computedSweep)->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
// NOLINTEND(bugprone-throwing-static-initialization)

} // namespace
