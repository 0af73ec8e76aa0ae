#include "features/distances/model/matrix.h"

#include "io/files.h"
#include "io/npy.h"
#include "io/purpose.h"
#include "io/sheet_writer.h"
#include "picture/arrangement.h"
#include "picture/style.h"

#include <QJsonArray>
#include <cmath>
#include <numeric>

namespace otlab {

namespace {

MatrixPicture::Edge edgeOf(const QStringList& names)
{
    MatrixPicture::Edge edge{.order = std::vector<Index>(names.size())};
    std::iota(edge.order.begin(), edge.order.end(), 0);
    for (const QString& name : names)
        edge.names.push_back(name.toStdString());
    return edge;
}

} // namespace

const QStringList& DistanceMatrix::suffixes()
{
    static const QStringList all = io::sheetSuffixes() + QStringList{"npy"};
    return all;
}

void DistanceMatrix::resize(QStringList rowNames, QStringList colNames)
{
    rows = std::move(rowNames);
    cols = std::move(colNames);
    io::requireMemory(QString("a matrix of %1 × %2 distances").arg(rows.size()).arg(cols.size()),
                      16.0 * double(rows.size()) * double(cols.size()));
    values.assign(rows.size() * cols.size(), NAN);
}

void DistanceMatrix::take(const PairResult& pair)
{
    ++done;
    values[pair.row * cols.size() + pair.col] = pair.value;
    if (symmetric)
        values[pair.col * cols.size() + pair.row] = pair.value;
    largestGap = std::fmax(largestGap, pair.gap);
    if (!pair.error.empty())
        troubles.push_back({pair.row, pair.col, io::text(pair.error), true});
    else if (!succeeded(pair.status))
        troubles.push_back({pair.row, pair.col,
                            "it did not converge: " + io::text(name(pair.status)) + ", at a gap of " +
                                io::text(rounded(pair.gap, 2))});
}

void DistanceMatrix::absorb(const DistanceMatrix& other)
{
    std::ranges::transform(values, other.values, values.begin(),
                           [](double x, double y) { return std::fmax(x, y); });
    troubles.insert(troubles.end(), other.troubles.begin(), other.troubles.end());
    wanted += other.wanted;
    done += other.done;
    largestGap = std::max(largestGap, other.largestGap);
}

QString DistanceMatrix::describe(const Trouble& trouble) const
{
    return rows[trouble.row] + " and " + cols[trouble.col] + ": " + trouble.what;
}

MatrixPicture DistanceMatrix::picture() const
{
    MatrixPicture picture{title().toStdString(), edgeOf(rows), edgeOf(cols), values,
                          std::vector<bool>(values.size())};
    for (const Trouble& trouble : troubles) {
        picture.unfinished[trouble.row * cols.size() + trouble.col] = true;
        if (symmetric)
            picture.unfinished[trouble.col * cols.size() + trouble.row] = true;
    }
    if (rows != cols)
        return picture;
    // Those without any value have no place among the others, and come last.
    const Index n = rows.size();
    const auto hasValues = [&](Index row) {
        return std::ranges::any_of(std::span(values).subspan(row * n, n),
                                   [](double x) { return !std::isnan(x); });
    };
    std::vector<Index>& order = picture.rows.order;
    const std::vector<Index> known(order.begin(), std::ranges::stable_partition(order, hasValues).begin());
    std::vector<double> among;
    among.reserve(known.size() * known.size());
    for (const Index row : known) {
        for (const Index col : known)
            among.push_back(values[row * n + col]);
    }
    const Arrangement arrangement(among, std::ssize(known));
    picture.x = picture.y = std::vector<double>(n, NAN);
    for (std::size_t k = 0; k < known.size(); ++k) {
        order[k] = known[arrangement.order[k]];
        picture.x[known[k]] = arrangement.x[k];
        picture.y[known[k]] = arrangement.y[k];
    }
    picture.cols.order = order;
    return picture;
}

void DistanceMatrix::write(const QString& path, const std::stop_token& stop) const
{
    if (io::suffixOf(path) == "npy") {
        io::writeFile(path, io::npyOf(values, {rows.size(), cols.size()}));
        return;
    }
    std::vector<std::string> header = edgeOf(cols).names;
    header.insert(header.begin(), "");
    const auto row = [this](Index k) {
        io::Sheet::Row cells{rows[k].toStdString()};
        for (const double value : std::span(values).subspan(k * cols.size(), cols.size()))
            cells.emplace_back(value);
        return cells;
    };
    io::writeSheets(path, {{"Distances", header, rows.size(), row}}, stop);
}

QJsonObject jsonOf(const DistanceMatrix& matrix)
{
    QJsonArray troubles;
    for (const auto& [row, col, what, failed] : matrix.troubles)
        troubles.append(
            QJsonObject{{"row", qint64{row}}, {"col", qint64{col}}, {"reason", what}, {"failed", failed}});
    return {{"quantity", matrix.quantity},
            {"unit", matrix.unit.isEmpty() ? QJsonValue() : matrix.unit},
            {"row_names", QJsonArray::fromStringList(matrix.rows)},
            {"col_names", QJsonArray::fromStringList(matrix.cols)},
            {"symmetric", matrix.symmetric},
            {"pairs", qint64{matrix.wanted}},
            {"done", qint64{matrix.done}},
            {"gap", matrix.largestGap},
            {"troubles", troubles}};
}

DistanceMatrix matrixFrom(const QJsonObject& object, std::vector<double> values)
{
    DistanceMatrix matrix{.quantity = object["quantity"].toString(),
                          .rows = object["row_names"].toVariant().toStringList(),
                          .cols = object["col_names"].toVariant().toStringList(),
                          .symmetric = object["symmetric"].toBool(),
                          .values = std::move(values),
                          .wanted = object["pairs"].toInteger(),
                          .done = object["done"].toInteger(),
                          .largestGap = object["gap"].toDouble(),
                          .unit = object["unit"].toString()};
    bool fits = std::ssize(matrix.values) == matrix.rows.size() * matrix.cols.size() &&
                (!matrix.symmetric || matrix.rows == matrix.cols);
    for (const QJsonValue entry : object["troubles"].toArray()) {
        const auto& trouble = matrix.troubles.emplace_back(
            DistanceMatrix::Trouble{entry["row"].toInt(), entry["col"].toInt(), entry["reason"].toString(),
                                    entry["failed"].toBool()});
        fits &= std::min(trouble.row, trouble.col) >= 0 && trouble.row < matrix.rows.size() &&
                trouble.col < matrix.cols.size();
    }
    if (!fits)
        throw InputError("a matrix of distances does not fit its names");
    return matrix;
}

} // namespace otlab
