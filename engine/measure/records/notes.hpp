#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/core/error.hpp"

namespace spinwind::measure {

/// What a run tells its user besides the numbers. All of it goes into the report.
struct Notes {
    Monitor& monitor;
    std::vector<std::string> left_out{}, corrections{};
    std::vector<InputFile> files{};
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
