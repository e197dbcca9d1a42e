#include "mann/simd/pages.hpp"

#include <sys/mman.h>

#include <new>

namespace spinwind::mann {

void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    constexpr std::size_t huge_page = 2 << 20;
    if (std::align(huge_page, huge_page, start, bytes) != nullptr)
        madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

std::shared_ptr<float> allocate_pages(std::size_t floats) {
    const std::size_t bytes = floats * sizeof(float);
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
    prefer_huge_pages(start, bytes);
    return {static_cast<float*>(start), [bytes](float* pages) { munmap(pages, bytes); }};
}

}  // namespace spinwind::mann
