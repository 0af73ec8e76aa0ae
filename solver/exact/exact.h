#pragma once

#include "methods/method.h"

namespace otlab {

std::unique_ptr<Method> makeExactPlain(const Instance& instance);
/// Plain transport, where the cost has a placement.
std::unique_ptr<Method> makeExactOnLattice(const Instance& instance);
std::unique_ptr<Method> makeExactQuadratic(const Instance& instance);
std::unique_ptr<Method> makeExactUnbalanced(const Instance& instance);

} // namespace otlab
