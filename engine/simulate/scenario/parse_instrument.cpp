#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

/// A number, or a map of values by wind speed.
Curve by_wind_speed(const Setting& setting, double unit) {
    if (!setting.is_map()) return Curve::constant(setting.number() * unit);
    std::map<double, double> points;
    for (const auto& entry : setting.entries()) {
        if (!points.emplace(entry.key_as_number(), entry.number() * unit).second)
            entry.fail("is a duplicate wind speed. Remove one of the two.");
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

void read_response(const Setting& response, Scenario& scenario) {
    if (response.has("table")) {
        scenario.response_table = response["table"].table();
        for (const char* key : {"amplitude", "factor", "power"})
            response.ignore(key, "when a table is given");
        return;
    }
    scenario.instrument.response = {response["amplitude"].number(), response["factor"].number(),
                                    response["power"].number(), std::nullopt};
}

}  // namespace

void read_instrument(const Setting& root, Scenario& scenario) {
    const auto spinner = root["spinner"];
    auto& instrument = scenario.instrument;
    instrument.constants.k1 = spinner["k1"].number();
    instrument.constants.k_alpha = spinner["k_alpha"].number();
    instrument.geometry = {spinner["sensor_radius_m"].number(),
                           radians(spinner["position_angle_deg"].number()),
                           radians(spinner["path_angle_deg"].number()), spinner["path_height_m"].number()};
    read_response(spinner["lateral_response"], scenario);

    const auto turbine = root["turbine"];
    instrument.constants.tilt = radians(turbine["tilt_deg"].number());
    scenario.turbine.rotor_speed = by_wind_speed(turbine["rotor_rpm"], 2 * pi / 60);
    scenario.turbine.tilt_increase = by_wind_speed(turbine["tilt_increase_deg"], radians(1));
    const auto vibration = turbine["vibration"];
    scenario.turbine.vibration = {vibration["amplitude_m_s2"].number(), vibration["frequency_hz"].number()};
}

}  // namespace spinwind::parsing
