#include "exact/exact.h"

#include "methods/factories.h"

namespace otlab {

std::unique_ptr<Method> makeExact(const Instance& instance, const Settings& /*none*/)
{
    return makeExactPlain(instance);
}

} // namespace otlab
