#pragma once

#include <filesystem>
#include <vector>

#include "engine/core/settings.hpp"

namespace spinwind::measure {

/// The differences in energy between campaigns, for the keys of `comparison_keys`. docs/comparing.md
/// describes it. Throws InputError and Stopped.
[[nodiscard]] Dataset compare(Settings settings, Monitor& monitor, std::size_t threads = 0);

/// The files that such a run would read. Throws InputError.
[[nodiscard]] std::vector<std::filesystem::path> files_compared_by(Settings settings);

}  // namespace spinwind::measure
