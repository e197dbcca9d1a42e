#pragma once

#include <string>
#include <string_view>

#include "engine/validate/check.hpp"

/// The inputs and results of the separate NumPy implementation. The build copies them from tests/data into
/// the program.
namespace spinwind::validate {

[[nodiscard]] std::string reference_text(std::string_view file);

/// A column of numbers, read without the table reader that the checks test. Throws std::out_of_range.
[[nodiscard]] Numbers reference_column(std::string_view file, std::string_view header);

/// Such columns, as the input of a check.
[[nodiscard]] Columns reference_columns(const std::string& file, const std::vector<std::string>& headers);

}  // namespace spinwind::validate
