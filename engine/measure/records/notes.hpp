#pragma once

#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/terminal.hpp"
#include "engine/io/files/checksum.hpp"

namespace spinwind::measure {

/// What a run tells its user besides the numbers. All of it goes into the report.
struct Notes {
    std::vector<std::string> warnings, left_out, corrections;
    std::vector<InputFile> files;

    /// Also printed at once, as it may explain an error that follows.
    void warning(std::string text) { warn(warnings.emplace_back(std::move(text))); }
};

/// Cases of one kind, which share one warning.
struct Tally {
    std::size_t count = 0;
    Location first;

    void add(const Location& where, std::size_t cases = 1) {
        if (count == 0) first = where;
        count += cases;
    }
};

}  // namespace spinwind::measure
