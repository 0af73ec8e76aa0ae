#include "cli/common_options.h"

#include "cli/console.h"
#include "core/inputs/data_needs.h"
#include "core/inputs/examples.h"
#include "core/inputs/notes.h"
#include "core/inputs/problem_files.h"
#include "io/files.h"

namespace otlab::cli {

namespace {

const QList<std::pair<QString, QString>>& readingOptions()
{
    static const QList<std::pair<QString, QString>> options{
        {"as KIND", "histogram, points or grid"},
        {"weight COLUMN",
         "the column of weights, by name or by number from 1; or a file that holds them; or none, for equal weights"},
        {"coords COLUMN,...",
         "the columns of coordinates; LOW..HIGH for two of bin edges; none to number the rows"},
        {"header yes|no", "whether a first row of numbers names the columns"},
        {"decimal MARK", "point or comma, where a number such as 1,234 could be either"},
        {"bins N", "bin samples on a line into a histogram"},
        {"shrink N", "make one cell of each N × N pixels of a grid; distances stay in its pixels"},
        {"resize N", "resample a grid to N cells on its longer side, which become the unit of distance"},
        {"invert", "take dark as mass in a grid"}};
    return options;
}

std::optional<io::DecimalMark> decimalNamed(std::string_view text)
{
    if (text == "point" || text == ".")
        return io::DecimalMark::Point;
    return text == "comma" || text == "," ? std::optional(io::DecimalMark::Comma) : std::nullopt;
}

std::optional<bool> answerNamed(std::string_view text)
{
    return text == "yes" || text == "no" ? std::optional(text == "yes") : std::nullopt;
}

template <class Info>
QString idsOf(const std::vector<Info>& infos)
{
    QStringList ids;
    for (const Info& info : infos)
        ids << io::text(info.id);
    return ids.mid(0, ids.size() - 1).join(", ") + " or " + ids.back();
}

/// Those of the metrics, which are options under their own names.
std::vector<ParameterInfo> costParameters()
{
    std::vector<ParameterInfo> all = formulationParameters();
    std::erase_if(all, [](const ParameterInfo& parameter) {
        return std::ranges::any_of(problemKinds(), [&](const KindInfo& kind) {
            return std::ranges::count(kind.parameters, parameter.name, &ParameterInfo::name) > 0;
        });
    });
    return all;
}

/// A kind is an option of its own name, with its parameters in order. The last value serves the rest.
void applyKind(const Arguments& arguments, const KindInfo& kind, Problem& formulation)
{
    const QString option = io::text(kind.id);
    const QStringList values = arguments.text(option).split(',');
    if (std::ssize(values) > std::ssize(kind.parameters))
        arguments.reject(option, kind.parameters.size() == 1
                                     ? io::text(kind.parameters[0].allowed())
                                     : QString("at most %1 values").arg(kind.parameters.size()));
    formulation.kind = kindNamed(kind.id).value_or(Kind::Plain);
    for (qsizetype k = 0; k < std::ssize(kind.parameters); ++k) {
        const QString value = values.value(k, values.back()).trimmed();
        try {
            formulation.set(kind.parameters[k].name, value.mid(value.startsWith('+') ? 1 : 0).toStdString());
        } catch (const UsageError&) {
            arguments.reject(option, io::text(kind.parameters[k].allowed()));
        }
    }
}

} // namespace

void addReadingOptions(Arguments& arguments)
{
    arguments.section("Reading the files (FILE:NAME picks an array or a sheet)");
    for (const auto& [form, help] : readingOptions())
        arguments.add(form, help);
}

io::Reading readingFrom(const Arguments& arguments, const QString& side)
{
    const auto option = [&](const QString& name) {
        return !side.isEmpty() && arguments.has(side + "-" + name) ? side + "-" + name : name;
    };
    return {.as = arguments.choice(option("as"), layoutNamed, "histogram, points or grid"),
            .weight = arguments.text(option("weight")),
            .coordinates = arguments.text(option("coords")).split(',', Qt::SkipEmptyParts),
            .decimal = arguments.choice(option("decimal"), decimalNamed, "point or comma")
                           .value_or(io::DecimalMark::Unknown),
            .bins = arguments.integer(option("bins"), 1, 1'000'000).value_or(0),
            .resize = arguments.integer(option("resize"), 1, 4096).value_or(0),
            .invert = arguments.has(option("invert")),
            .header = arguments.choice(option("header"), answerNamed, "yes or no"),
            .shrink = arguments.integer(option("shrink"), 1, 4096).value_or(0)};
}

void addMethodOptions(Arguments& arguments, const QString& methodHelp)
{
    arguments.section("Method");
    arguments.add("method ID", methodHelp);
    arguments.addRepeatable("set NAME=VALUE", "one of its parameters; may be repeated");
    arguments.add("threads N", "all cores by default");
}

void addStopOptions(Arguments& arguments)
{
    arguments.section("When to stop");
    arguments.add("tol X", "at this relative gap; 1e-4 by default, and 0 turns off every early stop");
    arguments.add("kkt X", "at this KKT residual instead");
    arguments.add("max-iter N", "after so many outer iterations; 100000 by default");
    arguments.add("max-inner N", "after so many inner iterations in all");
    arguments.add("time-limit S", "after so many seconds");
}

Options methodFrom(const Arguments& arguments, Options defaults)
{
    Options options = std::move(defaults);
    if (arguments.has("method")) {
        options.method = arguments.text("method").toStdString();
        options.parameters.clear();
    }
    Parameters given;
    for (const QString& setting : arguments.texts("set")) {
        if (!setting.contains('='))
            throw UsageError("--set is '" + setting.toStdString() + "'; it must be NAME=VALUE");
        const std::string name = setting.section('=', 0, 0).toStdString();
        const Value value = setting.section('=', 1).toStdString();
        if (given.try_emplace(name, value).first->second != value)
            throw UsageError("--set gives " + name + " twice; give it once");
        options.parameters[name] = value;
    }
    options.threads = static_cast<int>(arguments.integer("threads", 0, 1024).value_or(0));
    return options;
}

Options optionsFrom(const Arguments& arguments, Options defaults)
{
    Options options = methodFrom(arguments, std::move(defaults));
    StopRules& stop = options.stop;
    stop.tolerance = arguments.number("tol").value_or(stop.tolerance);
    stop.kkt = arguments.number("kkt");
    stop.maxIterations = arguments.integer("max-iter", 1).value_or(stop.maxIterations);
    stop.maxInnerIterations = arguments.integer("max-inner", 1);
    stop.seconds = arguments.number("time-limit");
    if (stop.tolerance < 0)
        arguments.reject("tol", "0 or more");
    for (const char* name : {"kkt", "time-limit"}) {
        if (arguments.number(name).value_or(1) <= 0)
            arguments.reject(name, "above 0");
    }
    return options;
}

void addCostOptions(Arguments& arguments)
{
    arguments.section("Problem");
    arguments.add("metric NAME", idsOf(groundCosts()) + "; the first by default");
    for (const ParameterInfo& parameter : costParameters())
        arguments.add(io::text(parameter.name + " X"), io::text(parameter.help));
    arguments.add(
        "absolute",
        "weights such as epsilon and beta are in the cost's units, not multiples of the largest cost");
}

Problem costFormulationFrom(const Arguments& arguments, Problem defaults)
{
    // The usual cost has its power already, so another power is one of the distance itself.
    const auto variesPower = [&] {
        return arguments.knows("vary") && arguments.texts("vary").join('\n').contains("power=");
    };
    if (defaults.metric == Metric::SquaredEuclidean && (arguments.has("power") || variesPower()))
        defaults.metric = Metric::Euclidean;
    defaults.metric = arguments.choice("metric", metricNamed, idsOf(groundCosts())).value_or(defaults.metric);
    defaults.absolute = arguments.has("absolute");
    for (const ParameterInfo& parameter : costParameters()) {
        if (const QString option = io::text(parameter.name); arguments.has(option))
            defaults.set(parameter.name, arguments.text(option).toStdString());
    }
    return defaults;
}

void addFormulationOptions(Arguments& arguments)
{
    addCostOptions(arguments);
    arguments.add("cost FILE", "an explicit matrix instead of a metric; inf forbids a pair");
    for (const KindInfo& kind : problemKinds()) {
        QString form;
        for (const ParameterInfo& parameter : kind.parameters)
            form += QString(form.isEmpty() ? "%1" : "[,%1]").arg(io::text(parameter.name).toUpper());
        if (!form.isEmpty())
            arguments.add(io::text(kind.id) + " " + form, io::text(kind.description));
    }
}

Problem formulationFrom(const Arguments& arguments, const Problem& defaults)
{
    Problem formulation = costFormulationFrom(arguments, defaults);
    const KindInfo* chosen = nullptr;
    for (const KindInfo& kind : problemKinds()) {
        if (kind.parameters.empty() || !arguments.has(io::text(kind.id)))
            continue;
        if (chosen)
            throw UsageError("--" + chosen->id + " and --" + kind.id +
                             " are different problems; give one of them");
        chosen = &kind;
        applyKind(arguments, kind, formulation);
    }
    if (arguments.has("cost") && arguments.has("metric"))
        throw UsageError("--cost replaces the metric; give one of them");
    for (const ParameterInfo& parameter : costParameters()) {
        if (arguments.has("cost") && arguments.has(io::text(parameter.name)))
            throw UsageError("--" + parameter.name + " belongs to a metric, which --cost replaces");
    }
    return formulation;
}

void ProblemOptions::add(Arguments& arguments)
{
    addFormulationOptions(arguments);
    QStringList ids;
    for (const Example& known : examples())
        ids << known.id;
    arguments.add("example NAME", "generated inputs in place of SOURCE and TARGET: " + ids.join(", "));
    addMethodOptions(arguments, "exact by default; otlab methods lists them");
    addStopOptions(arguments);
    addReadingOptions(arguments);
    arguments.add("source-as KIND", "each of these also has a --source- and a --target- form");
    for (const auto& option : readingOptions()) {
        arguments.add("target-" + option.first);
        if (!option.first.startsWith("as "))
            arguments.add("source-" + option.first);
    }
}

ProblemOptions::ProblemOptions(const Arguments& arguments)
    : costFile_(arguments.text("cost")), sourceReading_(readingFrom(arguments, "source")),
      targetReading_(readingFrom(arguments, "target"))
{
    const qsizetype count = arguments.has("example")                                                    ? 0
                            : isWorkbook(arguments.files(0).value(0)) && arguments.files(0).size() == 1 ? 1
                                                                                                        : 2;
    files_ = arguments.files(count, count);
    namesMetric_ =
        arguments.has("metric") || std::ranges::any_of(costParameters(), [&](const ParameterInfo& parameter) {
            return arguments.has(io::text(parameter.name));
        });
    if (arguments.has("example"))
        setup_ = example(arguments.text("example")).setup();
    setup_.formulation = formulationFrom(arguments, setup_.formulation);
    options_ = optionsFrom(arguments);
}

QStringList ProblemOptions::inputFiles() const
{
    return files_ + QStringList{costFile_, sourceReading_.weight, targetReading_.weight};
}

ProblemFiles ProblemOptions::problemFiles() const
{
    const QStringList paths = files_.size() == 1 ? sheetsAsProblem(files_[0]) : files_;
    if (files_.size() == 1 && paths.isEmpty())
        io::fail(
            files_[0],
            "a workbook on its own needs a sheet of sources, one of targets, and perhaps one called Prices; "
            "or give each as FILE:SHEET");
    if (paths.size() > 2 && (namesMetric_ || !costFile_.isEmpty()))
        throw UsageError(paths[2].toStdString() +
                         " holds the costs; for others, give the two sheets as FILE:SHEET");
    return {{InputFile{paths.value(0), sourceReading_}, InputFile{paths.value(1), targetReading_}},
            paths.value(2, costFile_)};
}

ReadyProblemPtr ProblemOptions::load() const
{
    const ProblemFiles files = problemFiles();
    const auto [sides, costs] = loadProblem(files, {}, {setup_.source, setup_.target});
    Setup setup{sides[0], sides[1], setup_.formulation};
    setup.formulation.costs = costs.matrix;
    noteReadings({setup.source, setup.target});
    for (const QString& skipped : costs.notes)
        note(files.costs + ": " + skipped);

    // Two files keep the defaults that scripts rely on. A workbook is taken as the window takes it.
    if (files_.size() == 1) {
        if (lacksPrices(setup))
            io::fail(
                files_[0],
                "its places have no positions, and it has no sheet of prices; add one called Prices, or give --cost");
        setup.formulation = suited(setup.formulation, needsOf(setup),
                                   {.kilometers = namesMetric_ && needsOf(setup).kilometers});
        if (const QString text = suitedNote(setup); !text.isEmpty())
            note(text);
    } else if (lacksPrices(setup)) {
        note("The places have no positions, so routes are costed by row number. --cost gives their prices.");
    }
    auto problem = std::make_shared<const ReadyProblem>(setup);
    if (!problem->pairing.note.isEmpty())
        note(problem->pairing.note);
    if (const QString totals = totalsNote(setup); !totals.isEmpty())
        note(totals + " --partial all keeps them and moves what fits; --unbalanced lets them give way.");
    noteGeography(*setup.source, setup.formulation);
    return problem;
}

void noteGeography(const Input& input, const Problem& formulation)
{
    if (const QString text = geographyNote(input, formulation); !text.isEmpty())
        note(text +
             (formulation.metric == Metric::GreatCircle ? "" : " --metric greatcircle measures kilometers."));
}

void noteReadings(const std::vector<InputPtr>& inputs)
{
    QStringList lines;
    for (const InputPtr& input : inputs) {
        for (const QString& text : input->notes)
            lines << input->path + ": " + text;
        if (input->reading.resize > 0 && input->measure.layout == Measure::Layout::Grid)
            lines << "--resize measures in the new cells; --shrink keeps the file's own pixels.";
        for (const auto& [what, remedy] : input->guesses)
            lines << input->path + ": " + what + "; " + remedy;
    }
    lines.removeDuplicates();
    for (const QString& line : lines)
        note(line);
}

} // namespace otlab::cli
