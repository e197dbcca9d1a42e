#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace spinwind::mann {

/// Wind that a box must have along one line in x.
struct MeasuredLine {
    /// Along y and z from the box's first point, in cells. It need not be whole.
    std::array<double, 2> position{};
    /// u, v and w in the order of time, which is from the last plane backwards. They may end before the box
    /// does, but not after it.
    std::array<std::vector<double>, 3> components;
    /// The planes from one sample to the next. It is 1 or more, and need not be whole.
    double step = 1;

    [[nodiscard]] std::size_t size() const { return components[0].size(); }
    /// From the first sample to the last.
    [[nodiscard]] std::size_t planes() const {
        return static_cast<std::size_t>(static_cast<double>(size() - 1) * step) + 1;
    }
    [[nodiscard]] bool is_on_grid() const {
        return position[0] == std::rint(position[0]) && position[1] == std::rint(position[1]);
    }
};

}  // namespace spinwind::mann
