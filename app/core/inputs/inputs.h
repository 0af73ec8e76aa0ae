#pragma once

#include "core/inputs/pairing.h"
#include "io/protection.h"
#include "io/purpose.h"
#include "otlab/solve.h"
#include "picture/chart.h"

#include <QImage>
#include <stop_token>

namespace otlab {

using TablePtr = std::shared_ptr<const io::DataTable>;

/// A measure, and where it came from.
struct Input {
    /// The file's name without its folder, or the name of what was generated, drawn or pasted.
    [[nodiscard]] QString title() const;
    [[nodiscard]] bool isShrunk() const
    {
        return measure.layout == Measure::Layout::Grid && reading.shrink > 1;
    }

    Measure measure;
    QString description;
    QString path; ///< empty unless it is from a file
    io::Reading reading;
    QString example;       ///< such as "bumps/source", if it is from one
    bool ordered = false;  ///< the user chose the order of the coordinates, so their names do not
    bool numbered = false; ///< the bins have no positions of their own
    QStringList notes;     ///< what was skipped or matched
    std::vector<io::Guess> guesses;
    TablePtr table; ///< kept where another input could change what its columns mean
    io::Protection protection;
    QString unit; ///< of positions that were dates or times
};

using InputPtr = std::shared_ptr<const Input>;

/// Two larger images take minutes to solve, which nobody expects of a drop.
inline constexpr Index quickPixels = Index{256} * 256;

/// Whether reading again gave nothing new.
bool readsAlike(const Input& x, const Input& y);

/// Where a table comes from: a file, or cells or an image from the clipboard.
struct InputSource {
    [[nodiscard]] bool isEmpty() const { return path.isEmpty() && text.isEmpty() && image.isNull(); }
    /// Whether there are rows and columns to choose from, as opposed to an image or nothing at all.
    [[nodiscard]] bool isTable() const;
    [[nodiscard]] QString title() const;
    /// Throws as readTable does.
    [[nodiscard]] TablePtr table(io::DecimalMark decimal, const std::stop_token& stop,
                                 const io::Purpose& purpose = {}) const;
    /// The table, and `reading` with a shrinking added for an image of more than `mostPixels`, unless that is
    /// 0 or the reading says how large it is to be.
    [[nodiscard]] std::pair<TablePtr, io::Reading> measureTable(io::Reading reading, Index mostPixels,
                                                                const std::stop_token& stop) const;

    QString path;
    QByteArray text;
    QImage image;
};

/// These throw InputError, and io::AmbiguousInput when the user has to choose a reading.
InputPtr loadInput(const QString& path, const io::Reading& reading = {}, const std::stop_token& stop = {});
InputPtr inputFrom(const TablePtr& table, const QString& path, const io::Reading& reading,
                   const io::Company& company = {});

struct Costs {
    std::shared_ptr<const CostMatrix> matrix;
    QStringList notes; ///< what was skipped
};

/// `sides` are the source and the target, if they are known. Throws InputError.
Costs loadCosts(const QString& path, io::DecimalMark decimal = io::DecimalMark::Unknown,
                const std::stop_token& stop = {}, const std::vector<InputPtr>& sides = {});

/// Whether two matrices hold the same, or both are null.
bool sameCosts(const CostMatrix* x, const CostMatrix* y);

/// An empty matrix, which holds the place of one that could not be read so that no metric takes it.
std::shared_ptr<const CostMatrix> unreadCosts(const QString& path);

/// The matrix, which protects the file that it is named after.
std::shared_ptr<const CostMatrix> protectedCosts(CostMatrix costs);

/// For a generator's data: without another wish, the rows of a table are samples. An image stays a grid.
io::Reading asSamples(const io::DataTable& table, io::Reading reading);

InputPtr generatedInput(Measure measure, const QString& name, const QString& example = {});

/// Those of every kind and every cost, each name once.
std::vector<ParameterInfo> formulationParameters();

/// Two inputs, and the formulation: the cost and the kind of problem between them.
struct Setup {
    /// The very same inputs, with equal formulations.
    bool operator==(const Setup& other) const;
    /// The very same inputs, and not two versions of one file of costs.
    [[nodiscard]] bool hasDataOf(const Setup& other) const;

    InputPtr source;
    InputPtr target;
    Problem formulation; ///< everything but the measures
};

/// A setup that was found valid, ready to be solved and drawn. Runs on the same problem share one.
struct ReadyProblem {
    /// Throws InputError or UsageError. If `like` differs only in its kind, they share one copy of the cost.
    explicit ReadyProblem(const Setup& given, const ReadyProblem* like = nullptr);
    ReadyProblem(Setup given, Pairing paired, const ReadyProblem* like = nullptr);

    [[nodiscard]] const Problem& problem() const { return *chart->problem; }
    [[nodiscard]] QString title() const;

    Setup setup;
    Pairing pairing;
    PreparedProblem prepared;
    ChartPtr chart;
};

using ReadyProblemPtr = std::shared_ptr<const ReadyProblem>;

} // namespace otlab
