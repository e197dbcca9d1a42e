#include "mann/box/wnd.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "mann/box/statistics.hpp"
#include "mann/generate/lattice.hpp"

namespace spinwind::mann {
namespace {

constexpr std::int16_t newer_id = -99;

/// The turbulence models that a newer header may name. Each has other fields around those of the grid.
enum WndModel : std::int16_t {
    von_karman_u = 1,
    kaimal_u = 2,
    von_karman = 3,
    improved_von_karman = 4,
    kaimal = 5,
    general_kaimal = 7,
    mann_model = 8
};

/// Only the improved von Kármán model has these. So TurbSim writes all its files as that model, and we do
/// too.
struct SiteFields {
    std::int32_t components;
    float latitude, roughness_length, centre_height;
    std::array<float, 3> intensities;
};

struct GridFields {
    float dz, dy, dx;
    std::int32_t half_steps;
    float wind_speed;
    std::array<float, 3> scales_of_u;
    std::int32_t unused, seed, nz, ny;
    std::array<float, 6> scales_of_v_and_w;
};

/// The same in the older header, in mm, in 0.1 m/s and in thousandths of a point.
struct OlderHeader {
    std::int16_t minus_components, dz, dy, dx, half_steps, wind_speed;
    std::array<std::int16_t, 5> unused;
    std::int16_t nz, ny;
    std::array<std::int16_t, 6> scales_of_v_and_w;
};

struct WndHeader {
    GridFields grid{};
    std::array<float, 3> intensities{};  ///< 0 if it has none.
    std::size_t size = 0;
};

/// Reads the next fields of the header.
template <class Fields>
Fields take_fields(std::string_view bytes, WndHeader& header) {
    header.size += sizeof(Fields);
    if (bytes.size() < header.size)
        throw std::invalid_argument("the file ends within a Bladed header. It may be cut off.");
    return value_at<Fields>(bytes, header.size - sizeof(Fields));
}

void require_three(int components) {
    if (components == 3) return;
    throw std::invalid_argument(fmt::format(
        "a box needs u, v and w, but the header gives {} as the number of components.", components));
}

WndHeader older_header(std::string_view bytes) {
    WndHeader header;
    const auto older = take_fields<OlderHeader>(bytes, header);
    require_three(-older.minus_components);
    const auto metres = [](std::int16_t millimetres) { return static_cast<float>(millimetres) / 1000; };
    header.grid.dz = metres(older.dz);
    header.grid.dy = metres(older.dy);
    header.grid.dx = metres(older.dx);
    header.grid.half_steps = older.half_steps;
    header.grid.wind_speed = static_cast<float>(older.wind_speed) / 10;
    header.grid.nz = older.nz / 1000;
    header.grid.ny = older.ny / 1000;
    return header;
}

WndHeader wnd_header(std::string_view bytes) {
    WndHeader header;
    const auto [id, model] = take_fields<std::array<std::int16_t, 2>>(bytes, header);
    if (id >= -3 && id <= -1) return older_header(bytes);
    if (id != newer_id) {
        throw std::invalid_argument(
            "this is not a Bladed full-field file: it does not start with the header of that format. "
            "OpenFAST's text files of uniform wind end in .wnd too, but they hold no box.");
    }
    if (model == improved_von_karman) {
        const auto site = take_fields<SiteFields>(bytes, header);
        require_three(site.components);
        header.intensities = site.intensities;
    } else if (model == general_kaimal || model == mann_model) {
        require_three(take_fields<std::array<std::int32_t, 2>>(bytes, header)[1]);
    } else if (model == von_karman_u || model == kaimal_u) {
        require_three(1);
    } else if (model != von_karman && model != kaimal) {
        throw std::invalid_argument(
            fmt::format("the header names turbulence model {}, whose layout is not known.", model));
    }
    header.grid = take_fields<GridFields>(bytes, header);
    header.size += sizeof(float) * (model == general_kaimal ? 2 : model == mann_model ? 16 : 0);
    return header;
}

/// A stored value counts thousandths of the intensity times the mean speed.
StoredScales wnd_scales(const WndSummary& summary) {
    StoredScales scales{};
    for (std::size_t i = 0; i < 3; ++i) {
        const double slope = 1000 / (summary.intensities[i] / 100 * summary.wind_speed);
        scales[i] = {static_cast<float>(i == 1 && summary.is_left_handed ? -slope : slope),
                     static_cast<float>(i == 0 ? -slope * summary.wind_speed : 0)};
    }
    return scales;
}

/// The header's speed and intensities count before those of the summary, as in OpenFAST.
WndSummary combined(const WndHeader& header, const std::optional<WndSummary>& beside) {
    WndSummary summary = beside.value_or(WndSummary{.periodic = true, .is_left_handed = true});
    if (beside && !(std::abs(beside->wind_speed - header.grid.wind_speed) <= 0.1)) {
        throw std::invalid_argument(
            fmt::format("the file's mean wind is {:g} m/s, but the .sum file beside it says {:g} m/s. The "
                        "two files do not belong together.",
                        header.grid.wind_speed, beside->wind_speed));
    }
    summary.wind_speed = header.grid.wind_speed;
    for (std::size_t i = 0; i < 3; ++i) {
        if (header.intensities[i] > 0) summary.intensities[i] = header.intensities[i];
        if (beside || summary.intensities[i] > 0) continue;
        throw std::invalid_argument(
            "the values are stored as multiples of a turbulence intensity, which this header does not give. "
            "Put the .sum file that gives it beside this file, with the same name.");
    }
    return summary;
}

}  // namespace

WndSummary write_wnd(const Box& box, const RotorFrame& frame, std::int32_t seed, const ByteSink& write) {
    const auto [nx, ny, nz] = box.grid.points;
    const auto [dx, dy, dz] = box.grid.spacing;
    const std::vector<float> mean_speeds = frame.mean_speeds(box.grid);
    const Stresses stresses = box_moments(box).stresses;
    const std::array variances{stresses.uu, stresses.vv, stresses.ww};
    WndSummary summary{static_cast<float>(frame.wind_speed), {}, frame.periodic, true};
    SiteFields site{3, 0, 0, static_cast<float>(frame.centre_height(box.grid)), {}};
    for (std::size_t i = 0; i < 3; ++i) {
        // Bladed expects the true intensity. 16 bits reach 32 times as far, which strong shear can exceed.
        const auto [low, high] = value_range(box, mean_speeds, i);
        const double middle = i == 0 ? frame.wind_speed : 0;
        const double unit = std::max({std::sqrt(variances[i]), (high - middle) / 32, (middle - low) / 32});
        site.intensities[i] = static_cast<float>(std::max(0.1, 100 * unit / frame.wind_speed));
        summary.intensities[i] = site.intensities[i];
    }
    GridFields grid{};
    grid.dz = static_cast<float>(dz);
    grid.dy = static_cast<float>(dy);
    grid.dx = static_cast<float>(dx);
    grid.half_steps = static_cast<std::int32_t>(nx / 2);
    grid.wind_speed = static_cast<float>(frame.wind_speed);
    grid.seed = seed;
    grid.nz = static_cast<std::int32_t>(nz);
    grid.ny = static_cast<std::int32_t>(ny);
    constexpr std::array<std::int16_t, 2> ids{newer_id, improved_von_karman};
    write(bytes_of(&ids));
    write(bytes_of(&site));
    write(bytes_of(&grid));
    write_steps(box, mean_speeds, wnd_scales(summary), write);
    return summary;
}

FullField read_wnd(std::string_view bytes, const std::optional<WndSummary>& summary) {
    const WndHeader header = wnd_header(bytes);
    const GridFields& stated = header.grid;
    if (std::min({stated.half_steps, stated.ny, stated.nz}) < 1 || !std::isnormal(stated.wind_speed) ||
        stated.wind_speed < 0)
        throw std::invalid_argument("the header gives an impossible grid or mean wind. The file is damaged.");
    const auto count = [](std::int32_t stored) { return static_cast<std::size_t>(stored); };
    Grid grid{{2 * count(stated.half_steps), count(stated.ny), count(stated.nz)},
              {stated.dx, stated.dy, stated.dz}};
    // Half an odd number of steps is rounded down.
    if (static_cast<double>(bytes.size()) >
        static_cast<double>(header.size) + 3 * sizeof(std::int16_t) * point_count(grid.points))
        ++grid.points[0];
    const WndSummary known = combined(header, summary);
    return {grid, read_steps(bytes, grid, {header.size, 0, known.is_clockwise}, wnd_scales(known)),
            known.wind_speed, known.periodic};
}

}  // namespace spinwind::mann
