#pragma once

#include "otlab/problem.h"

#include <QString>

namespace otlab::io {

/// Throws InputError if an image of this size is over the limit.
void requireFewPixels(const QString& name, Index width, Index height);

/// Throws InputError, with the format's name, for an image format other than ours.
void refuseForeignImage(const QString& name, const QByteArray& bytes);

/// Throws InputError, with the variant's name, for a JPEG or BMP of a kind that Qt does not decode.
void refuseRareVariant(const QString& name, const QByteArray& bytes);

/// Decoders pad a JPEG or BMP that was cut short, and call it a success.
bool isWholeImage(const QByteArray& bytes);

} // namespace otlab::io
