#include "fuzzing.h"
#include "io/images/encoding.h"

using namespace otlab;
using namespace otlab::fuzzing;

/// Whatever a workspace holds as metadata, the photo is still written.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    QImage image(4, 3, QImage::Format_RGB32);
    image.fill(Qt::gray);
    const io::Saving saving{.metadata = "OTLABMD1" + bytesOf(data, size)};
    for (const char* suffix : {"jpg", "png", "tif", "webp"}) {
        QStringList notes;
        require(!io::encodeImage(suffix, image, saving, notes).isEmpty());
    }
    return 0;
}
