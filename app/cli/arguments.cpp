#include "cli/arguments.h"

#include "cli/console.h"

#include <cmath>

namespace otlab::cli {

namespace {

constexpr qsizetype lineWidth = 96;
constexpr qsizetype helpColumn = 26;

[[noreturn]] void refuse(const QString& message)
{
    throw UsageError(message.toStdString());
}

} // namespace

QString wrapped(const QString& text, qsizetype indent)
{
    QString result;
    qsizetype column = indent;
    for (const QString& word : text.split(' ')) {
        const bool fits = column + word.size() < lineWidth;
        result += (result.isEmpty() ? "" : fits ? " " : "\n" + QString(indent, ' ')) + word;
        column = (fits ? column + 1 : indent) + word.size();
    }
    return result;
}

Arguments::Arguments(QString usage, const QString& about)
    : usage_(std::move(usage)), help_(wrapped(about, 0) + "\n")
{
    add("h|help");
}

void Arguments::section(const QString& title)
{
    help_ += "\n" + title + ":\n";
}

void Arguments::add(const QString& form, const QString& help)
{
    const QStringList names = form.section(' ', 0, 0).split('|');
    const QString value = form.section(' ', 1);
    parser_.addOption({names, help, value});
    names_ += names;
    if (!value.isEmpty())
        singleValued_ << names.back();
    if (help.isEmpty())
        return;
    const QString left =
        (names.size() > 1 ? "  -" + names.front() + ", --" : "  --") + names.back() + " " + value;
    help_ +=
        (left.size() < helpColumn ? left.leftJustified(helpColumn) : left + "\n" + QString(helpColumn, ' ')) +
        wrapped(help, helpColumn) + "\n";
}

void Arguments::addRepeatable(const QString& form, const QString& help)
{
    add(form, help);
    singleValued_.removeLast();
}

void Arguments::parse(const QStringList& words)
{
    if (!parser_.parse(QStringList{"otlab"} + words))
        refuse(parser_.errorText() + " See otlab " + usage_.section(' ', 0, 0) + " --help.");
    if (has("help")) {
        print("Usage: otlab " + usage_ + "\n\n" + help_.chopped(1));
        throw HelpShown();
    }
    for (const QString& name : std::as_const(singleValued_)) {
        QStringList values = texts(name);
        values.removeDuplicates();
        if (values.size() > 1)
            refuse(QString("--%1 is given twice, as '%2' and as '%3'; give it once")
                       .arg(name, values[0], values[1]));
    }
}

QStringList Arguments::files(qsizetype least, qsizetype most) const
{
    const QStringList given = parser_.positionalArguments();
    if (given.size() < least || given.size() > most)
        refuse((given.size() < least ? QString("an argument is missing")
                                     : "'" + given[most] + "' is one argument too many") +
               "; the usage is: otlab " + usage_);
    return given;
}

QString Arguments::required(const QString& name) const
{
    if (text(name).isEmpty())
        refuse("--" + name + " is missing; the usage is: otlab " + usage_);
    return text(name);
}

std::vector<double> Arguments::numbers(const QString& name) const
{
    std::vector<double> values;
    for (const QString& word : has(name) ? text(name).split(',') : QStringList()) {
        bool ok = false;
        values.push_back(word.toDouble(&ok));
        if (!ok || !std::isfinite(values.back()))
            reject(name, "made of numbers, such as 0.5 or 1e-6");
    }
    return values;
}

std::optional<double> Arguments::number(const QString& name) const
{
    const auto values = numbers(name);
    if (values.size() > 1)
        reject(name, "one number, with a point for decimals");
    return values.empty() ? std::nullopt : std::optional(values[0]);
}

std::optional<Index> Arguments::integer(const QString& name, Index least, Index most) const
{
    if (!has(name))
        return std::nullopt;
    bool ok = false;
    const double value = text(name).toDouble(&ok);
    if (!ok || value != std::round(value) || value < double(least) || value > double(most))
        reject(name, QString("a whole number from %1 ").arg(least) +
                         (most < Index{1} << 62 ? QString("to %1").arg(most) : "up"));
    return static_cast<Index>(value);
}

void Arguments::reject(const QString& name, const QString& allowed) const
{
    refuse("--" + name + " is '" + text(name) + "'; it must be " + allowed);
}

} // namespace otlab::cli
