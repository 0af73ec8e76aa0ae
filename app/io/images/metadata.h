#pragma once

#include <QString>

namespace otlab::io {

/// A photo's EXIF, IPTC and XMP, for Saving::metadata and for workspaces. FILE:N picks a TIFF's page.
/// It is empty if there is none, and what is damaged is left out. It decodes no pixels, never throws,
/// prints nothing, and may be called from any thread.
///
/// The layout is the 8 bytes "OTLABMD1", and then sections, each of a 4-byte name, a 4-byte big-endian
/// length, and that many bytes. Each is optional, and a reader skips those that it does not know.
///
///     "EXIF"  a TIFF structure from its header on, without previews or tags on how pixels are stored
///     "IPTC"  IIM datasets
///     "XMP "  a packet in UTF-8
///     "THMB"  empty: the photo had a thumbnail, so its result gets one
QByteArray readMetadata(const QString& path);

/// Cameras mark Adobe RGB by an EXIF tag, and embed no profile.
bool exifSaysAdobeRgb(QByteArrayView jpeg);

/// The sections of what readMetadata() returns.
struct MetadataBlocks {
    /// Takes the sections that are whole.
    static MetadataBlocks unpacked(QByteArrayView blob);
    [[nodiscard]] QByteArray packed() const;

    QByteArray exif;
    QByteArray iptc;
    QByteArray xmp;
    bool hasThumbnail = false;
};

} // namespace otlab::io
