#include "engine/simulate/wind/box_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/core/machine.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "mann/generate/coverage.hpp"
#include "mann/generate/lattice.hpp"
#include "mann/generate/volume.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

double number_or_zero(const Setting& root, const char* key) {
    return root.has(key) ? root[key].number() : 0;
}

std::array<bool, 3> read_periodic_axes(const Setting& aperiodic) {
    std::array periodic{true, true, true};
    for (const char letter : lowercase(aperiodic.text())) {
        const auto axis = std::string_view("xyz").find(letter);
        if (axis == std::string_view::npos)
            throw InputError(aperiodic.where(), in_quotes(aperiodic.text()) +
                                                    " must consist of the letters x, y and z, as in yz.");
        periodic.at(axis) = false;
    }
    return periodic;
}

/// The normal turbulence model of IEC 61400-1, with the parameters that its annex gives for Mann's.
void take_iec_class(const Setting& root, BoxRequest& request) {
    if (!root.has("wind_speed_m_s") || !root.has("hub_height_m"))
        throw InputError("--iec-class needs --wind-speed and --hub-height, which set its σ and its L.");
    const auto is_given = [&root](const char* key) { return root.has(key); };
    if (std::ranges::any_of(std::array{"length_scale_m", "gamma", "alpha_epsilon", "turbulence_intensity"},
                            is_given)) {
        throw InputError(
            "--iec-class replaces --length-scale, --gamma, --alpha-epsilon and --turbulence-intensity. Give "
            "either the class or those options.");
    }
    constexpr std::array reference_intensities{0.18, 0.16, 0.14, 0.12};
    const Setting category = root["iec_class"];
    request.model.length_scale = 0.56 * std::min(request.frame.hub_height, 60.0);  // 0.8·Λ1
    request.model.gamma = 3.9;
    request.options.sigma_u =
        reference_intensities.at(category.choice()) * (0.75 * request.frame.wind_speed + 5.6);
    request.uses_hub_height = true;
    root.monitor().note(
        fmt::format("Class {} of IEC 61400-1 gives L = {:g} m, gamma = {:g} and σu = {:.4g} m/s, "
                    "which is a turbulence intensity of {:.4g}.",
                    category.word(), request.model.length_scale, request.model.gamma, request.options.sigma_u,
                    request.options.sigma_u / request.frame.wind_speed));
}

/// The line of the grid that is nearest to the hub.
mann::GridLine hub_line(const BoxRequest& request, Monitor& monitor) {
    const mann::Grid& grid = request.grid;
    const mann::RotorFrame& frame = request.frame;
    if (frame.stated_bottom && frame.hub_height == 0)
        throw InputError(
            "--scale-at hub with --bottom-height also needs --hub-height, to find the hub in the grid.");
    const auto last = [&grid](std::size_t axis) { return static_cast<double>(grid.points[axis] - 1); };
    const std::array cells{last(1) / 2, frame.stated_bottom
                                            ? (frame.hub_height - *frame.stated_bottom) / grid.spacing[2]
                                            : last(2) / 2};
    if (cells[1] <= -0.5 || cells[1] >= last(2) + 0.5)
        throw InputError(
            "--scale-at hub needs the hub within the grid. Check --hub-height and --bottom-height.");
    const std::array nearest{std::round(cells[0]), std::abs(std::round(cells[1]))};
    const double miss =
        std::hypot((nearest[0] - cells[0]) * grid.spacing[1], (nearest[1] - cells[1]) * grid.spacing[2]);
    const std::string line = fmt::format("the line at y = {:g} m, z = {:g} m from the box's first point",
                                         nearest[0] * grid.spacing[1], nearest[1] * grid.spacing[2]);
    if (miss < 1e-3) {
        monitor.note(fmt::format("Each box is scaled at the hub, which is {}.", line));
    } else {
        monitor.warning(
            fmt::format("the hub lies between the lines of the grid, so the scaling uses {}. This line is "
                        "{:.3g} m from the hub. A program that interpolates will find a smaller σ at the hub "
                        "itself. To put a line at the hub, use an odd number of points along y, and adjust "
                        "the number of points along z or --bottom-height.",
                        line, miss));
    }
    return {static_cast<std::size_t>(nearest[0]), static_cast<std::size_t>(nearest[1])};
}

