#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace spinwind {

/// A telegram that is torn in its last number still parses. It shows only where that number nearly always has
/// the same decimals or the same padded width, and this learns whether it does.
class TornEnd {
public:
    bool is_torn(std::string_view last_cell, char decimal) {
        constexpr std::size_t with_decimals = 1000;
        const std::size_t mark = last_cell.find(decimal);
        std::size_t shape = last_cell.starts_with(' ') ? last_cell.size() : 0;
        if (mark != std::string_view::npos) shape = with_decimals + last_cell.size() - mark;
        const bool torn = trust_ >= 20 && shape < usual_;
        trust_ = std::clamp(trust_ + (shape == usual_ ? 1 : -12), 0, 100);
        if (trust_ == 0) usual_ = shape;
        return torn;
    }

private:
    std::size_t usual_ = 0;
    int trust_ = 0;
};

}  // namespace spinwind
