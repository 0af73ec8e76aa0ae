#pragma once

#include "support/scratch.h"

#include <QFile>
#include <functional>
#include <tiffio.h>
#include <vector>

namespace otlab::testing {

struct TiffPage {
    QSize size;
    int bits = 8;
    int samples = 1;
    int photometric = PHOTOMETRIC_MINISBLACK;
    std::vector<std::pair<int, int>> tags;
    QByteArrayList blocks; ///< each strip or tile as it is stored; an empty one is left out
    std::function<void(TIFF*)> finish;
};

template <class Sample>
QByteArray stored(std::initializer_list<Sample> samples)
{
    return {reinterpret_cast<const char*>(samples.begin()),
            static_cast<qsizetype>(samples.size() * sizeof(Sample))};
}

inline QByteArray tiffOf(const std::vector<TiffPage>& pages, const char* mode = "w")
{
    const Scratch folder;
    TIFF* file = TIFFOpen(QFile::encodeName(folder.path("made.tif")).constData(), mode);
    for (const TiffPage& page : pages) {
        for (const auto& [tag, value] : {std::pair{TIFFTAG_IMAGEWIDTH, page.size.width()},
                                         {TIFFTAG_IMAGELENGTH, page.size.height()},
                                         {TIFFTAG_BITSPERSAMPLE, page.bits},
                                         {TIFFTAG_SAMPLESPERPIXEL, page.samples},
                                         {TIFFTAG_PHOTOMETRIC, page.photometric},
                                         {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG}})
            TIFFSetField(file, tag, value);
        for (const auto& [tag, value] : page.tags)
            TIFFSetField(file, tag, value);
        if (page.finish)
            page.finish(file);
        for (int index = 0; index < page.blocks.size(); ++index) {
            if (QByteArray block = page.blocks[index]; !block.isEmpty())
                (TIFFIsTiled(file) ? TIFFWriteEncodedTile : TIFFWriteEncodedStrip)(file, index, block.data(),
                                                                                   block.size());
        }
        TIFFWriteDirectory(file);
    }
    TIFFClose(file);
    return folder.read("made.tif");
}

} // namespace otlab::testing