void read_scaling(const Setting& root, BoxRequest& request, Monitor& monitor) {
    if (root.has("iec_class")) {
        take_iec_class(root, request);
    } else if (root.has("turbulence_intensity")) {
        if (!root.has("wind_speed_m_s") || root.has("alpha_epsilon"))
            throw InputError(
                "--turbulence-intensity needs --wind-speed, and cannot be combined with --alpha-epsilon.");
        request.options.sigma_u = root["turbulence_intensity"].number() * request.frame.wind_speed;
    }
    request.uses_wind_speed = request.options.sigma_u > 0;
    if (!root.has("scale_at")) return;
    if (!request.uses_wind_speed)
        throw InputError(
            "--scale-at needs --iec-class or --turbulence-intensity, which sets the standard deviation of u. "
            "Give one of them.");
    if (root["scale_at"].word() != "hub") return;
    request.scaled_line = hub_line(request, monitor);
    request.uses_hub_height |= request.frame.stated_bottom.has_value();
}

/// A box that passes through measured wind cannot be scaled afterwards. So the model is scaled before.
void scale_the_model(BoxRequest& request, Monitor& monitor) {
    const double sigma = std::exchange(request.options.sigma_u, 0);
    const mann::Coverage held = mann::coverage(request.model, request.grid, request.options);
    request.model.alpha_epsilon *= square(sigma) / (held.model.uu * held.kept.uu);
    monitor.note(fmt::format(
        "Alpha-epsilon {:.4g} gives unconstrained boxes a σu of {:.4g} m/s on average. The constrained boxes "
        "are not scaled one by one, because that would change the measured wind.",
        request.model.alpha_epsilon, sigma));
}

void read_constraints(const Setting& root, BoxRequest& request, Monitor& monitor) {
    if (!root.has("wind_speed_m_s"))
        throw InputError(
            "--constrain needs --wind-speed, which turns the time of a series into the distance along x.");
    if (request.scaled_line) {
        throw InputError(
            "--scale-at hub would change the measured wind of --constrain. Leave out --scale-at hub. The "
            "model is then scaled instead of each box.");
    }
    if (request.options.sigma_u > 0) scale_the_model(request, monitor);
    request.uses_wind_speed = true;
    request.measured = read_measured_lines(root, request.grid, monitor);
}

void refuse_series_options(const Setting& root) {
    if (root.has("rate_hz") || root.has("columns") || root["align"].flag() || root["mirror_v"].flag())
        throw InputError(
            "--rate, --columns, --align and --mirror-v describe the series of --constrain, but --constrain "
            "is not given. The rate of a box is its wind speed divided by its spacing along x.");
}

}  // namespace

mann::RotorFrame read_rotor_frame(const Setting& root) {
    mann::RotorFrame frame;
    frame.wind_speed = number_or_zero(root, "wind_speed_m_s");
    frame.hub_height = number_or_zero(root, "hub_height_m");
    frame.shear_exponent = root["shear_exponent"].number();
    if (root.has("bottom_height_m")) frame.stated_bottom = root["bottom_height_m"].number();
    return frame;
}

BoxRequest read_box_request(Settings settings, Monitor& monitor) {
    const Setting root(settings, generation_keys(), monitor);
    WarningKeeper keeper(monitor);
    BoxRequest request;
    request.model = read_model(root, {});
    request.grid = read_grid(root);
    request.seed = root["seed"].integer();
    request.frame = read_rotor_frame(root);
    request.tool = read_tool(root);
    request.options.compensation = root["compensation"].flag();
    request.options.periodic = read_periodic_axes(root["aperiodic"]);
    request.frame.periodic = request.options.periodic[0];
    read_scaling(root, request, keeper);
    try {
        mann::validate(request.model, request.grid);
    } catch (const std::invalid_argument& error) {
        throw InputError({"--points and --spacing"}, error.what());
    }
    const std::size_t lines = root.has("constraints") ? root["constraints"].items().size() : 0;
    require_memory(
        mann::generator_bytes(request.model, request.grid, request.options, mann::threads_in_use()) +
            mann::Constraints::bytes(mann::Lattice(request.model, request.grid, request.options), lines),
        fmt::format("A box of {} points", points_text(request.grid)), "Use fewer points.");
    lines > 0 ? read_constraints(root, request, keeper) : refuse_series_options(root);
    request.warnings = keeper.warnings();
    return request;
}

}  // namespace spinwind
