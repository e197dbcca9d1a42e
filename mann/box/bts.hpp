#pragma once

#include <array>
#include <functional>
#include <spinwind/mann.hpp>
#include <string>
#include <string_view>
#include <vector>

/// TurbSim's full-field files (Jonkman 2009). They hold the wind in time order, so a box's last plane, which
/// reaches the rotor first, is stored first.
namespace spinwind::mann {

/// What turns a box into wind at a rotor. The hub is in the middle of the cross-section.
struct BtsFrame {
    double wind_speed = 0, hub_height = 0;
    double shear_exponent = 0;  ///< Of the power law for the mean wind, which is added to u.
    bool periodic = true;
    std::string description;

    [[nodiscard]] double bottom_height(const Grid& grid) const {
        return hub_height - static_cast<double>(grid.points[2] - 1) * grid.spacing[2] / 2;
    }
};

/// Hands the file to `write`, piece by piece.
void write_bts(const Box& box, const BtsFrame& frame, const std::function<void(std::string_view)>& write);

struct BtsField {
    Grid grid;
    std::array<std::vector<float>, 3> components;  ///< As in a Box, less the mean wind at each height.
};

/// Throws std::invalid_argument, with the cause, if the bytes are not a whole file of this kind.
[[nodiscard]] BtsField read_bts(std::string_view bytes);

}  // namespace spinwind::mann
