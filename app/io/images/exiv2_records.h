#pragma once

#include <QByteArray>
#include <exiv2/basicio.hpp>
#include <exiv2/exif.hpp>
#include <exiv2/iptc.hpp>
#include <exiv2/xmp_exiv2.hpp>
#include <mutex>

// Between Exiv2's records and their bytes. These throw what Exiv2 throws.
namespace otlab::io {

/// Hold this around every use of Exiv2, whose XMP toolkit and namespaces are global. It also silences it.
[[nodiscard]] std::unique_lock<std::mutex> lockExiv2();

/// Returns whether `act` ended without an exception. Exiv2 throws many kinds at damaged data.
template <class Act>
bool succeeds(const Act& act)
{
    try {
        act();
        return true;
    } catch (const std::exception&) {
        return false;
    }
}

inline const Exiv2::byte* dataOf(QByteArrayView bytes)
{
    return reinterpret_cast<const Exiv2::byte*>(bytes.data());
}

template <class Records, class Test>
void eraseIf(Records& records, const Test& test)
{
    for (auto record = records.begin(); record != records.end();)
        record = test(*record) ? records.erase(record) : std::next(record);
}

/// Previews, and the tags on how the file stored its pixels.
void dropStaleTags(Exiv2::ExifData& exif);

QByteArray bytesOf(Exiv2::BasicIo& stream);
/// Of any size; empty for no records.
QByteArray bytesOf(const Exiv2::ExifData& exif, Exiv2::ByteOrder order);
QByteArray bytesOf(const Exiv2::IptcData& iptc);
QByteArray bytesOf(const Exiv2::XmpData& xmp);

} // namespace otlab::io
