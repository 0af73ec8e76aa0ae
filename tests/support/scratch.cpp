#include "support/scratch.h"

#include <QFile>
#include <algorithm>
#include <stdexcept>

namespace otlab::testing {

namespace {

template <class Paint>
QImage painted(QSize size, const Paint& paint)
{
    QImage image(size, QImage::Format_RGB32);
    for (int y = 0; y < size.height(); ++y) {
        for (int x = 0; x < size.width(); ++x)
            image.setPixel(x, y, paint(80 * x / size.width(), 80 * y / size.height()));
    }
    return image;
}

} // namespace

QString Scratch::write(const QString& name, const QByteArray& bytes) const
{
    QFile file(path(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size())
        throw std::runtime_error("cannot write " + name.toStdString());
    return path(name);
}

QString Scratch::write(const QString& name, const QImage& image) const
{
    if (!image.save(path(name)))
        throw std::runtime_error("cannot write " + name.toStdString());
    return path(name);
}

QByteArray Scratch::read(const QString& name) const
{
    QFile file(path(name));
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

QStringList Scratch::lines(const QString& name) const
{
    return QString::fromUtf8(read(name)).split('\n', Qt::SkipEmptyParts);
}

QImage warmPhoto(QSize size)
{
    return painted(size, [](int x, int y) { return qRgb(160 + x, 60 + y, 30 + (x + y) / 4); });
}

QImage coolPhoto(QSize size)
{
    return painted(size, [](int x, int y) { return qRgb(30 + y / 2, 90 + x, 150 + y); });
}

QColor meanColor(const QImage& image)
{
    return image.scaled(1, 1, Qt::IgnoreAspectRatio, Qt::SmoothTransformation).pixelColor(0, 0);
}

int difference(const QColor& x, const QColor& y)
{
    return std::max(
        {std::abs(x.red() - y.red()), std::abs(x.green() - y.green()), std::abs(x.blue() - y.blue())});
}

int difference(const QImage& x, const QImage& y)
{
    if (x.isNull() || x.size() != y.size())
        return 256;
    int largest = 0;
    for (int row = 0; row < x.height(); ++row) {
        for (int col = 0; col < x.width(); ++col)
            largest = std::max(largest, difference(x.pixelColor(col, row), y.pixelColor(col, row)));
    }
    return largest;
}

} // namespace otlab::testing
