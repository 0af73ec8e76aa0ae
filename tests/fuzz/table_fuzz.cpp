#include "fuzzing.h"
#include "io/tables/text_table.h"

using namespace otlab;
using namespace otlab::fuzzing;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const auto decimal = static_cast<io::DecimalMark>(size % 3);
    mayRefuse([&] {
        const io::DataTable table = io::parseTextTable("table.csv", bytesOf(data, size), decimal);
        interpret(table);
        const io::Company company{{io::outlineOf(table, {.weight = "2"})}, size % 5 == 0};
        io::measureFrom(table, {.header = size % 2 == 0}, company);
    });
    return 0;
}
