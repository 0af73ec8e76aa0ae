#include "io/arrays.h"

#include "io/files.h"

namespace otlab::io {

DataTable tableShaped(const QString& name, std::vector<Index> shape)
{
    if (shape.size() > 2)
        std::erase(shape, 1);
    if (shape.size() > 2)
        fail(name, QString("the array has %1 axes, and one or two are needed").arg(shape.size()));
    shape.resize(2, 1);
    if (shape[0] <= 0 || shape[1] <= 0)
        fail(name, "the array is empty");
    if (shape[0] > mostCells / shape[1])
        fail(name, QString("an array of %1 × %2 is past the limit of %3 cells")
                       .arg(shape[0])
                       .arg(shape[1])
                       .arg(mostCells));
    return {.name = name, .rows = shape[0], .cols = shape[1]};
}

DataTable tableOfEntries(DataTable shape, const Purpose& purpose,
                         const std::function<void(const EntryVisitor&)>& forEach)
{
    bool allZero = true;
    forEach([&](Index /*row*/, Index /*col*/, double value) { allZero = allZero && value == 0; });
    purpose.admit(shape, [&] { return allZero; });
    shape.values.resize(shape.rows * shape.cols);
    forEach([&](Index row, Index col, double value) { shape.values[row * shape.cols + col] += value; });
    return shape;
}

QString chosenPart(const QString& file, const QString& wanted, const QStringList& parts, const QString& what)
{
    if (parts.isEmpty())
        fail(file, "it holds no " + what + " of numbers");
    if (wanted.isEmpty() && parts.size() > 1)
        throw AmbiguousInput(QString("%1: it holds more than one %2 (%3); pick one, as in %1:%4")
                                 .arg(file, what, parts.join(", "), parts.front())
                                 .toStdString());
    if (!wanted.isEmpty() && !parts.contains(wanted))
        fail(file, QString("it has no %1 \"%2\"; it has %3").arg(what, wanted, parts.join(", ")));
    return wanted.isEmpty() ? parts.front() : wanted;
}

} // namespace otlab::io
