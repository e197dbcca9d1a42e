#include "engine/run/box_advice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/core/error.hpp"

namespace spinwind {
namespace {

void check_heights(const mann::RotorFrame& frame, const mann::Grid& grid, Monitor& monitor) {
    const double bottom = frame.bottom_height(grid);
    if (bottom <= 0) {
        const auto problem =
            fmt::format("the grid's lowest row is at {:g} m, not above the ground. {}", bottom,
                        frame.stated_bottom ? "Raise --bottom-height."
                                            : "Raise --hub-height, reduce the height of the grid, or "
                                              "position the grid with --bottom-height.");
        if (frame.shear_exponent != 0) throw InputError(problem);
        monitor.warning(problem);
    }
    if (const double top = bottom + mann::RotorFrame::extent(grid, 2);
        frame.hub_height < bottom || frame.hub_height > top) {
        monitor.warning(
            fmt::format("the hub at {:g} m is outside the grid, which reaches from {:g} to {:g} m. "
                        "Check --hub-height and --bottom-height.",
                        frame.hub_height, bottom, top));
    }
}

void tell_usable_duration(const mann::RotorFrame& frame, const mann::Grid& grid, Monitor& monitor) {
    const double whole = mann::RotorFrame::extent(grid, 0) / frame.wind_speed;
    const double usable = mann::usable_duration(grid, frame.wind_speed);
    const std::string reason = fmt::format("OpenFAST needs the grid's width of {:g} m as a margin along x.",
                                           mann::RotorFrame::extent(grid, 1));
    if (usable == 0)
        return monitor.warning("the aperiodic file is too short to drive a simulation. " + reason +
                               " Raise the first number of --points.");
    monitor.note(
        fmt::format("The aperiodic file lasts {:.1f} s, and can drive a simulation of up to {:.1f} s. {} The "
                    "simulation starts {:.3g} s into the file.",
                    whole, std::floor(10 * usable) / 10, reason, (whole - usable) / 2));
}

std::string hawc2_lines(const std::vector<std::filesystem::path>& paths, const BoxForm& form,
                        const mann::Grid& grid) {
    std::string text = "; For the wind block of the htc file, with turb_format 1\n";
    text += form.tool == LoadTool::hawc2 ? "; The planes are in the order of HAWC2 13.1 and later. For "
                                           "earlier versions add --for hawc2-before-13.1\n"
                                         : "; The planes are in the order of HAWC2 before 13.1. Later "
                                           "versions need box_front first_plane\n";
    if (form.frame.stated_bottom)
        text += fmt::format("; The box's centre must be at center_pos0 0 0 {:.8g}\n",
                            -form.frame.centre_height(grid));
    if (!std::ranges::all_of(grid.points, [](std::size_t count) { return std::has_single_bit(count); }))
        text += "; HAWC2 may refuse these numbers of points, as they are not all powers of 2\n";
    if (paths[0].string().find_first_of(" ;") != std::string::npos)
        text +=
            "; In an htc file, a space or a semicolon ends a file name, so move the files to a path without "
            "these characters\n";
    text += "begin mann;\n";
    for (std::size_t i = 0; i < 3; ++i)
        text += fmt::format("  filename_{} {};\n", "uvw"[i], paths[i].string());
    for (std::size_t i = 0; i < 3; ++i)
        text += fmt::format("  box_dim_{} {} {};\n", "uvw"[i], grid.points[i], grid.spacing[i]);
    return text + "  dont_scale 1;\nend mann;\n";
}

/// OpenFAST centres the grid on its reference height, and moves the box at the mean speed there.
std::string inflow_wind_lines(const std::vector<std::filesystem::path>& paths, const mann::RotorFrame& frame,
                              const mann::Grid& grid) {
    const bool has_profile = frame.wind_speed > 0 && frame.hub_height > 0;
    const double speed_ratio =
        has_profile ? std::pow(frame.centre_height(grid) / frame.hub_height, frame.shear_exponent) : 1;
    std::string text = "! For the HAWC-format section of the InflowWind file, with WindType 5\n";
    if (speed_ratio != 1)
        text +=
            "! URef is the wind speed at the grid's centre. dx is scaled with it, so that the time step "
            "stays the same\n";
    for (std::size_t i = 0; i < 3; ++i)
        text += fmt::format("\"{}\"  FileName_{}\n", paths[i].string(), "uvw"[i]);
    for (std::size_t i = 0; i < 3; ++i) text += fmt::format("{}  n{}\n", grid.points[i], "xyz"[i]);
    text += fmt::format("{:.8g}  dx\n{}  dy\n{}  dz\n", grid.spacing[0] * speed_ratio, grid.spacing[1],
                        grid.spacing[2]);
    if (frame.hub_height > 0 || frame.stated_bottom)
        text += fmt::format("{:.8g}  RefHt_Hawc\n", frame.centre_height(grid));
    text += "0  ScaleMethod\n";
    if (frame.wind_speed == 0) return text;
    return text + fmt::format("{:.8g}  URef\n2  WindProfile\n{}  PLExp_Hawc\n",
                              frame.wind_speed * speed_ratio, frame.shear_exponent);
}

}  // namespace

void check_box_form(const BoxForm& form, const mann::Grid& grid, Monitor& monitor) {
    const mann::RotorFrame& frame = form.frame;
    if (!is_full_field(form.format)) {
        // HAWC2's own boxes often reach below the ground, so only a grid that the user places is checked.
        if (frame.hub_height > 0 && (frame.stated_bottom || form.tool == LoadTool::openfast))
            check_heights(frame, grid, monitor);
        return;
    }
    if (frame.wind_speed == 0 || frame.hub_height == 0) {
        throw InputError(
            fmt::format("--format {} also stores the mean wind. Give --wind-speed and --hub-height.",
                        form.format == BoxFormat::bts ? "bts" : "bladed"));
    }
    if (form.format == BoxFormat::bladed && grid.points[0] % 2 != 0)
        throw InputError(
            "a .wnd file needs an even number of points along x, because its header stores half the number "
            "of time steps.");
    check_heights(frame, grid, monitor);
    if (!frame.periodic) tell_usable_duration(frame, grid, monitor);
}

std::string box_input_lines(const std::filesystem::path& prefix, const BoxForm& form,
                            const mann::Grid& grid) {
    const auto paths = box_paths(prefix, form.format);
    if (form.format != BoxFormat::hawc2) return paths.front().string() + "\n";
    return form.tool == LoadTool::openfast ? inflow_wind_lines(paths, form.frame, grid)
                                           : hawc2_lines(paths, form, grid);
}

}  // namespace spinwind
