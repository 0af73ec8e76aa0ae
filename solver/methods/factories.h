#pragma once

#include "methods/method.h"

namespace otlab {

MakeMethod makeExact;
MakeMethod makeSinkhorn;
MakeMethod makeIpot;

} // namespace otlab
