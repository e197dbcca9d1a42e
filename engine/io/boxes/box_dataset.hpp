#pragma once

#include <cstdint>
#include <spinwind/mann.hpp>

#include "engine/core/dataset.hpp"

namespace spinwind {

/// Its values are views of the box's memory.
[[nodiscard]] Dataset box_dataset(const mann::Box& box);

/// The same for a generated box, with how it was made.
[[nodiscard]] Dataset box_dataset(const mann::Box& box, const mann::Model& model,
                                  const mann::BoxOptions& options, std::uint64_t seed);

/// A view of the values in such a dataset. Throws std::out_of_range if it holds no box.
[[nodiscard]] mann::Box box_in(const Dataset& dataset);

/// Whether it says how it was made. The functions for HDF5 files need that.
[[nodiscard]] bool has_model(const Dataset& dataset);

[[nodiscard]] mann::Model model_in(const Dataset& dataset);

}  // namespace spinwind
