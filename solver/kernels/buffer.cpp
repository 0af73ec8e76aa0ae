#include "kernels/buffer.h"

#include <cstdlib>
#include <sys/mman.h>

namespace otlab::kernels {

void* allocateAligned(std::size_t bytes)
{
    constexpr std::size_t cacheLine = 64;
    constexpr std::size_t hugePage = std::size_t{2} << 20;
    const std::size_t alignment = bytes >= 2 * hugePage ? hugePage : cacheLine;
    const std::size_t rounded = (bytes / alignment + 1) * alignment;
    void* memory = std::aligned_alloc(alignment, rounded);
    if (!memory)
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    // Faulting a matrix in by small pages costs as much as dozens of passes over it.
    if (alignment == hugePage)
        madvise(memory, rounded, MADV_HUGEPAGE);
#endif
    return memory;
}

void freeAligned(void* memory) noexcept
{
    std::free(memory); // NOLINT(cppcoreguidelines-no-malloc): pairs with aligned_alloc
}

} // namespace otlab::kernels
