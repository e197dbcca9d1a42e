#pragma once

#include <filesystem>
#include <vector>

#include "engine/core/settings.hpp"

namespace spinwind::measure {

/// Transfer function, power curves and AEP for the keys of docs/campaign.md. The results of a fleet have
/// those of its turbines as parts. Throws InputError and Stopped.
[[nodiscard]] Dataset measure(Settings settings, Monitor& monitor, std::size_t threads = 0);

/// The files that such a run would read. Throws InputError.
[[nodiscard]] std::vector<std::filesystem::path> files_read_by(Settings settings);

}  // namespace spinwind::measure
