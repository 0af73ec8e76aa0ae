#include "widgets/forms/number_field.h"

#include "otlab/methods.h"
#include "picture/style.h"
#include "widgets/parts.h"
#include "widgets/theme.h"

#include <QKeyEvent>
#include <QRegularExpression>
#include <cmath>

namespace otlab {

namespace {

double nextHalfDecade(double value, int direction)
{
    const double halves = 2 * std::log10(value);
    const double next = direction > 0 ? std::floor(halves + 0.05) + 1 : std::ceil(halves - 0.001) - 1;
    return QString("%1e%2").arg(std::fmod(next, 2) == 0 ? 1 : 3).arg(std::floor(next / 2)).toDouble();
}

} // namespace

NumberField::Rules NumberField::wholeNumber(const QString& help, double least, double most,
                                            const QString& whenEmpty)
{
    return {.help = help,
            .allowed = most < 1e15
                           ? QString("a whole number from %1 to %2").arg(least).arg(toQt(toText(most)))
                           : QString("a whole number from %1 up").arg(least),
            .accepts =
                [=](double value) { return value >= least && value <= most && value == std::round(value); },
            .step = most <= 100 ? 1.0 : 0.0,
            .whenEmpty = whenEmpty};
}

NumberField::NumberField(const QString& name, Rules rules, std::optional<double> initial)
    : rules_(std::move(rules))
{
    setObjectName(name);
    setAccessibleName(name);
    setPlaceholderText(rules_.whenEmpty);
    setToolTip(plainToolTip(rules_.help + "\nEnter " + rules_.allowed + ". The arrow keys step it."));
    connect(this, &QLineEdit::textChanged, this, [this] { setStyleFlag(this, "fault", !acceptable()); });
    connect(this, &QLineEdit::editingFinished, this, &NumberField::commit);
    setValue(initial);
}

std::optional<double> NumberField::parsed() const
{
    // A comma is a decimal mark, except in what can only be meant as thousands.
    static const QRegularExpression thousands(R"(^[1-9]\d{0,2}(,\d{3})+$)");
    QString plain = text().remove(' ');
    plain.replace(",", thousands.match(plain).hasMatch() ? "" : ".");
    bool ok = false;
    const double number = plain.toDouble(&ok);
    return ok && (std::isfinite(number) || (number > 0 && rules_.mayBeInfinite)) ? std::optional(number)
                                                                                 : std::nullopt;
}

bool NumberField::acceptable() const
{
    const auto number = parsed();
    return number ? rules_.accepts(*number) : text().trimmed().isEmpty() && !rules_.whenEmpty.isEmpty();
}

std::optional<double> NumberField::value() const
{
    if (!acceptable())
        throw UsageError(
            QString("%1 is “%2”; it must be %3").arg(objectName(), text(), rules_.allowed).toStdString());
    return parsed();
}

void NumberField::setValue(std::optional<double> value)
{
    const QString brief = value ? toQt(rounded(*value, 12)) : QString();
    setText(!value || brief.toDouble() == *value ? brief : toQt(toText(*value)));
    committedText_ = text();
}

void NumberField::commit()
{
    if (std::exchange(committedText_, text()) != text())
        emit committed();
}

/// With no typing of its own to take back, it leaves those keys to the page.
bool NumberField::event(QEvent* event)
{
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if ((key->matches(QKeySequence::Undo) && !isUndoAvailable()) ||
            (key->matches(QKeySequence::Redo) && !isRedoAvailable()))
            return false;
    }
    return QLineEdit::event(event);
}

void NumberField::keyPressEvent(QKeyEvent* event)
{
    const int direction = event->key() == Qt::Key_Up ? 1 : event->key() == Qt::Key_Down ? -1 : 0;
    if (direction == 0) {
        QLineEdit::keyPressEvent(event);
        return;
    }
    const double now = std::min(parsed().value_or(0), 1e9);
    const double next = rules_.step > 0 ? toQt(rounded(now + direction * rules_.step, 10)).toDouble()
                        : now > 0       ? nextHalfDecade(now, direction)
                                        : 1;
    if (rules_.accepts(next)) {
        setValue(next);
        emit committed();
    }
}

} // namespace otlab
