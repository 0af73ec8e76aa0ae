#include "features/transport/model/command_line.h"

#include "io/files.h"
#include "io/measure_writer.h"

#include <QRegularExpression>

namespace otlab {

namespace {

QString quoted(QString word)
{
    static const QRegularExpression plain(R"(^[\w@%+=:,./-]+$)");
    return plain.match(word).hasMatch() ? word : "'" + word.replace("'", R"('\'')") + "'";
}

QString number(double value)
{
    return io::text(toText(value));
}

QString exampleOf(const Setup& setup)
{
    const QString id = setup.source->example.section('/', 0, 0);
    return setup.source->example == id + "/source" && setup.target->example == id + "/target" ? id
                                                                                              : QString();
}

QStringList readingWords(const QString& prefix, const io::Reading& reading)
{
    QStringList words;
    if (reading.as)
        words << prefix + "as" << io::text(name(*reading.as));
    if (!reading.weight.isEmpty())
        words << prefix + "weight" << reading.weight;
    if (!reading.coordinates.isEmpty())
        words << prefix + "coords" << reading.coordinates.join(',');
    if (reading.decimal != io::DecimalMark::Unknown)
        words << prefix + "decimal" << (reading.decimal == io::DecimalMark::Comma ? "comma" : "point");
    if (reading.bins > 0)
        words << prefix + "bins" << QString::number(reading.bins);
    if (reading.resize > 0)
        words << prefix + "resize" << QString::number(reading.resize);
    if (reading.shrink > 1)
        words << prefix + "shrink" << QString::number(reading.shrink);
    if (reading.header)
        words << prefix + "header" << (*reading.header ? "yes" : "no");
    if (reading.invert)
        words << prefix + "invert";
    return words;
}

QStringList inputWords(const Setup& setup)
{
    if (const QString id = exampleOf(setup); !id.isEmpty())
        return {"--example", id};
    const Input& source = *setup.source;
    const Input& target = *setup.target;
    QStringList words{source.path.isEmpty() ? "source.csv" : source.path,
                      target.path.isEmpty() ? "target.csv" : target.path};
    const auto readingOf = [](const Input& input) {
        io::Reading reading = input.path.isEmpty() ? io::readingOfSaved(input.measure) : input.reading;
        reading.shrink = input.isShrunk() ? input.reading.shrink : 0;
        reading.shrinksUnasked = false;
        return reading;
    };
    const io::Reading first = readingOf(source);
    const io::Reading second = readingOf(target);
    return first == second ? words + readingWords("--", first)
                           : words + readingWords("--source-", first) + readingWords("--target-", second);
}

QStringList termWords(const Problem& formulation)
{
    QStringList words;
    if (formulation.costs)
        words << "--cost" << io::text(formulation.costs->name);
    else if (formulation.metric != Metric::SquaredEuclidean)
        words << "--metric" << io::text(name(formulation.metric));
    Parameters settings = formulation.settings();
    QStringList values;
    for (const ParameterInfo& parameter : describe(formulation.kind).parameters)
        values << io::text(toText(settings.extract(parameter.name).mapped()));
    if (!values.isEmpty())
        words << "--" + io::text(name(formulation.kind)) << values.join(',');
    for (const auto& [name, value] : settings)
        words << "--" + io::text(name) << io::text(toText(value));
    if (formulation.absolute)
        words << "--absolute";
    return words;
}

QStringList optionWords(const Options& options)
{
    QStringList words{"--method", io::text(options.method)};
    for (const auto& [name, value] : options.parameters)
        words << "--set" << io::text(name + "=" + toText(value));
    const StopRules& stop = options.stop;
    if (stop.kkt)
        words << "--kkt" << number(*stop.kkt);
    else if (stop.tolerance != StopRules().tolerance)
        words << "--tol" << number(stop.tolerance);
    if (stop.maxIterations != StopRules().maxIterations)
        words << "--max-iter" << QString::number(stop.maxIterations);
    if (stop.maxInnerIterations)
        words << "--max-inner" << QString::number(*stop.maxInnerIterations);
    if (stop.seconds)
        words << "--time-limit" << number(*stop.seconds);
    return words;
}

} // namespace

bool isRepeatable(const Setup& setup)
{
    return !exampleOf(setup).isEmpty() || (!setup.source->path.isEmpty() && !setup.target->path.isEmpty());
}

QString solveCommand(const Setup& setup, const Options& options)
{
    QStringList words = QStringList{"otlab", "solve"} + inputWords(setup) + termWords(setup.formulation) +
                        optionWords(options);
    for (QString& word : words)
        word = quoted(word);
    return words.join(' ');
}

} // namespace otlab
