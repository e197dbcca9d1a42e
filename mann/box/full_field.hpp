#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <functional>
#include <optional>
#include <spinwind/mann.hpp>
#include <string>
#include <string_view>
#include <vector>

/// What TurbSim's and Bladed's full-field files share. They hold the whole wind in 16 bits and in time order,
/// so a box's last plane, which reaches the rotor first, is stored first.
namespace spinwind::mann {

static_assert(std::endian::native == std::endian::little, "box files are little-endian");

/// What turns a box into wind at a rotor. The hub is in the middle of the grid's width.
struct RotorFrame {
    double wind_speed = 0, hub_height = 0;
    double shear_exponent = 0;            ///< Of the power law for the mean wind, which is added to u.
    std::optional<double> stated_bottom;  ///< Without it, the hub is in the middle of the grid's height too.
    bool periodic = true;
    std::string description;

    [[nodiscard]] double bottom_height(const Grid& grid) const {
        return stated_bottom.value_or(hub_height - extent(grid, 2) / 2);
    }
    [[nodiscard]] double centre_height(const Grid& grid) const {
        return stated_bottom ? *stated_bottom + extent(grid, 2) / 2 : hub_height;
    }
    /// At each height of the grid.
    [[nodiscard]] std::vector<float> mean_speeds(const Grid& grid) const;

    /// From the first point to the last.
    [[nodiscard]] static double extent(const Grid& grid, std::size_t axis) {
        return static_cast<double>(grid.points[axis] - 1) * grid.spacing[axis];
    }
};

/// For how many seconds an aperiodic file can drive OpenFAST. That starts with the field half its width past
/// the tower, and a yawed rotor reaches as far upwind. TurbSim keeps the same margin (Jonkman 2009).
[[nodiscard]] double usable_duration(const Grid& grid, double wind_speed);

struct FullField {
    Grid grid;
    std::array<std::vector<float>, 3> components;  ///< As in a Box, less the mean of u at each height.
    double wind_speed = 0;
    bool periodic = false;
};

/// stored = slope·value + offset
struct StoredScale {
    float slope, offset;
};
using StoredScales = std::array<StoredScale, 3>;

/// Gets a file piece by piece.
using ByteSink = std::function<void(std::string_view)>;

/// Bounds of a component with its mean wind.
[[nodiscard]] std::array<double, 2> value_range(const Box& box, const std::vector<float>& mean_speeds,
                                                std::size_t component);

/// The component changes fastest, then y, z and time.
void write_steps(const Box& box, const std::vector<float>& mean_speeds, const StoredScales& scales,
                 const ByteSink& write);

struct StepLayout {
    std::size_t start;             ///< The bytes before the first step.
    std::size_t extra_points = 0;  ///< After each step's grid.
    bool is_y_falling = false;
};

/// The other way. Throws std::invalid_argument if `file` does not end with the grid's last step.
[[nodiscard]] std::array<std::vector<float>, 3> read_steps(std::string_view file, const Grid& grid,
                                                           const StepLayout& layout,
                                                           const StoredScales& scales);

template <class Value>
[[nodiscard]] std::string_view bytes_of(const Value* values, std::size_t count = 1) {
    return {reinterpret_cast<const char*>(values), count * sizeof(Value)};
}

template <class Value>
[[nodiscard]] Value value_at(std::string_view bytes, std::size_t offset) {
    Value value{};
    std::memcpy(&value, bytes.data() + offset, sizeof value);
    return value;
}

}  // namespace spinwind::mann
