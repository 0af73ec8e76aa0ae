#pragma once

#include <QString>

namespace otlab::io {

/// Throws InputError, with what to do, if the file is in a well-known format that is not read here.
void refuseForeignFormat(const QString& file);

} // namespace otlab::io
