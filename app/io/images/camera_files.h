#pragma once

#include <QString>

namespace otlab::io {

/// Throws InputError, with the format's name and what to do, for camera RAW and for video. It reads only
/// a little of the file, and leaves one that cannot be read to its reader.
void refuseRawAndVideo(const QString& file);

} // namespace otlab::io
