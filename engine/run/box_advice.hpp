#pragma once

#include <filesystem>
#include <string>

#include "engine/run/box_writer.hpp"

/// What the user of a load tool must know about a box's files. docs/box-files.md has the evidence.
namespace spinwind {

/// Refuses a form that cannot be written, and warns of one that the tools may not take as it is meant.
void check_box_form(const BoxForm& form, const mann::Grid& grid, Monitor& monitor);

/// The lines for the tool's input file, or else the file's path.
[[nodiscard]] std::string box_input_lines(const std::filesystem::path& prefix, const BoxForm& form,
                                          const mann::Grid& grid);

}  // namespace spinwind
