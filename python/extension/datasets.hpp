#pragma once

#include "engine/core/dataset.hpp"
#include "python/extension/values.hpp"

/// A Dataset as the tuple that `Contents` in _contents.py describes.
namespace spinwind::python {

/// Its arrays are not copied. They keep the dataset alive.
[[nodiscard]] nb::tuple to_python(Dataset dataset);

/// Arrays of single precision, which are those of boxes, are not copied. They must outlive the dataset.
[[nodiscard]] Dataset dataset_from(nb::handle contents);

}  // namespace spinwind::python
