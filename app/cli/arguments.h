#pragma once

#include "otlab/problem.h"

#include <QCommandLineParser>

namespace otlab::cli {

/// One command's options. Every fault is a UsageError that names the option and what is allowed.
class Arguments {
public:
    /// Thrown once the help has been printed.
    struct HelpShown : std::exception {};

    Arguments(QString usage, const QString& about);

    void section(const QString& title);
    /// Such as "tol X" or "o|output FILE"; without a second word it is a flag. Without help it is hidden.
    void add(const QString& form, const QString& help = {});

    /// One that may be given several times, and is read by texts().
    void addRepeatable(const QString& form, const QString& help);
    /// `words` are those after the command's name.
    void parse(const QStringList& words);

    /// What is not an option. Throws unless there are from `least` to `most`.
    [[nodiscard]] QStringList files(qsizetype least,
                                    qsizetype most = std::numeric_limits<qsizetype>::max()) const;
    [[nodiscard]] bool has(const QString& name) const { return parser_.isSet(name); }
    /// Whether the command has such an option at all.
    [[nodiscard]] bool knows(const QString& name) const { return names_.contains(name); }
    [[nodiscard]] QString text(const QString& name) const { return parser_.value(name); }
    [[nodiscard]] QStringList texts(const QString& name) const { return parser_.values(name); }
    [[nodiscard]] QString required(const QString& name) const;
    [[nodiscard]] std::optional<double> number(const QString& name) const;
    [[nodiscard]] std::vector<double> numbers(const QString& name) const;
    [[nodiscard]] std::optional<Index> integer(const QString& name, Index least,
                                               Index most = Index{1} << 62) const;

    template <class Enum>
    [[nodiscard]] std::optional<Enum>
    choice(const QString& name, std::optional<Enum> (*lookUp)(std::string_view), const QString& allowed) const
    {
        const auto value = has(name) ? lookUp(text(name).toStdString()) : std::nullopt;
        if (has(name) && !value)
            reject(name, allowed);
        return value;
    }

    [[noreturn]] void reject(const QString& name, const QString& allowed) const;

private:
    QCommandLineParser parser_;
    QStringList names_;
    QStringList singleValued_;
    QString usage_;
    QString help_;
};

/// Breaks text into lines that fit a terminal. Those after the first are indented.
QString wrapped(const QString& text, qsizetype indent);

} // namespace otlab::cli
