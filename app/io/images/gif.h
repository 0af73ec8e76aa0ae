#pragma once

#include <QImage>
#include <stop_token>

namespace otlab::io {

/// An animation that loops, and rests on its first and its last frame. The frames have one size.
void writeGif(const QString& path, const QList<QImage>& frames, const std::stop_token& stop = {});

} // namespace otlab::io
