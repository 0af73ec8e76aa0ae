#include "io/images/camera_files.h"

#include "io/files.h"
#include "io/images/fields.h"
#include "io/images/heif.h"

#include <QFile>
#include <QFileInfo>
#include <span>

namespace otlab::io {

namespace {

using namespace std::string_view_literals;

struct Signature {
    const char* format;
    std::string_view bytes;
    int offset = 0;
};

constexpr auto rawSignatures = std::to_array<Signature>({
    {"CR2", "CR\2\0"sv, 8},
    {"CR3", "ftypcrx ", 4},
    {"CRW", "HEAPCCDR", 6},
    {"RAF", "FUJIFILMCCD-RAW"},
    {"ORF", "IIRO\b"},
    {"ORF", "IIRS\b"},
    {"ORF", "MMOR\0"sv},
    {"RW2", "IIU\0\x18"sv},
    {"MRW", "\0MRM"sv},
    {"X3F", "FOVb"},
});

constexpr auto videoSignatures = std::to_array<Signature>({
    {"MOV", "ftypqt  ", 4},
    {"MP4", "ftyp", 4},
    {"MOV", "moov", 4},
    {"AVI", "AVI LIST", 8},
    {"Matroska", "\x1a\x45\xdf\xa3"},
    {"MPEG", "\0\0\1\xba"sv},
    {"WMV", "\x30\x26\xb2\x75\x8e\x66"},
    {"FLV", "FLV\1"},
    {"MXF", "\6\x0e\x2b\x34\2\5"},
});

constexpr auto rawSuffixes =
    "3fr arw cr2 cr3 crw dcr dng erf fff gpr iiq kdc mef mos mrw nef nrw orf pef raf "
    "rw2 rwl sr2 srf srw x3f";
constexpr auto videoSuffixes = "3gp avi braw flv m2ts m4v mkv mov mp4 mpeg mpg mts mxf ogv r3d webm wmv";

QString formatAmong(const char* suffixes, std::span<const Signature> signatures, const QString& suffix,
                    const QByteArray& head)
{
    if (QString(suffixes).split(' ').contains(suffix))
        return suffix == "webm" ? "WebM" : suffix.toUpper();
    const auto found = std::ranges::find_if(
        signatures, [&](const Signature& known) { return Fields{head}.has(known.offset, known.bytes); });
    return found == signatures.end() ? "" : found->format;
}

/// RAW under a TIFF's name. Its first page is a thumbnail, and the sensor's data hangs below that.
QString rawInTiff(QFile& file, const Fields& head)
{
    constexpr int photometric = 262;
    constexpr int subdirectories = 330;
    constexpr int dngVersion = 50706;
    constexpr int colorFilterArray = 32803;
    constexpr int mostDirectories = 8;
    const auto read = [&](qint64 at, qint64 length) {
        return file.seek(at) ? file.read(length) : QByteArray();
    };
    QList<qint64> directories{head.number(4, 4)};
    for (int k = 0; k < std::min<qsizetype>(directories.size(), mostDirectories); ++k) {
        const QByteArray bytes = read(directories[k], 4096);
        const Fields entries{bytes, head.order};
        for (qint64 at = 2; at < std::min<qint64>(2 + 12 * entries.number(0, 2), bytes.size()); at += 12) {
            const qint64 tag = entries.number(at, 2);
            if (tag == dngVersion)
                return "DNG";
            if (tag == photometric && k > 0 && entries.number(at + 8, 2) == colorFilterArray)
                return "sensor data in a TIFF";
            if (tag != subdirectories)
                continue;
            const qint64 count = std::min<qint64>(entries.number(at + 4, 4), mostDirectories);
            const QByteArray offsets =
                count == 1 ? bytes.mid(at + 8, 4) : read(entries.number(at + 8, 4), 4 * count);
            for (qint64 next = 0; next < offsets.size(); next += 4)
                directories << Fields{offsets, head.order}.number(next, 4);
        }
    }
    return {};
}

} // namespace

void refuseRawAndVideo(const QString& file)
{
    QFile device(file);
    if (!QFileInfo(file).isFile() || !device.open(QIODevice::ReadOnly)) // a pipe can be read only once
        return;
    const QByteArray head = device.read(512);
    const bool isText = std::ranges::none_of(head, [](char c) { return c >= 0 && c < '\t'; });
    if (isText || isHeif(head))
        return;
    const QString suffix = suffixOf(file);
    QString raw = formatAmong(rawSuffixes, rawSignatures, suffix, head);
    if (raw.isEmpty() && (head.startsWith("II*") || Fields{head}.has(0, "MM\0*"sv)))
        raw = rawInTiff(device, {head, head[0] == 'I' ? std::endian::little : std::endian::big});
    if (!raw.isEmpty())
        fail(file,
             QString("it is a camera RAW file (%1), which is not supported; develop it first, in darktable, "
                     "RawTherapee or Lightroom, and export a 16-bit TIFF")
                 .arg(raw));
    if (const QString video = formatAmong(videoSuffixes, videoSignatures, suffix, head); !video.isEmpty())
        fail(file,
             QString("it is a video (%1), which is not supported; save a frame as PNG, make a .cube from it "
                     "with otlab color --lut, and apply that to the clip with ffmpeg's lut3d filter")
                 .arg(video));
}

} // namespace otlab::io
