#include <numbers>

#include "engine/core/angle.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

constexpr const char* from_certificate = "spinwind's own; take it from the certificate";

void read_mast(const Setting& section, bool relevant, Campaign& campaign) {
    const InputReader input{section.section("mast", {"calibration_m_s", "class_index"}), campaign, relevant};
    campaign.uncertainty.cup_calibration = input("calibration_m_s", 0.05, {0, 2}, from_certificate);
    campaign.uncertainty.cup_class = input("class_index", 1, {0, 30}, from_certificate);
}

void read_lidar(const Setting& root, bool relevant, Campaign& campaign) {
    const auto lidar =
        root.required("uncertainty")
            .section("lidar", {"calibration_percent", "height_m", "height_shear", "range_m", "beam_error_m",
                               "target_distance_m", "opening_angle_deg", "theodolite_deg", "tilt_shear"});
    if (relevant) {
        for (const char* key : {"hub_height_m", "rotor_diameter_m"})
            static_cast<void>(root.required("turbine").required(key));
    }
    const InputReader input{lidar, campaign, relevant};
    auto& u = campaign.uncertainty;
    u.lidar_calibration = input.percent("calibration_percent", 0,
                                        "Shin and Ko 2019 have no such term; take it from the certificate");
    u.lidar_height = InputReader{lidar, campaign, relevant && !campaign.reads("lidar_height")}(
        "height_m", 1.025 * campaign.turbine.hub_height, {1, 600},
        "the limit of 2.5 % of hub height in Shin and Ko 2019");
    u.height_shear = input("height_shear", 0.5, {0, 2}, "Shin and Ko 2019, Eq. 5");
    const bool is_range_given = lidar.has("range_m");
    u.lidar_range = input("range_m", 2.5 * campaign.turbine.rotor_diameter, {1, 5000},
                          "2.5 rotor diameters; Shin and Ko 2019, Eq. 7");
    if (relevant && is_range_given)
        check_reference_distance(lidar.required("range_m"), u.lidar_range, campaign);
    constexpr const char* their_jig = "the calibration of Shin and Ko 2019, Eq. 6";
    const double beam_error = input("beam_error_m", 0.021, {0, 1}, their_jig);
    const double distance = input("target_distance_m", 29.85, {1, 1000}, their_jig);
    const double opening = radians(input("opening_angle_deg", 30.06, {0, 120}, their_jig));
    const double theodolite = radians(input("theodolite_deg", 0.03, {0, 10}, their_jig));
    u.lidar_tilt =
        std::hypot(std::numbers::sqrt2 * beam_error / (2 * distance * std::cos(opening / 2)), theodolite);
    u.tilt_shear = input("tilt_shear", 0.2, {0, 2}, "Shin and Ko 2019, Eq. 8");
}

void read_power(const Setting& section, Campaign& campaign) {
    auto& u = campaign.uncertainty;
    const InputReader input{section, campaign, campaign.reads("power")};
    u.of_power = input.percent("power_percent", 0.29,
                               "a class 0.5 current transformer, as in Shin and Ko 2019, over √3");
    u.of_rated_power = input.percent("rated_power_percent", 0.29,
                                     "a class 0.5 power transducer, as in Shin and Ko 2019, over √3");
    const InputReader air{section, campaign,
                          input.relevant && (campaign.reads("density") || campaign.reads("pressure"))};
    u.temperature = air("temperature_k", 0.17, {0, 20}, "0.3 K in Shin and Ko 2019, Table 5, over √3");
    u.pressure = air.percent("pressure_percent", 0.058, "0.1 % in Shin and Ko 2019, Table 5, over √3");
    u.method = InputReader{section, campaign, input.relevant && campaign.reads("spinner_speed")}.percent(
        "method_percent", 0, "Shin and Ko 2019 name the term but give no value");
}

}  // namespace

void read_uncertainty(const Setting& root, const std::filesystem::path& folder, Campaign& campaign) {
    const auto section = root.section(
        "uncertainty", {"simulation", "mast", "lidar", "terrain_percent", "tunnels_percent", "season_percent",
                        "mounting_percent", "power_percent", "rated_power_percent", "temperature_k",
                        "pressure_percent", "method_percent"});
    auto& u = campaign.uncertainty;
    const auto& transfer = campaign.transfer;
    if (section.has("simulation")) u.simulation = section.required("simulation").path(folder);
    if (u.simulation && section.has("mounting_percent"))
        section.required("mounting_percent")
            .fail("would count twice, as the simulation holds the mounting terms. Remove it.");
    if (section.has("lidar") && !section.required("lidar").entries().empty() && !campaign.lidar)
        section.required("lidar").fail("has no effect, as the reference is a mast. Set reference: lidar.");

    if (campaign.lidar) warn_if_given(section, "mast", "with reference: lidar", campaign);
    if (!transfer.second_turbine)
        warn_if_given(section, "mounting_percent",
                      "unless a stored transfer function is used on a second turbine", campaign);
    if (!campaign.reads("spinner_speed")) {
        for (const char* key : {"season_percent", "method_percent"})
            warn_if_given(section, key, "without spinner_speed", campaign);
    }

    const bool has_reference = campaign.reads("reference_speed");
    const bool has_wind = has_reference || transfer.file;
    read_mast(section, has_reference && !campaign.lidar, campaign);
    read_lidar(root, has_reference && campaign.lidar, campaign);
    u.terrain = InputReader{section, campaign, has_reference}.percent(
        "terrain_percent", 2,
        "the value for an uncalibrated site in Demurtas, Pedersen and Wagner 2017, Eq. 35");
    u.between_tunnels =
        InputReader{section, campaign, has_wind}.percent(
            "tunnels_percent", 1, "a limit, divided by √3; Demurtas, Pedersen and Wagner 2017, Eq. 33") /
        std::numbers::sqrt3;
    u.season = InputReader{section, campaign, has_wind && campaign.reads("spinner_speed")}.percent(
        "season_percent", transfer.file ? 2 : 0,
        transfer.file ? "Demurtas, Pedersen and Wagner 2017, Eq. 36"
                      : "the campaign measured the function; Pedersen and Gómez Arranz 2018, Eq. 56");
    u.mounting = InputReader{section, campaign, transfer.second_turbine && !u.simulation}.percent(
        "mounting_percent", 1.2, "sensors within ±2 cm; Demurtas, Pedersen and Wagner 2017, Table 3");
    read_power(section, campaign);
}

}  // namespace spinwind::measure::parsing
