#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <system_error>

#include "engine/core/error.hpp"

namespace spinwind {

inline constexpr const char* result_file = "results.h5";

/// The results.h5 in a folder, or the path itself if it is no folder.
[[nodiscard]] inline std::filesystem::path result_file_at(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(path, ignored) ? path / result_file : path;
}

/// Calls `use`, and blames the file if that misses a variable or attribute.
template <class Use>
auto using_stored(const std::filesystem::path& file, Use use) {
    try {
        return use();
    } catch (const std::out_of_range& error) {
        throw InputError({file.string()}, std::string("the file is damaged, or spinwind did not write it: ") +
                                              error.what() + ".");
    }
}

}  // namespace spinwind
