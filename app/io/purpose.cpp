#include "io/purpose.h"

#include "io/files.h"
#include "otlab/internal/memory.h"

namespace otlab::io {

namespace {

using Layout = Measure::Layout;

/// A smaller table costs little, and gets a more exact message once it is read.
constexpr Index largeCells = 4'000'000;

/// Whether some of the numbers would be positions, where zeros are as good as any.
bool hasPositions(const Reading& reading)
{
    return reading.as != Layout::Grid && (reading.as == Layout::Points || reading.bins > 0 ||
                                          !reading.weight.isEmpty() || !reading.coordinates.isEmpty());
}

void admitMeasure(const DataTable& shape, Reading reading)
{
    if (shape.whiteLevel > 0 && !reading.as)
        reading.as = Layout::Grid;
    const bool line = shape.rows == 1 || shape.cols == 1;
    const bool allWeights = !line && !hasPositions(reading);
    if (allWeights && !reading.as && shape.rows != shape.cols)
        throw AmbiguousInput(
            QString("%1: a table of %2 rows and %3 columns without a header can mean several "
                    "things; say which with --as histogram, --as points or --as grid")
                .arg(shape.name)
                .arg(shape.rows)
                .arg(shape.cols)
                .toStdString());
    if (allWeights && reading.as == Layout::Histogram && shape.cols > 2)
        fail(shape.name, QString("a histogram has a column of weights and at most one of positions, and here "
                                 "are %1; choose with --weight and --coords")
                             .arg(shape.cols));
    const bool grid = reading.as ? reading.as == Layout::Grid : allWeights;
    const Index points = grid || line ? shape.rows * shape.cols : shape.rows;
    if (points > mostPoints && !(grid && (reading.resize > 0 || reading.shrink > 1)))
        fail(shape.name, QString("it has %1 points, and the limit is %2%3")
                             .arg(points)
                             .arg(mostPoints)
                             .arg(grid ? "; use --shrink or --resize for fewer" : ""));
}

} // namespace

void requireMemory(const QString& name, double bytes)
{
    if (bytes > usableMemory())
        fail(name, QString("reading it would need about %1 GB of memory, and there are %2 GB")
                       .arg(bytes / 1e9, 0, 'f', 2)
                       .arg(usableMemory() / 1e9, 0, 'f', 2));
}

Purpose Purpose::measure(Reading reading)
{
    Purpose purpose;
    purpose.reading_ = std::move(reading);
    return purpose;
}

Purpose Purpose::costs(Index sources, Index targets)
{
    Purpose purpose;
    purpose.sides_ = {sources, targets};
    return purpose;
}

void Purpose::admit(const DataTable& shape, const std::function<bool()>& isAllZero) const
{
    const Index cells = shape.rows * shape.cols;
    if (cells <= largeCells)
        return;
    if (reading_) {
        admitMeasure(shape, *reading_);
        if (!hasPositions(*reading_) && isAllZero && isAllZero())
            fail(shape.name, "all its weights are zero, so it has no mass");
    }
    if (sides_ && *sides_ != std::pair(shape.rows, shape.cols) &&
        *sides_ != std::pair(shape.cols, shape.rows))
        fail(shape.name, QString("the cost matrix is %1 × %2, and there are %3 sources and %4 targets")
                             .arg(shape.rows)
                             .arg(shape.cols)
                             .arg(sides_->first)
                             .arg(sides_->second));
    requireMemory(shape.name, 2.0 * sizeof(double) * double(cells)); // the table, and what is made of it
}

} // namespace otlab::io
