#include "fuzzing.h"
#include "io/clouds/ply.h"

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    mayRefuse([&] { interpret(io::parsePly("cloud.ply", bytesOf(data, size))); });
    return 0;
}
