#include "io/meaning/dates.h"

#include "io/files.h"

#include <QDate>
#include <QLocale>
#include <QRegularExpression>
#include <cmath>

namespace otlab::io {

namespace {

using Unit = Moment::Unit;

double daysOf(int year, int month, int day)
{
    const QDate date(year, month, day);
    return date.isValid() ? double(QDate(1970, 1, 1).daysTo(date)) : NAN;
}

/// From 1, or 0 if the word is not the start of one of the names.
int placeAmong(const QString& word, int count, QString (QLocale::*nameOf)(int, QLocale::FormatType) const)
{
    for (int k = 1; k <= count && word.size() >= 3; ++k) {
        if ((QLocale::c().*nameOf)(k, QLocale::LongFormat).startsWith(word, Qt::CaseInsensitive))
            return k;
    }
    return 0;
}

int monthOf(const QString& word)
{
    return word[0].isDigit() ? word.toInt() : placeAmong(word, 12, &QLocale::monthName);
}

Moment plainMoment(Unit unit, double value)
{
    return {unit, value, value};
}

/// Takes a time of day off the end of the text, and returns it in hours, in UTC if it has a zone.
std::optional<double> takeTime(QString& words)
{
    static const QRegularExpression pattern(
        R"((?:^|[T ])(\d\d?):([0-5]\d)(?::(\d\d(?:\.\d+)?))? ?(?:([AP])M)?(?:Z|UTC|([-+])(\d\d):?(\d\d))?$)",
        QRegularExpression::CaseInsensitiveOption);
    const auto match = pattern.match(words);
    if (!match.hasMatch())
        return std::nullopt;
    const auto part = [&](int k) { return match.captured(k).toDouble(); };
    const QString half = match.captured(4).toUpper();
    const double hour = half.isEmpty() ? part(1) : std::fmod(part(1), 12) + (half == "P" ? 12 : 0);
    const double zone = (match.captured(5) == "-" ? -1 : 1) * (part(6) + part(7) / 60);
    const double hours = hour + part(2) / 60 + part(3) / 3600 - zone;
    words.truncate(match.capturedStart());
    return hours;
}

/// The middle of such as 08:00-09:00, whose end would otherwise pass for a time zone.
std::optional<double> middleOfPeriod(const QString& words)
{
    static const QRegularExpression pattern(R"(^(\d\d?):([0-5]\d) ?(?:-|–|to) ?(\d\d?):([0-5]\d)$)");
    const auto match = pattern.match(words);
    if (!match.hasMatch())
        return std::nullopt;
    const auto hoursAt = [&](int k) {
        return match.captured(k).toDouble() + match.captured(k + 1).toDouble() / 60;
    };
    return (hoursAt(1) + hoursAt(3) + (hoursAt(3) < hoursAt(1) ? 24 : 0)) / 2;
}

std::optional<Moment> dateOf(const QString& words)
{
    static const QRegularExpression pattern(
        R"(^(\d{1,4}|[a-z]+)([-/., ]+)(\d{1,4}|[a-z]+)(?:[-/., ]+(\d{1,4}))?,?$)",
        QRegularExpression::CaseInsensitiveOption);
    const auto match = pattern.match(words);
    if (!match.hasMatch())
        return std::nullopt;
    const QString first = match.captured(1);
    const QString second = match.captured(3);
    const QString third = match.captured(4);
    const auto isYear = [](const QString& part) { return part.toInt() >= 1000; };
    if (third.isEmpty()) {
        const int month = isYear(first) ? monthOf(second) : isYear(second) ? monthOf(first) : 0;
        const int year = (isYear(first) ? first : second).toInt();
        return month >= 1 && month <= 12
                   ? std::optional(plainMoment(Unit::Months, (year - 1970) * 12 + month - 1))
                   : std::nullopt;
    }
    if (isYear(first))
        return plainMoment(Unit::Days, daysOf(first.toInt(), monthOf(second), third.toInt()));
    // Years of two digits are too like other things, unless slashes or a month's name make them dates.
    const bool shortYear =
        third.size() == 2 && (match.captured(2) == "/" || first[0].isLetter() || second[0].isLetter());
    if (!isYear(third) && !shortYear)
        return std::nullopt;
    const int year = third.toInt() + (!shortYear ? 0 : third.toInt() < 69 ? 2000 : 1900);
    const double dayFirst = daysOf(year, monthOf(second), first.toInt());
    const double monthFirst = daysOf(year, monthOf(first), second.toInt());
    if (match.captured(2).startsWith('.') || second[0].isLetter())
        return plainMoment(Unit::Days, first[0].isLetter() ? monthFirst : dayFirst);
    return first[0].isLetter() ? plainMoment(Unit::Days, monthFirst)
                               : Moment{Unit::Days, dayFirst, monthFirst};
}

} // namespace

std::optional<Moment> parseMoment(std::string_view cell)
{
    if (cell.empty() || cell.size() > 40)
        return std::nullopt;
    QString words = text(cell);
    if (const int month = placeAmong(words, 12, &QLocale::monthName))
        return plainMoment(Unit::MonthsOfYear, month - 1);
    if (const int day = placeAmong(words, 7, &QLocale::dayName))
        return plainMoment(Unit::Weekdays, day - 1);
    if (const auto middle = middleOfPeriod(words))
        return plainMoment(Unit::Hours, *middle);
    const auto hours = takeTime(words);
    if (hours && words.isEmpty())
        return plainMoment(Unit::Hours, *hours);
    auto date = dateOf(words);
    if (!date || (std::isnan(date->dayFirst) && std::isnan(date->monthFirst)))
        return std::nullopt;
    date->dayFirst += hours.value_or(0) / 24;
    date->monthFirst += hours.value_or(0) / 24;
    return date;
}

double dayOfMonth(double month)
{
    const double years = std::floor(month / 12);
    return daysOf(1970 + int(years), int(month - 12 * years) + 1, 1);
}

} // namespace otlab::io
