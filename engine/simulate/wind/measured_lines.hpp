#pragma once

#include <filesystem>
#include <spinwind/mann.hpp>
#include <string>
#include <vector>

#include "engine/io/yaml/setting.hpp"
#include "mann/generate/measured_line.hpp"

namespace spinwind {

/// The wind that a box must pass through. The longest lines come first.
struct MeasuredLines {
    std::vector<mann::MeasuredLine> lines;
    std::vector<std::string> names;  ///< Of each line, for messages.
    std::vector<std::string> notes;  ///< What was done with each series, in the user's order.
    std::vector<std::filesystem::path> files;
};

/// Reads the "constraints" of `generation_keys`, and fits each series to the planes of the grid. The monitor
/// gets the notes too. Throws InputError.
[[nodiscard]] MeasuredLines read_measured_lines(const Setting& root, const mann::Grid& grid,
                                                Monitor& monitor);

}  // namespace spinwind
