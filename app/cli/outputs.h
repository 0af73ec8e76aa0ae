#pragma once

#include "cli/arguments.h"
#include "io/protection.h"

namespace otlab::cli {

/// The files that a command's options ask for. They are checked before the work, and written after it.
class Outputs {
public:
    using Write = std::function<void(const QString& path)>;

    explicit Outputs(Arguments& arguments) : arguments_(arguments) {}

    /// `option` is as for Arguments::add, without the FILE.
    void add(const QString& option, const QString& help, const QStringList& suffixes, Write write);

    /// Throws unless each has one of its suffixes, is no input and no other output, and can be written.
    void check(const QStringList& inputs);
    /// The options that were given.
    [[nodiscard]] QStringList asked() const;
    /// One that fails does not cost the user the others. Returns `exitCode`, or BadInput after a failure.
    [[nodiscard]] int write(int exitCode) const;

private:
    struct Output {
        QString option;
        QStringList suffixes;
        Write write;
    };

    Arguments& arguments_;
    std::vector<Output> outputs_;
    io::Protection inputs_;
};

/// Notes a failure instead of throwing it, and returns whether there was none.
bool attempt(const std::function<void()>& write);

} // namespace otlab::cli
