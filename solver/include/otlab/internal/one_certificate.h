#pragma once

#include "otlab/solve.h"

namespace otlab {

/// As solve(), but only the last iterate gets a certificate, without its KKT residual.
/// It suits `exact`, when no one wants its history.
Result solveWithOneCertificate(const Problem& problem, const Options& options, std::stop_token stop = {});

} // namespace otlab
