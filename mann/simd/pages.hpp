#pragma once

#include <cstddef>
#include <memory>

namespace spinwind::mann {

/// Huge pages, where the system has them, are faster to touch for the first time and to stride through.
void prefer_huge_pages(void* start, std::size_t bytes);

/// Floats for a whole box, on huge pages. Throws std::bad_alloc.
[[nodiscard]] std::shared_ptr<float> allocate_pages(std::size_t floats);

}  // namespace spinwind::mann
