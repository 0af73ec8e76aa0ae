#pragma once

#include <QByteArray>
#include <QString>

namespace otlab::io {

/// Text as UTF-8 without a byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
/// Throws InputError for bytes that are not text.
QByteArray decodedText(const QString& name, QByteArray bytes);

} // namespace otlab::io
