#include "mann/pages.hpp"

#include <sys/mman.h>

#include <new>

namespace spinwind::mann {

std::shared_ptr<float> allocate_pages(std::size_t floats) {
    const std::size_t bytes = floats * sizeof(float);
    void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(start, bytes, MADV_HUGEPAGE);
#endif
    return {static_cast<float*>(start), [bytes](float* pages) { munmap(pages, bytes); }};
}

}  // namespace spinwind::mann
