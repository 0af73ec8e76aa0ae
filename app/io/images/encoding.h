#pragma once

#include "io/photo.h"

namespace otlab::io {

/// The whole file, for one of photoSuffixes(). `notes` gains the metadata that was left out.
/// Throws std::runtime_error.
QByteArray encodeImage(const QString& suffix, const QImage& image, const Saving& saving, QStringList& notes);

} // namespace otlab::io
