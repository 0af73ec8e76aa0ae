#pragma once

#include "methods/method.h"

namespace otlab {

MakeMethod makeExact;
MakeMethod makeSinkhorn;
MakeMethod makeIpot;
MakeMethod makeIeppa;
MakeMethod makeInertialIeppa;
MakeMethod makeBhpe;
MakeMethod makeIppa;
MakeMethod makeInertialIppa;
MakeMethod makeHpe;
MakeMethod makeAhpe;
MakeMethod makeBdrs;
MakeMethod makeBprs;
MakeMethod makeBdbm;
MakeMethod makeIbpgm;
MakeMethod makeInertialIbpgm;
MakeMethod makeAibpuot;
MakeMethod makeMajorization;

} // namespace otlab
