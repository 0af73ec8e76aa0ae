#include "widgets/theme.h"

#include <QApplication>
#include <QFile>
#include <QFontDatabase>
#include <QFontInfo>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>

namespace otlab {

namespace {

const Theme*& worn()
{
    static const Theme* theme = &Theme::light();
    return theme;
}

QByteArray resource(const QString& path)
{
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

/// Takes its color when it is painted, so that icons follow a change of theme.
class TintedIcon final : public QIconEngine {
public:
    TintedIcon(QByteArray svg, const QColor& color) : svg_(std::move(svg)), color_(color) {}

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override
    {
        const QColor color = mode == QIcon::Disabled ? worn()->faint
                             : color_.isValid()      ? color_
                                                     : worn()->text;
        QSvgRenderer(QByteArray(svg_).replace("#888", color.name().toLatin1())).render(painter, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override
    {
        QPixmap result(size);
        result.fill(Qt::transparent);
        QPainter painter(&result);
        paint(&painter, result.rect(), mode, state);
        return result;
    }

    [[nodiscard]] QIconEngine* clone() const override { return new TintedIcon(svg_, color_); }

private:
    QByteArray svg_;
    QColor color_;
};

QPalette paletteOf(const Theme& theme)
{
    QPalette palette(theme.surface, theme.window);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.text);
        palette.setColor(QPalette::Disabled, role, theme.faint);
    }
    palette.setColor(QPalette::Base, theme.surface);
    palette.setColor(QPalette::ToolTipBase, theme.surface);
    palette.setColor(QPalette::AlternateBase, theme.window);
    palette.setColor(QPalette::PlaceholderText, theme.muted);
    palette.setColor(QPalette::Highlight, theme.accent);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, theme.link);
    return palette;
}

} // namespace

const Theme& Theme::light()
{
    static const Theme theme{.window = 0xf3f4f7,
                             .surface = 0xffffff,
                             .line = 0xdadee6,
                             .text = 0x1c2330,
                             .muted = 0x5f6a7d,
                             .faint = 0xa6aebc,
                             .accent = 0x2563eb,
                             .tint = 0xe6eefe,
                             .link = 0x1d54cf,
                             .fault = 0xb42318,
                             .faultTint = 0xfdeceb};
    return theme;
}

const Theme& Theme::dark()
{
    static const Theme theme{.window = 0x14171d,
                             .surface = 0x1e222b,
                             .line = 0x353b48,
                             .text = 0xe4e8ef,
                             .muted = 0x9aa4b5,
                             .faint = 0x5e6778,
                             .accent = 0x3573f0,
                             .tint = 0x273553,
                             .link = 0x86b0ff,
                             .fault = 0xff9185,
                             .faultTint = 0x462525};
    return theme;
}

const Theme& Theme::print()
{
    static const Theme theme = [] {
        Theme inked = light();
        inked.text = inked.muted = inked.faint = Qt::black;
        return inked;
    }();
    return theme;
}

const Theme& Theme::current()
{
    return *worn();
}

void Theme::apply() const
{
    worn() = this;
    if (qApp->styleSheet().isEmpty()) {
        QApplication::setStyle("Fusion");
        // Without a desktop's choice Qt falls back on DejaVu, which is too wide for a dense window.
        if (QFontInfo(QApplication::font()).family().startsWith("DejaVu") &&
            QFontDatabase::hasFamily("Inter"))
            QApplication::setFont(QFont("Inter", 9));
    }
    QString sheet = QString::fromUtf8(resource(":/style.qss"));
    // Longer names come before those that they begin with.
    const std::initializer_list<std::pair<const char*, QColor>> colors{{"@accentHover", accent.darker(112)},
                                                                       {"@accent", accent},
                                                                       {"@faultTint", faultTint},
                                                                       {"@fault", fault},
                                                                       {"@window", window},
                                                                       {"@surface", surface},
                                                                       {"@line", line},
                                                                       {"@text", text},
                                                                       {"@muted", muted},
                                                                       {"@faint", faint},
                                                                       {"@tint", tint},
                                                                       {"@link", link}};
    for (const auto& [name, color] : colors)
        sheet.replace(name, color.name());
    QApplication::setPalette(paletteOf(*this));
    qApp->setStyleSheet(sheet);
}

QIcon icon(const QString& name, const QColor& color)
{
    return QIcon(new TintedIcon(resource(":/icons/" + name + ".svg"), color));
}

} // namespace otlab
