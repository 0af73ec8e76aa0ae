#include <iostream>
#include <otlab/solve.h>

int main()
{
    const otlab::Problem problem{.source = otlab::Measure::histogram({1, 3, 0, 0}),
                                 .target = otlab::Measure::histogram({0, 0, 1, 3})};
    const otlab::Result result = otlab::solve(problem, {.method = "ipot", .parameters = {{"beta", 0.05}}});
    std::cout << otlab::name(result.status) << ' ' << result.last.objective << '\n';
}
