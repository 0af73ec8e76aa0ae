#include "fuzzing.h"
#include "io/images/formats.h"
#include "io/images/tags.h"
#include "io/images/tiff.h"
#include "io/images/tiff_layout.h"

using namespace otlab;
using namespace otlab::fuzzing;

namespace {

void readTiff(const QByteArray& bytes)
{
    // A few bytes can rightly hold an image that takes longer than the fuzzer waits.
    constexpr Index mostFuzzedPixels = 1 << 18;
    const auto directories = io::TiffFile("a.tif", bytes).walkPages().directories;
    const QSize size = io::TiffLayout(io::TiffFile("a.tif", bytes, directories.back())).size;
    if (Index{size.width()} * size.height() > mostFuzzedPixels)
        return;
    const QString page = QString::number(directories.size());
    QStringList notes;
    const QImage image = io::tiffImage("a.tif", bytes, page, notes);
    const io::DataTable table = io::tiffTable("a.tif", bytes, page);
    require(table.rows == image.height() && table.cols == image.width() && table.whiteLevel > 0);
    require(std::ssize(table.values) == table.rows * table.cols);
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    const QByteArray bytes = bytesOf(data, size);
    io::tagsOf(bytes);
    io::isWholeImage(bytes);
    mayRefuse([&] { io::refuseForeignImage("a.png", bytes); });
    mayRefuse([&] { io::refuseRareVariant("a.png", bytes); });
    if (io::isTiff(bytes))
        mayRefuse([&] { readTiff(bytes); });
    return 0;
}
