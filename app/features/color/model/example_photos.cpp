#include "features/color/model/previewer.h"
#include "io/photo.h"

#include <QPainter>
#include <QPainterPath>
#include <QStandardPaths>
#include <cmath>
#include <random>

namespace otlab {

namespace {

struct Weather {
    QRgb zenith;
    QRgb horizon;
    QRgb sun;
    QRgb farHills;
    QRgb nearHills;
    QPointF sunAt;
};

QColor mixed(const QColor& from, const QColor& to, double share)
{
    const auto t = static_cast<float>(share);
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), t), std::lerp(from.greenF(), to.greenF(), t),
                            std::lerp(from.blueF(), to.blueF(), t));
}

QPainterPath ridge(QSize size, double level, std::mt19937& random)
{
    std::uniform_real_distribution<double> phase(0, 6.28);
    std::array<double, 7> phases{};
    std::ranges::generate(phases, [&] { return phase(random); });
    QPainterPath path(QPointF(0, size.height()));
    for (int x = 0; x <= size.width(); x += 2) {
        double height = 0;
        for (int octave = 0; octave < std::ssize(phases); ++octave)
            height += std::sin(phases.at(octave) + 5 * std::pow(2.1, octave) * x / size.width()) *
                      std::pow(0.45, octave);
        path.lineTo(x, size.height() * (level + 0.05 * height));
    }
    path.lineTo(size.width(), size.height());
    return path;
}

/// Ranges of hills in haze, under a sun.
Photo landscape(const QString& name, const Weather& weather, unsigned seed)
{
    QImage image(1500, 1000, QImage::Format_RGB32);
    std::mt19937 random(seed);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    QLinearGradient sky(0, 0, 0, 0.55 * image.height());
    sky.setStops({{0, weather.zenith}, {1, weather.horizon}});
    painter.fillRect(image.rect(), sky);
    QRadialGradient glow({weather.sunAt.x() * image.width(), weather.sunAt.y() * image.height()},
                         0.5 * image.width());
    const auto sunlight = [&](int alpha) {
        return QColor(qRed(weather.sun), qGreen(weather.sun), qBlue(weather.sun), alpha);
    };
    glow.setStops({{0, sunlight(255)},
                   {0.055, sunlight(255)},
                   {0.065, sunlight(170)},
                   {0.3, sunlight(60)},
                   {1, sunlight(0)}});
    painter.fillRect(image.rect(), glow);

    constexpr int ranges = 6;
    for (int k = 0; k < ranges; ++k) {
        const double level = 0.45 + 0.085 * k;
        const QColor crest = mixed(weather.farHills, weather.nearHills, double(k) / (ranges - 1));
        QLinearGradient slope(0, (level - 0.06) * image.height(), 0, (level + 0.2) * image.height());
        slope.setStops({{0, crest}, {1, mixed(crest, weather.horizon, 0.45 - 0.07 * k)}});
        painter.fillPath(ridge(image.size(), level, random), slope);
    }
    painter.end();
    return {name, io::asPhoto(image)};
}

} // namespace

std::pair<Photo, Photo> generatedPhotos()
{
    return {landscape("Morning", {0x6f9fc8, 0xdde8ea, 0xfcfdf6, 0x93aeb8, 0x274233, {0.72, 0.22}}, 3),
            landscape("Dusk", {0x38306b, 0xf7a05c, 0xffe9b0, 0xb05a6e, 0x1c1430, {0.35, 0.36}}, 8)};
}

std::pair<Photo, Photo> examplePhotos()
{
    const auto wallpaper = [](const QString& name) {
        return QStandardPaths::locate(QStandardPaths::GenericDataLocation,
                                      "backgrounds/mate/nature/" + name + ".jpg");
    };
    const QString photo = wallpaper("Dune");
    const QString reference = wallpaper("TwoWings");
    return photo.isEmpty() || reference.isEmpty() ? generatedPhotos()
                                                  : std::pair(loadPhoto(photo), loadPhoto(reference));
}

} // namespace otlab
