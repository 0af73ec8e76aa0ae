#pragma once

#include "otlab/solve.h"

#include <QElapsedTimer>
#include <QJsonObject>
#include <mutex>
#include <thread>

namespace otlab::cli {

enum ExitCode : std::uint8_t { Success = 0, BadInput = 1, BadUsage = 2, Unfinished = 3 };

inline ExitCode exitCodeOf(Status status)
{
    return succeeded(status) ? Success : Unfinished;
}

/// A line on standard output, which is for results.
void print(const QString& text);
void print(const QJsonObject& object);
/// `exitCode`, or BadInput with a note if standard output has refused anything that was printed.
int exitCodeAfterPrinting(int exitCode);
/// A line on standard error.
void note(const QString& text);

/// Labels and their values, in two columns.
void printLines(const QList<std::pair<QString, QString>>& lines);
/// A summary's figures, a line each, after some lines of the command's own.
void printSummary(const Summary& summary, const QList<std::pair<QString, QString>>& first);

/// From the first call on, Ctrl+C and SIGTERM request this stop. Another, a second later, ends the program.
std::stop_token interruption();

/// A line on standard error that is rewritten as work goes on, if that is a terminal. It also counts
/// the seconds of a long step.
class ProgressLine {
public:
    ProgressLine();
    ~ProgressLine();
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;

    /// `text` is only called when the line is due.
    void update(const std::function<QString()>& text);

    template <class Iterate = Plan>
    ObserverOf<Iterate> observer(const QString& name)
    {
        return [this, name](const ProgressOf<Iterate>& progress) {
            update(name, progress.iteration(), progress.history());
        };
    }

private:
    void update(const QString& name, Index iteration, const std::vector<Record>& history);
    void tick(const std::stop_token& stop);
    void show(const QString& line);

    std::mutex mutex_;
    QElapsedTimer sinceUpdate_;
    QString line_ = "starting";
    bool terminal_;
    bool shown_ = false;
    std::jthread ticker_;
};

} // namespace otlab::cli
