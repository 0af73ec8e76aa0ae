#include "fuzzing.h"
#include "io/npy.h"
#include "io/table_reader.h"
#include "io/zip.h"

using namespace otlab;
using namespace otlab::fuzzing;

// The input is the members of a sparse matrix, between tildes, as a mutated zip only fails its checksums.
// Its first two bytes are the shape, since a large one rightly takes gigabytes.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    if (size < 2)
        return -1;
    const QByteArrayList members = bytesOf(data + 2, size - 2).split('~');
    const QString path =
        fileOf("matrix.npz",
               io::zipOf({{"shape.npy", io::npyHeader("|i1", {2}) + bytesOf(data, 2)},
                          {"format.npy", members.value(0)},
                          {"data.npy", members.value(1)},
                          {members[0].endsWith("coo") ? "row.npy" : "indptr.npy", members.value(2)},
                          {members[0].endsWith("coo") ? "col.npy" : "indices.npy", members.value(3)}}));
    mayRefuse([&] { interpret(io::readTable(path)); });
    mayRefuse([&] { interpret(io::readTable(path + ":data")); });
    return 0;
}
