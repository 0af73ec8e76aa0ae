#include "io/sheets/dates.h"

#include <QDate>
#include <QRegularExpression>
#include <cmath>

namespace otlab::io {

namespace {

constexpr qint64 millisecondsInDay = 86'400'000;

QString clockText(qint64 milliseconds)
{
    const QString seconds = QString::asprintf("%02lld:%02lld:%02lld", milliseconds / 3'600'000,
                                              milliseconds / 60'000 % 60, milliseconds / 1000 % 60);
    return milliseconds % 1000 == 0 ? seconds : seconds + QString::asprintf(".%03lld", milliseconds % 1000);
}

} // namespace

NumberStyle builtInStyle(int formatId)
{
    const auto within = [&](int first, int last) { return formatId >= first && formatId <= last; };
    if (formatId == 46 || formatId == 79)
        return NumberStyle::Duration;
    if (within(18, 21) || within(32, 33) || within(45, 47) || within(75, 76) || formatId == 78 ||
        formatId == 80)
        return NumberStyle::Clock;
    // From 27 on, they are those of East Asia and Thailand.
    return within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81) ? NumberStyle::Date
                                                                                : NumberStyle::Plain;
}

NumberStyle customStyle(const QString& formatCode)
{
    static const QRegularExpression literal(R"("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard)");
    const QString code = formatCode.left(255).toLower().remove(literal).section(';', 0, 0);
    if (code.contains('['))
        return NumberStyle::Duration;
    // Some writers leave a unit unquoted, as in 0.0 m. A date has digits only for parts of a second.
    static const QRegularExpression digits(R"(^[^s]*[0#?])");
    if (code.contains(digits))
        return NumberStyle::Plain;
    if (code.contains('y') || code.contains('d'))
        return NumberStyle::Date;
    if (code.contains('h') || code.contains('s'))
        return NumberStyle::Clock;
    return code.contains('m') ? NumberStyle::Date : NumberStyle::Plain;
}

std::optional<QString> dateText(double days, NumberStyle style, bool from1904)
{
    if (style == NumberStyle::Plain || !(std::abs(days) < 3e6))
        return std::nullopt;
    const qint64 total = std::llround(days * millisecondsInDay);
    if (style == NumberStyle::Duration)
        return (total < 0 ? "-" : "") + clockText(std::abs(total));
    const qint64 time = (total % millisecondsInDay + millisecondsInDay) % millisecondsInDay;
    const qint64 day = (total - time) / millisecondsInDay;
    if (day == 0 && (style == NumberStyle::Clock || !from1904))
        return clockText(time);
    // The count from 1900 includes a 29 February that never was.
    const QDate date = from1904 ? QDate(1904, 1, 1).addDays(day)
                                : QDate(1899, 12, 30).addDays(day > 0 && day < 60 ? day + 1 : day);
    if (date.year() < 1 || date.year() > 9999)
        return std::nullopt;
    return date.toString(Qt::ISODate) + (time == 0 ? "" : " " + clockText(time));
}

QString dateText(QString iso)
{
    static const QRegularExpression idle(R"((T00:00(:00)?)?(\.0+)?Z?$)");
    return iso.remove(idle).replace('T', ' ').trimmed();
}

} // namespace otlab::io
