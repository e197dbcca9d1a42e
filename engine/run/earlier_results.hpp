#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

/// The first release kept no list of its files, and a list is easily lost when a folder is copied. But the
/// tables and reports can be made again from the results.h5 beside them. If that gives the same bytes, nobody
/// has changed them.
namespace spinwind {

/// For OutputPlan::is_recognised, in a folder with results of this kind.
[[nodiscard]] std::function<bool(const std::filesystem::path&)> result_recogniser(std::string kind);

}  // namespace spinwind
