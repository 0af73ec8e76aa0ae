#pragma once

#include "methods/method.h"

namespace otlab {

std::unique_ptr<Method> makeExactPlain(const Instance& instance);

} // namespace otlab
