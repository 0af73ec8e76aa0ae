#pragma once

#include <QColor>
#include <QIcon>

namespace otlab {

struct Theme {
    static const Theme& light();
    static const Theme& dark();
    /// Black on white, for figures.
    static const Theme& print();
    /// The one that the application wears.
    static const Theme& current();

    /// Dresses the application. Widgets that draw themselves get a palette change.
    void apply() const;

    QColor window;
    QColor surface;
    QColor line;
    QColor text;
    QColor muted;
    QColor faint;
    QColor accent;
    QColor tint;
    QColor link;
    QColor fault;
    QColor faultTint;
    QColor source{0x1f, 0x7f, 0xd0};
    QColor target{0xe6, 0x9f, 0x00};
    QColor moving{0x00, 0x9e, 0x73};
};

/// One of resources/icons, in the color of the theme's text unless another is given.
QIcon icon(const QString& name, const QColor& color = {});

inline QColor withAlpha(QColor color, int alpha)
{
    color.setAlpha(alpha);
    return color;
}

inline QString toQt(std::string_view utf8)
{
    return QString::fromUtf8(QByteArrayView(utf8));
}

} // namespace otlab
