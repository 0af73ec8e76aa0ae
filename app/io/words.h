#pragma once

#include "otlab/problem.h"

#include <QString>
#include <string_view>

namespace otlab::io {

/// The words of a text format that programs write, line by line. Every fault is an InputError that
/// names the line.
class Words {
public:
    /// It keeps a view of `bytes`.
    Words(QString name, const QByteArray& bytes);

    /// Moves to the next line that is not blank, if there is one.
    bool nextLine();
    /// The line's next word; empty at its end.
    std::string_view next();

    [[nodiscard]] double number(std::string_view word) const;
    /// A whole number, from 0.
    [[nodiscard]] Index count(std::string_view word) const;
    [[noreturn]] void reject(const QString& cause) const;

    [[nodiscard]] Index line() const { return line_; }
    [[nodiscard]] std::string_view restOfLine() const { return current_; }
    [[nodiscard]] std::string_view afterLine() const { return rest_; }

private:
    QString name_;
    std::string_view current_;
    std::string_view rest_;
    Index line_ = 0;
    bool returnEndsLines_ = false;
};

} // namespace otlab::io
