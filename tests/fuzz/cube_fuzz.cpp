#include "fuzzing.h"
#include "io/cube.h"

#include <cmath>

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    mayRefuse([&] {
        const color::Table table = io::parseCube("a.cube", bytesOf(data, size)).table;
        require(table.side >= 2 && std::ssize(table.nodes) == Index{table.side} * table.side * table.side);
        for (const color::Color& node : table.nodes)
            require(std::isfinite(node[0] + node[1] + node[2]));
    });
    return 0;
}
