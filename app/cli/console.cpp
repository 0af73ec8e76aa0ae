#include "cli/console.h"

#include "core/runs/run_status.h"
#include "io/files.h"
#include "picture/style.h"

#include <QJsonDocument>
#include <condition_variable>
#include <csignal>
#include <unistd.h>

namespace otlab::cli {

namespace {

std::stop_source& stopSource()
{
    static std::stop_source source;
    return source;
}

/// No callback is registered on this source, so a request is one atomic operation.
void onSignal(int number)
{
    static std::atomic<std::time_t> first = 0;
    const std::time_t now = std::time(nullptr);
    if (stopSource().request_stop())
        first = now;
    else if (now > first + 1)
        _exit(128 + number);
}

int printingError = 0; ///< the errno of a write to standard output that failed

void write(const QString& text, std::FILE* stream)
{
    const QByteArray bytes = text.toUtf8();
    if ((std::fputs(bytes.constData(), stream) == EOF || std::fflush(stream) == EOF) && stream == stdout)
        printingError = errno;
}

} // namespace

void print(const QString& text)
{
    write(text + '\n', stdout);
}

void print(const QJsonObject& object)
{
    write(QJsonDocument(object).toJson(), stdout);
}

int exitCodeAfterPrinting(int exitCode)
{
    if (printingError == 0)
        return exitCode;
    note("standard output cannot be written: " + qt_error_string(printingError));
    return BadInput;
}

void note(const QString& text)
{
    write("otlab: " + text + '\n', stderr);
}

void printLines(const QList<std::pair<QString, QString>>& lines)
{
    for (const auto& [label, value] : lines)
        print((label + ' ').leftJustified(13) + value);
}

void printSummary(const Summary& summary, const QList<std::pair<QString, QString>>& first)
{
    std::string method = summary.method;
    for (const auto& [name, value] : summary.parameters)
        method += " " + name + "=" + toText(value);
    const Record& last = summary.last;
    const auto worse = lastGapIfWorse(summary);
    const std::initializer_list<std::pair<QString, std::string>> figures{
        {"method", method},
        {"status", std::string(name(summary.status)) + ". " + summary.reason},
        {"objective", rounded(last.objective, 12)},
        {"lower bound", rounded(last.lowerBound, 12)},
        {"gap", rounded(last.gap, 2) +
                    (worse ? " (of the best plan; the last had " + rounded(*worse, 2) + ")" : "")},
        {"iterations", withCommas(last.iteration) + " (" + withCommas(last.innerIterations) + " inner)"},
        {"time", duration(last.seconds)}};
    printLines(first);
    for (const auto& [label, value] : figures)
        printLines({{label, io::text(value)}});
}

std::stop_token interruption()
{
    const std::stop_token token = stopSource().get_token();
    std::signal(SIGINT, onSignal);
    std::signal(SIGTERM, onSignal);
    return token;
}

ProgressLine::ProgressLine() : terminal_(isatty(STDERR_FILENO) != 0)
{
    sinceUpdate_.start();
    if (terminal_)
        ticker_ = std::jthread([this](const std::stop_token& stop) { tick(stop); });
}

ProgressLine::~ProgressLine()
{
    ticker_ = {};
    if (shown_)
        write("\r\033[K", stderr);
}

void ProgressLine::tick(const std::stop_token& stop)
{
    std::condition_variable_any sleeper;
    std::unique_lock lock(mutex_);
    while (!sleeper.wait_for(lock, stop, std::chrono::seconds(1), [&] { return stop.stop_requested(); })) {
        if (const QString note = longStepNote(std::chrono::milliseconds(sinceUpdate_.elapsed()));
            !note.isEmpty())
            show(line_ + note);
    }
}

void ProgressLine::show(const QString& line)
{
    shown_ = true;
    write("\r" + line.simplified().left(79) + "\033[K", stderr);
}

void ProgressLine::update(const std::function<QString()>& text)
{
    if (!terminal_)
        return;
    const std::scoped_lock lock(mutex_);
    if (sinceUpdate_.elapsed() < 150)
        return;
    sinceUpdate_.restart();
    line_ = text();
    show(line_);
}

void ProgressLine::update(const QString& name, Index iteration, const std::vector<Record>& history)
{
    update([&] {
        return statusLine(name, iteration, history.empty() ? std::nullopt : std::optional(history.back()),
                          nullptr);
    });
}

} // namespace otlab::cli
