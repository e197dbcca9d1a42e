#include "mann/box/bts.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <stdexcept>

namespace spinwind::mann {
namespace {

constexpr std::int16_t aperiodic_id = 7;
constexpr std::int16_t periodic_id = 8;

/// All that lies between the id and the description.
struct Header {
    std::int32_t nz, ny, tower_points, nt;
    float dz, dy, dt, hub_speed, hub_height, bottom_height;
    StoredScales scales;
    std::int32_t description_length;
};

/// Leaves a margin in the 16 bits for rounding.
StoredScale scale_for(const std::array<double, 2>& range) {
    const auto [low, high] = range;
    const double slope = 65000 / std::max(high - low, 1e-3 * std::max({high, -low, 1e-9}));
    return {static_cast<float>(slope), static_cast<float>(-slope * (low + high) / 2)};
}

}  // namespace

void write_bts(const Box& box, const RotorFrame& frame, const ByteSink& write) {
    const auto [nx, ny, nz] = box.grid.points;
    const auto [dx, dy, dz] = box.grid.spacing;
    const std::vector<float> mean_speeds = frame.mean_speeds(box.grid);
    Header header{static_cast<std::int32_t>(nz),
                  static_cast<std::int32_t>(ny),
                  0,
                  static_cast<std::int32_t>(nx),
                  static_cast<float>(dz),
                  static_cast<float>(dy),
                  static_cast<float>(dx / frame.wind_speed),
                  static_cast<float>(frame.wind_speed),
                  static_cast<float>(frame.hub_height),
                  static_cast<float>(frame.bottom_height(box.grid)),
                  {},
                  static_cast<std::int32_t>(frame.description.size())};
    for (std::size_t i = 0; i < 3; ++i) header.scales[i] = scale_for(value_range(box, mean_speeds, i));
    write(bytes_of(frame.periodic ? &periodic_id : &aperiodic_id));
    write(bytes_of(&header));
    write(frame.description);
    write_steps(box, mean_speeds, header.scales, write);
}

FullField read_bts(std::string_view bytes) {
    constexpr std::size_t header_end = sizeof(std::int16_t) + sizeof(Header);
    const int id = bytes.size() < header_end ? 0 : value_at<std::int16_t>(bytes, 0);
    if (id != aperiodic_id && id != periodic_id)
        throw std::invalid_argument(
            "this is not a TurbSim full-field file: it does not start with the header of that format.");
    const auto header = value_at<Header>(bytes, sizeof(std::int16_t));
    const std::array<double, 3> spacing{header.dt * header.hub_speed, header.dy, header.dz};
    if (std::min({header.nt - std::int64_t{1}, std::int64_t{header.ny}, std::int64_t{header.nz}}) < 1 ||
        std::min(header.tower_points, header.description_length) < 0 || !std::isnormal(spacing[0]) ||
        spacing[0] < 0) {
        throw std::invalid_argument("the header gives an impossible grid. The file is damaged.");
    }
    const auto count = [](std::int32_t stored) { return static_cast<std::size_t>(stored); };
    const Grid grid{{count(header.nt), count(header.ny), count(header.nz)}, spacing};
    const StepLayout layout{header_end + count(header.description_length), count(header.tower_points)};
    return {grid, read_steps(bytes, grid, layout, header.scales), header.hub_speed, id == periodic_id};
}

}  // namespace spinwind::mann
