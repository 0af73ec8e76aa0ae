#pragma once

#include "io/purpose.h"

#include <stop_token>

namespace otlab::io {

bool isMatrixMarket(const QByteArray& bytes);

/// A matrix of real numbers, dense or sparse, with any symmetry. Throws InputError.
DataTable parseMatrixMarket(const QString& name, const QByteArray& bytes, const Purpose& purpose = {},
                            const std::stop_token& stop = {});

} // namespace otlab::io
