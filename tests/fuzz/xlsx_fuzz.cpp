#include "fuzzing.h"
#include "io/table_reader.h"
#include "io/zip.h"

using namespace otlab;
using namespace otlab::fuzzing;

// The input is a sheet, its shared strings, the list of sheets and the styles, between tildes, as a mutated
// zip only fails its checksums.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const QByteArrayList parts = bytesOf(data, size).split('~');
    const QString path =
        fileOf("book.xlsx",
               io::zipOf({{"xl/a.xml", "<worksheet>" + parts[0] + "</worksheet>"},
                          {"xl/sharedStrings.xml", "<sst>" + parts.value(1) + "</sst>"},
                          {"xl/styles.xml", "<styleSheet>" + parts.value(3) + "</styleSheet>"},
                          {"xl/workbook.xml",
                           "<workbook>" + parts.value(2, R"(<sheet name="A" id="a"/>)") + "</workbook>"},
                          {"xl/_rels/workbook.xml.rels", R"(<Relationship Id="a" Target="a.xml"/>)"}}));
    mayRefuse([&] { interpret(io::readTable(path)); });
    return 0;
}
