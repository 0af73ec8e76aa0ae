#include "exact/exact.h"

#include "methods/factories.h"

namespace otlab {

std::unique_ptr<Method> makeExact(const Instance& instance, const Settings& /*none*/)
{
    if (instance.kind == Kind::Plain)
        return makeExactPlain(instance);
    return instance.kind == Kind::Quadratic ? makeExactQuadratic(instance) : makeExactUnbalanced(instance);
}

} // namespace otlab
