#pragma once

#include <cstdint>
#include <spinwind/mann.hpp>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// A generated box, with how it was made. Its values are views of the box's memory.
[[nodiscard]] Dataset box_dataset(const mann::Box& box, const mann::Model& model,
                                  const mann::BoxOptions& options, std::uint64_t seed);

/// A view of the values in such a dataset. Throws std::out_of_range if it holds no box.
[[nodiscard]] mann::Box box_in(const Dataset& dataset);

[[nodiscard]] mann::Model model_in(const Dataset& dataset);

}  // namespace spinwind
