#pragma once

#include <filesystem>
#include <functional>
#include <string>

/// A file is written under a hidden name, `.NAME.spinwind-MACHINE-PROCESS.partial`, until it is whole.
namespace spinwind {

/// Where this process writes `file`.
[[nodiscard]] std::filesystem::path partial_path(const std::filesystem::path& file);

/// Whether a file is the unfinished work of a run that was killed. That is so if its process on this machine
/// has ended, or if it was to get a name that the caller has claimed.
[[nodiscard]] bool is_abandoned_partial(const std::string& name,
                                        const std::function<bool(const std::string&)>& is_claimed);

}  // namespace spinwind
