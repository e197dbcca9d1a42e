#pragma once

#include <cstddef>
#include <memory>

namespace spinwind::mann {

/// Floats for a whole box, on huge pages where the system has them: those are faster to touch for the first
/// time and to stride through. Throws std::bad_alloc.
[[nodiscard]] std::shared_ptr<float> allocate_pages(std::size_t floats);

}  // namespace spinwind::mann
