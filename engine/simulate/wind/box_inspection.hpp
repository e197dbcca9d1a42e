#pragma once

#include "engine/core/settings.hpp"

namespace spinwind {

/// The box that the keys of `inspection_keys` name. Throws InputError and Stopped.
[[nodiscard]] Dataset read_box(Settings settings, Monitor& monitor);

/// A box's variances and spectra beside the model's, for the keys of `inspection_keys`. Throws InputError and
/// Stopped.
[[nodiscard]] Dataset inspect_box(Settings settings, Monitor& monitor, std::size_t threads = 0);

}  // namespace spinwind
