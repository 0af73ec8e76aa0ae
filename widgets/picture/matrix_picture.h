#pragma once

#include "otlab/problem.h"

namespace otlab {

/// A table of numbers with names on both edges, in the order in which it is drawn.
struct MatrixPicture {
    struct Edge {
        std::vector<std::string> names;
        std::vector<Index> order; ///< which is at each place
    };

    [[nodiscard]] Index cellAt(Index rowPlace, Index colPlace) const
    {
        return rows.order[rowPlace] * std::ssize(cols.names) + cols.order[colPlace];
    }

    std::string quantity;
    Edge rows;
    Edge cols;
    std::vector<double> values;   ///< row by row; NaN where there is none
    std::vector<bool> unfinished; ///< the value is only an upper bound
    std::vector<double> x;        ///< each row in a plane, if the rows are also the columns
    std::vector<double> y;
};

} // namespace otlab
