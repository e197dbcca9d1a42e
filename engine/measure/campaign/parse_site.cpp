#include <fmt/format.h>

#include <cmath>
#include <complex>

#include "engine/core/angle.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

/// Seen from the turbine under test: metres north and, as the imaginary part, east.
using Position = std::complex<double>;

Position read_position(const Setting& setting) {
    return std::polar(setting["distance_m"].number(), radians(setting["bearing_deg"].number()));
}

double read_diameter(const Setting& obstacle) {
    if (obstacle.has("rotor_diameter_m") || (!obstacle.has("height_m") && !obstacle.has("width_m")))
        return obstacle
            .with_keys({"name", "bearing_deg", "distance_m", "rotor_diameter_m"})["rotor_diameter_m"]
            .number();
    const double height = obstacle["height_m"].number();
    const double width = obstacle["width_m"].number();
    return 2 * height * width / (height + width);  // Shin and Ko 2019, Eq. 1
}

void read_obstacles(const Setting& root, const Setting& site, Campaign& campaign) {
    const auto add = [&campaign](std::string cause, Position seen, double diameter) {
        campaign.site.disturbed.push_back(
            {std::move(cause), disturbed_sector(degrees(std::arg(seen)), std::abs(seen), diameter)});
    };
    std::optional<Position> mast;
    if (site.has("mast")) {
        mast = read_position(site["mast"]);
        campaign.site.mast_bearing = compass(degrees(std::arg(*mast)));
        root["turbine"].require("rotor_diameter_m");
        check_reference_distance(site["mast"]["distance_m"], campaign);
        add("the turbine under test, at the mast", -*mast, campaign.turbine.rotor_diameter);
    }
    int number = 0;
    for (const auto& obstacle : site["obstacles"].items()) {
        const auto name = obstacle.value_or("name", fmt::format("obstacle {}", ++number)).text();
        const Position position = read_position(obstacle);
        add(name + ", at the turbine", position, read_diameter(obstacle));
        if (mast) add(name + ", at the mast", position - *mast, read_diameter(obstacle));
    }
}

void read_calibration(const Setting& calibration, Campaign& campaign) {
    if (!campaign.reads("reference_speed"))
        calibration.fail("corrects reference_speed, which no source has. Add it to columns.");
    const double width = calibration["bin_width_deg"].number();
    const auto factors = calibration["factors"];
    if (!factors.is_map() || factors.entries().empty())
        factors.fail("must give a factor for each direction, as in {270: 1.01, 280: 1.02}.");
    for (const auto& entry : factors.entries()) {
        Sector sector = Sector::around(entry.key_as_number(), width);
        sector.holds_end = false;
        for (const auto& [other, factor] : campaign.site.calibration) {
            if (std::abs(std::remainder(other.from - sector.from, 360)) < width - 1e-9)
                entry.fail(
                    "overlaps the bin of another direction. Remove one of them, or lower bin_width_deg.");
        }
        campaign.site.calibration.emplace_back(sector, entry.number());
    }
}

}  // namespace

void check_reference_distance(const Setting& distance, const Campaign& campaign) {
    constexpr double rounding = 1e-9;
    const double diameters = distance.number() / campaign.turbine.rotor_diameter;
    const bool is_near = diameters < 2 - rounding;
    if (!is_near && !(diameters > 4 + rounding)) return;
    distance.warn(fmt::format(
        "is {:.3g} rotor diameters, but the {} should measure 2 to 4 rotor diameters from "
        "the turbine. {}",
        diameters, campaign.lidar ? "lidar" : "mast",
        is_near ? "At such a short distance, the rotor slows the measured wind."
                : "At such a long distance, the measured wind may differ from the wind at the turbine."));
}

void read_site(const Setting& root, Campaign& campaign) {
    const auto site = root["site"];
    read_obstacles(root, site, campaign);
    if (site.has("calibration")) read_calibration(site["calibration"], campaign);
}

}  // namespace spinwind::measure::parsing
