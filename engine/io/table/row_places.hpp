#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "engine/core/error.hpp"

namespace spinwind {

/// The file and line of each row of several tables, for messages.
class RowPlaces {
public:
    void start_file(const std::string& name) { files_.push_back({name, lines_.size()}); }
    void add(std::size_t line) { lines_.push_back(line); }

    [[nodiscard]] Location of(std::size_t row) const {
        return {std::prev(std::ranges::upper_bound(files_, row, {}, &File::first_row))->name, lines_[row]};
    }
    /// Of the last row, or else the last file's first line.
    [[nodiscard]] Location last() const {
        return lines_.empty() ? Location{files_.back().name, 1} : of(lines_.size() - 1);
    }

private:
    struct File {
        std::string name;
        std::size_t first_row;
    };

    std::vector<File> files_;
    std::vector<std::size_t> lines_;
};

}  // namespace spinwind
