#pragma once
#include <string>
#include <vector>

#include "engine/core/gather.hpp"
#include "tests/support.hpp"

namespace spinwind::test {

/// Three simulated records at each half metre a second from 3 to 20 m/s. The spinner reads 90 % of the wind,
/// and the power is 100 kW for each m/s, give or take 10 kW.
inline Columns small_records() {
    std::vector<double> wind;
    std::vector<double> power;
    for (int half_metres = 6; half_metres <= 40; ++half_metres) {
        for (const double scatter : {-10, 0, 10}) {
            wind.push_back(half_metres / 2.0);
            power.push_back(100 * wind.back() + scatter);
        }
    }
    return Columns::in_memory("records", {{"mast", wind},
                                          {"spinner", gather(wind, [](double speed) { return 0.9 * speed; })},
                                          {"power", power}});
}

/// A campaign of those records, with `more` lines of YAML.
inline Settings small_campaign(const std::string& more = "") {
    return settings_from(
               "turbine: {rated_power_kw: 2000, rotor_diameter_m: 150}\nsimulated: true\n"
               "data: {columns: {reference_speed: mast, spinner_speed: spinner, power: power}}\n" +
               more)
        .set_table("data.files", small_records());
}

inline Settings small_scenario(const std::string& more = "") {
    return settings_from(
        "wind_speeds_m_s: [6, 10]\nspinner: {k1: 0.6, k_alpha: 1.4, sensor_radius_m: 1}\nturbine: {tilt_deg: "
        "5, rotor_rpm: 12}\n"
        "sampling: {duration_s: 10, realisations: 2}\nclassification: {classes: [A], levels: {turbulence: 2, "
        "inclination: 2, yaw: 2}}\n" +
        more);
}

}  // namespace spinwind::test
