#include "io/tables/encoding.h"

#include "io/files.h"

#include <QStringDecoder>

namespace otlab::io {

namespace {

/// UTF-16 without a mark shows itself by the zero byte beside each digit.
std::optional<QStringConverter::Encoding> wideEncodingOf(const QByteArray& bytes)
{
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return *marked == QStringConverter::Utf8 ? std::nullopt : marked;
    const qsizetype pairs = std::min<qsizetype>(bytes.size() / 2, 1000);
    std::array<qsizetype, 2> zeros{};
    for (qsizetype k = 0; k < 2 * pairs; ++k)
        zeros[k % 2] += bytes[k] == 0 ? 1 : 0;
    if (zeros[1] > pairs / 2 && zeros[0] <= pairs / 10)
        return QStringConverter::Utf16LE;
    if (zeros[0] > pairs / 2 && zeros[1] <= pairs / 10)
        return QStringConverter::Utf16BE;
    return std::nullopt;
}

/// Qt knows Latin-1, which differs in one block.
QByteArray fromWindows1252(const QByteArray& bytes)
{
    constexpr std::u16string_view block = u"€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
    QString characters = QString::fromLatin1(bytes);
    for (QChar& c : characters) {
        if (c.unicode() >= 0x80 && c.unicode() < 0xa0)
            c = block[c.unicode() - 0x80];
    }
    return characters.toUtf8();
}

} // namespace

QByteArray decodedText(const QString& name, QByteArray bytes)
{
    if (const auto wide = wideEncodingOf(bytes))
        bytes = QString(QStringDecoder(*wide)(bytes)).toUtf8();
    if (bytes.startsWith("\xef\xbb\xbf"))
        bytes.remove(0, 3);
    while (bytes.endsWith('\x1a') || bytes.endsWith('\0')) // padding, and DOS's end of file
        bytes.chop(1);
    if (bytes.contains('\0'))
        fail(
            name,
            "it is neither text nor a format that is known here (.csv, .xlsx, .npy, .npz, .mat, .mtx, .ply, .obj, or an image)");
    return bytes.isValidUtf8() ? bytes : fromWindows1252(bytes);
}

} // namespace otlab::io
