#include "costs/ground_cost.h"

namespace otlab {

namespace {

CostEntry normCost(CostInfo info, kernels::Formula formula)
{
    return {std::move(info),
            [formula](const Parameters& /*none*/) { return std::make_shared<FormulaCost>(formula); }};
}

} // namespace

CostEntry squaredEuclideanCost()
{
    return normCost({"sqeuclidean", "Squared distance", "The square of the straight-line distance."},
                    {.power = 2});
}

CostEntry euclideanCost()
{
    return normCost({"euclidean", "Distance", "The straight-line distance."}, {.power = 1});
}

CostEntry cityblockCost()
{
    return normCost({"cityblock", "City-block distance", "The sum of the distances along the axes."},
                    {.cityblock = true, .power = 1});
}

} // namespace otlab
