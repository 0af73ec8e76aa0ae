#include "otlab/internal/memory.h"

#include "problem/control_groups.h"

#include <algorithm>
#include <sys/resource.h>
#include <unistd.h>

namespace otlab {

double usableMemory()
{
    static const double bytes = [] {
        double least = double(sysconf(_SC_PHYS_PAGES)) * double(sysconf(_SC_PAGESIZE));
        for (const auto resource : {RLIMIT_DATA, RLIMIT_AS}) {
            rlimit limit{};
            if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
                least = std::min(least, double(limit.rlim_cur));
        }
        return std::min(least, controlGroupMemory());
    }();
    return bytes;
}

} // namespace otlab
