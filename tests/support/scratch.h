#pragma once

#include <QImage>
#include <QTemporaryDir>

namespace otlab::testing {

/// A temporary folder. The functions that write return the file's path, and throw if they fail.
class Scratch {
public:
    [[nodiscard]] QString path(const QString& name = {}) const { return folder_.filePath(name); }
    [[nodiscard]] QString write(const QString& name, const QByteArray& bytes) const;
    [[nodiscard]] QString write(const QString& name, const QImage& image) const;
    /// Empty if there is no such file.
    [[nodiscard]] QByteArray read(const QString& name) const;
    [[nodiscard]] QStringList lines(const QString& name) const;

private:
    QTemporaryDir folder_;
};

/// Gradients in mostly red, and in mostly blue.
QImage warmPhoto(QSize size = {96, 64});
QImage coolPhoto(QSize size = {80, 60});

/// Their mean colors differ by over 100. The natural mode does not force proportions, and may leave this
/// much.
inline constexpr int naturalSlack = 25;

QColor meanColor(const QImage& image);
/// The largest difference in red, green or blue, of 255.
int difference(const QColor& x, const QColor& y);
/// The same over all pixels; 256 if the sizes differ.
int difference(const QImage& x, const QImage& y);

} // namespace otlab::testing
