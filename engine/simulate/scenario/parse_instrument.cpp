#include <map>

#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

/// A number, or a map of values by wind speed.
Curve by_wind_speed(const Setting& setting, Limits limits, double unit) {
    if (!setting.is_map()) return Curve::constant(setting.number(limits) * unit);
    std::map<double, double> points;
    for (const auto& entry : setting.entries()) {
        if (!points.emplace(entry.key_as_number({0, 100}), entry.number(limits) * unit).second) {
            entry.fail("is a duplicate wind speed. Remove one of the two.");
        }
    }
    if (points.empty())
        setting.fail("is empty. Give a number, or values by wind speed, as in {4: 8.6, 11: 16.1}.");
    Curve curve;
    for (const auto& [speed, value] : points) {
        curve.x.push_back(speed);
        curve.y.push_back(value);
    }
    return curve;
}

void read_response(const Setting& spinner, const std::filesystem::path& folder, Scenario& scenario) {
    const auto response = assumable(spinner, "lateral_response", "{}", scenario)
                              .with_keys({"amplitude", "factor", "power", "table"});
    if (response.has("table")) {
        scenario.response_table = response.required("table").path(folder);
        for (const char* key : {"amplitude", "factor", "power"})
            ignore(response, key, "beside a table", scenario);
        return;
    }
    // The defaults are the fit of Pedersen and Gómez Arranz (2018, Eq. 28).
    scenario.instrument.response = {assumable(response, "amplitude", "0.025", scenario).number({-0.5, 0.5}),
                                    assumable(response, "factor", "1.9", scenario).number({0, 10}),
                                    assumable(response, "power", "4", scenario).number({0.5, 20}),
                                    std::nullopt};
}

}  // namespace

void read_instrument(const Setting& root, const std::filesystem::path& folder, Scenario& scenario) {
    const auto spinner =
        root.required("spinner").with_keys({"k1", "k_alpha", "sensor_radius_m", "position_angle_deg",
                                            "path_angle_deg", "path_height_m", "lateral_response"});
    auto& instrument = scenario.instrument;
    instrument.constants.k1 = spinner.required("k1").number({0.05, 10});
    instrument.constants.k_alpha = spinner.required("k_alpha").number({0.05, 10});
    instrument.geometry = {spinner.required("sensor_radius_m").number({0.01, 20}),
                           radians(assumable(spinner, "position_angle_deg", "55", scenario).number({5, 90})),
                           radians(assumable(spinner, "path_angle_deg", "35", scenario).number({0, 80})),
                           assumable(spinner, "path_height_m", "0.1", scenario).number({0, 2})};
    read_response(spinner, folder, scenario);

    const auto turbine =
        root.required("turbine").with_keys({"tilt_deg", "rotor_rpm", "tilt_increase_deg", "vibration"});
    instrument.constants.tilt = radians(turbine.required("tilt_deg").number({-30, 30}));
    scenario.turbine.rotor_speed = by_wind_speed(turbine.required("rotor_rpm"), {0, 300}, 2 * pi / 60);
    scenario.turbine.tilt_increase =
        by_wind_speed(assumable(turbine, "tilt_increase_deg", "0", scenario), {-15, 15}, radians(1));
    // The defaults are the example of Pedersen and Gómez Arranz (2018, section 7.3.6).
    const auto vibration =
        assumable(turbine, "vibration", "{}", scenario).with_keys({"amplitude_m_s2", "frequency_hz"});
    scenario.turbine.vibration = {assumable(vibration, "amplitude_m_s2", "0.4", scenario).number({0, 20}),
                                  assumable(vibration, "frequency_hz", "9", scenario).number({0, 1000})};
}

}  // namespace spinwind::parsing
