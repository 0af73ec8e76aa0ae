#include "fuzzing.h"
#include "io/clouds/obj.h"

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    mayRefuse([&] { interpret(io::parseObj("mesh.obj", bytesOf(data, size))); });
    return 0;
}
