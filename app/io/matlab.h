#pragma once

#include "io/purpose.h"
#include "otlab/plan.h"

namespace otlab::io {

/// Of a .mat file from version 4 to 7.3: the real arrays, dense or sparse.
QStringList matArrays(const QString& file);
DataTable readMat(const QString& file, const QString& part, const Purpose& purpose = {});

/// A .mat file that holds the plan as the sparse matrix `plan`.
QByteArray matOf(const Plan& plan);

} // namespace otlab::io
