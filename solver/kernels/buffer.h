#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace otlab::kernels {

void* allocateAligned(std::size_t bytes);
void freeAligned(void* memory) noexcept;

/// Aligns to cache lines, and leaves new elements untouched so that each page is first written by
/// the thread that uses it.
template <class T>
struct AlignedAllocator {
    using value_type = T; // NOLINT(readability-identifier-naming): the standard's name

    AlignedAllocator() = default;
    template <class U>
    explicit AlignedAllocator(const AlignedAllocator<U>& /*other*/)
    {
    }

    T* allocate(std::size_t count) { return static_cast<T*>(allocateAligned(count * sizeof(T))); }
    void deallocate(T* memory, std::size_t /*count*/) noexcept { freeAligned(memory); }
    void construct(T* /*place*/) noexcept {}
    void construct(T* place, const T& value) noexcept { new (place) T(value); }
    bool operator==(const AlignedAllocator&) const = default;
};

using Buffer = std::vector<double, AlignedAllocator<double>>;

} // namespace otlab::kernels
