#include "cli/outputs.h"

#include "cli/common_options.h"
#include "cli/console.h"
#include "workspace/job.h"

#include <QFileInfo>

namespace otlab::cli {

void Outputs::add(const QString& option, const QString& help, const QStringList& suffixes, Write write)
{
    arguments_.add(option + " FILE", help + " (." + suffixes.join(", .") + ")");
    outputs_.push_back({option.section('|', -1), suffixes, std::move(write)});
}

void Outputs::check(const QStringList& inputs) const
{
    QStringList taken;
    for (const Output& output : outputs_) {
        if (!arguments_.has(output.option))
            continue;
        const QString path = arguments_.text(output.option);
        checkOutput(path, output.suffixes, inputs);
        if (taken.contains(QFileInfo(path).absoluteFilePath()))
            arguments_.reject(output.option, "another file than the other outputs");
        taken << QFileInfo(path).absoluteFilePath();
    }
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
