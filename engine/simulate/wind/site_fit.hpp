#pragma once

#include "engine/core/columns.hpp"
#include "engine/core/settings.hpp"

namespace spinwind {

/// Mann's parameters for a measured series, through Taylor's frozen turbulence, for the keys of `fit_keys`.
/// Throws InputError and Stopped.
[[nodiscard]] Dataset fit_site(Settings settings, const std::vector<Columns>& series, Monitor& monitor,
                               std::size_t threads = 0);

}  // namespace spinwind
