#include "fuzzing.h"
#include "io/numpy_reader.h"

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    mayRefuse([&] { interpret(io::parseNpy("array.npy", bytesOf(data, size))); });
    return 0;
}
