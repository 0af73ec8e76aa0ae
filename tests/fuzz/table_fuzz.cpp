#include "fuzzing.h"
#include "io/tables/text_table.h"

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const auto decimal = static_cast<io::DecimalMark>(size % 3);
    mayRefuse([&] { interpret(io::parseTextTable("table.csv", bytesOf(data, size), decimal)); });
    return 0;
}
