#include "cli/outputs.h"

#include "cli/console.h"
#include "cli/drawing.h"
#include "core/jobs/job.h"
#include "io/files.h"

namespace otlab::cli {

void Outputs::add(const QString& option, const QString& help, const QStringList& suffixes, Write write)
{
    arguments_.add(option + " FILE", help + " (." + suffixes.join(", .") + ")");
    outputs_.push_back({option.section('|', -1), suffixes, std::move(write)});
}

void Outputs::check(const QStringList& inputs)
{
    if (arguments_.knows("size"))
        static_cast<void>(figureStyleFrom(arguments_));
    inputs_ = io::Protection(inputs);
    QStringList paths;
    for (const Output& output : outputs_) {
        if (!arguments_.has(output.option))
            continue;
        paths << arguments_.text(output.option);
        io::requireSuffix(paths.back(), output.suffixes);
        io::requireWritable(paths.back());
        try {
            io::requireDistinct(paths);
        } catch (const InputError&) {
            arguments_.reject(output.option, "another file than the other outputs");
        }
    }
}

QStringList Outputs::asked() const
{
    QStringList options;
    for (const Output& output : outputs_) {
        if (arguments_.has(output.option))
            options << output.option;
    }
    return options;
}

int Outputs::write(int exitCode) const
{
    for (const Output& output : outputs_) {
        if (arguments_.has(output.option) && !attempt([&] { output.write(arguments_.text(output.option)); }))
            exitCode = BadInput;
    }
    return exitCode;
}

bool attempt(const std::function<void()>& write)
{
    try {
        write();
        return true;
    } catch (const std::exception& error) {
        note(messageOf(error));
        return false;
    }
}

} // namespace otlab::cli
