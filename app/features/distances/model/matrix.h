#pragma once

#include "otlab/distances.h"
#include "picture/matrix_picture.h"

#include <QJsonObject>
#include <QStringList>

namespace otlab {

/// What is known so far of the distances between some measures and some others.
struct DistanceMatrix {
    /// A pair that failed, or that ended without converging.
    struct Trouble {
        Index row = 0;
        Index col = 0;
        QString what;
        bool failed = false;
    };

    static const QStringList& suffixes();

    /// Throws InputError if it would not fit in memory.
    void resize(QStringList rowNames, QStringList colNames);
    void take(const PairResult& pair);
    /// Takes the values that it lacks from another shard of the same job.
    void absorb(const DistanceMatrix& other);

    /// The quantity with its unit.
    [[nodiscard]] QString title() const
    {
        return unit.isEmpty() || quantity.endsWith(unit) ? quantity : quantity + " in " + unit;
    }
    /// Such as "a and b: limit, at a gap of 0.01".
    [[nodiscard]] QString describe(const Trouble& trouble) const;
    /// In clustered order, if its rows are its columns.
    [[nodiscard]] MatrixPicture picture() const;
    /// A table has names on both edges, and is empty where an array has NaN.
    void write(const QString& path, const std::stop_token& stop = {}) const;

    QString quantity; ///< such as "W2 distance"
    QStringList rows;
    QStringList cols;
    bool symmetric = false;
    std::vector<double> values; ///< row by row; NaN where there is none
    std::vector<Trouble> troubles;
    Index wanted = 0; ///< pairs, where (a, b) and (b, a) are one if it is symmetric
    Index done = 0;
    double largestGap = 0;
    QString unit; ///< such as "pixels". A quantity in kilometers says so itself too
};

/// Everything but the values.
QJsonObject jsonOf(const DistanceMatrix& matrix);
/// Throws InputError if they do not fit together.
DistanceMatrix matrixFrom(const QJsonObject& object, std::vector<double> values);

} // namespace otlab
