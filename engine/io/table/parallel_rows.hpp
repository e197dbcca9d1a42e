#pragma once

#include <cstddef>
#include <functional>
#include <string>

namespace spinwind {

/// The header, and after it the lines of all rows, which are made in parts on all threads.
[[nodiscard]] std::string with_rows(
    std::string header, std::size_t rows,
    const std::function<std::string(std::size_t first, std::size_t end)>& lines_of);

}  // namespace spinwind
