#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "engine/core/settings.hpp"
#include "engine/io/boxes/box_reader.hpp"

namespace spinwind {

struct BoxOutput {
    std::string prefix;  ///< May end as the format's files do.
    std::optional<BoxFormat> format;
    std::uint64_t seeds = 0;  ///< If given, each box's name ends in its seed.
    std::uint64_t threads = 0;
};

/// Generates boxes for the keys of `generation_keys`, and writes them. After each, `on_written` gets its path
/// or the lines for the load tool's input file. Throws InputError and Stopped.
void run_box_generation(const Settings& settings, const BoxOutput& output, Monitor& monitor,
                        const std::function<void(const std::string&)>& on_written);

/// Writes a box that is in memory, and returns its files. `frame` has the keys of `read_rotor_frame`, and the
/// tool. Throws InputError and Stopped.
std::vector<std::filesystem::path> save_box(const BoxSource& box, Settings frame, const BoxOutput& output,
                                            Monitor& monitor);

}  // namespace spinwind
