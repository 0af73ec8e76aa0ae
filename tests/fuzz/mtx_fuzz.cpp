#include "fuzzing.h"
#include "io/matrix_market.h"

using namespace otlab;
using namespace otlab::fuzzing;

// It is read as small costs, since a large sparse matrix rightly takes gigabytes otherwise.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    mayRefuse([&] {
        interpret(io::parseMatrixMarket("matrix.mtx", bytesOf(data, size), io::Purpose::costs(2, 2)));
    });
    return 0;
}
