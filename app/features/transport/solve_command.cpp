#include "cli/common_options.h"
#include "cli/console.h"
#include "features/transport/feature.h"
#include "features/transport/run_outputs.h"

namespace otlab::cli {

int solveCommand(const QStringList& words)
{
    Arguments arguments(
        "solve SOURCE TARGET [options]",
        "Finds how to move SOURCE's mass onto TARGET's at least cost, and proves how close the answer is. "
        "Each is a histogram, a point cloud or a grid, in a table, an array or an image. "
        "One workbook may hold both, and their prices; supplies and demands then keep their amounts.");
    ProblemOptions::add(arguments);
    arguments.section("Output");
    arguments.add("json", "print the summary as JSON");
    TransportState state;
    Outputs outputs(arguments);
    addRunOutputs(arguments, outputs, state);
    arguments.parse(words);

    const ProblemOptions given(arguments);
    validateUsage(given.kind(), given.options());
    const bool records = wantsFrames(arguments);
    outputs.check(given.inputFiles());

    const auto run = std::make_shared<Run>(given.load(), given.options());
    Recorder recorder;
    Result result;
    {
        ProgressLine line;
        const auto observer = [&, show = line.observer(run->name)](Progress& progress) {
            if (records)
                recorder.observe(progress);
            show(progress);
        };
        result = solve(run->problem->problem(), run->options, observer, interruption());
    }
    const ExitCode ending = exitCodeOf(result.status);
    run->number = 1;
    run->finish({std::move(result)});
    run->frames = recorder.take();
    state = {run->problem->setup, run->options, {}, {run}};

    const int exitCode = outputs.write(ending);
    if (arguments.has("json"))
        print(summaryOf(*run));
    else
        printSummary(*run);
    return exitCode;
}

} // namespace otlab::cli
