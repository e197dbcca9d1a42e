#include "engine/validate/scenarios.hpp"

#include <stdexcept>

#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/simulate.hpp"
#include "engine/validate/reference_tables.hpp"

namespace spinwind::validate {
namespace {

constexpr const char* steady_wind = R"(
wind_speeds_m_s: 10
spinner:
  k1: 0.6
  k_alpha: 1.4
  sensor_radius_m: 1.2
  position_angle_deg: 55
  path_angle_deg: 35
  path_height_m: 0.1
  lateral_response: {amplitude: 0, factor: 1.9, power: 4}
turbine: {tilt_deg: 0, rotor_rpm: 15, tilt_increase_deg: 0, vibration: {amplitude_m_s2: 0, frequency_hz: 9}}
turbulence: {source: kaimal}
sampling: {duration_s: 4, rate_hz: 2, realisations: 1}
classification:
  classes: [S]
  S: {turbulence_intensity: [0, 0], inclination_deg: [0, 0], yaw_deg: [0, 0]}
  levels: {turbulence: 1, inclination: 1, yaw: 1}
budget:
  reference: {turbulence_intensity: 0, inclination_deg: 0, yaw_deg: 0}
  inputs:
    wind_tunnel: {offset_m_s: 0, slope: 0, path_angle_deg: 0}
    k_alpha_percent: 0
    k1_percent: 0
    longitudinal_m: 0
    lateral_m: 0
    direction_deg: 0
    path_angle_deg: 0
    accelerometer_deg: 0
    acquisition_m_s: 0
    default_constants_percent: 0
    geometry_percent: 0
    induction_percent: 0
    algorithm_percent: 0
)";

Settings overridden(const std::string& yaml, const std::vector<std::string>& overrides) {
    Settings settings = yaml_settings(yaml);
    for (const std::string& assignment : overrides) apply_override(settings, assignment);
    return settings;
}

}  // namespace

Settings fixed_series_scenario(const std::vector<std::string>& overrides) {
    static const Columns wind = reference_columns("check-wind.csv", {"u", "v", "w"});
    Settings settings = overridden(reference_text("check-scenario.yaml"), overrides);
    if (settings.tree.find_path("turbulence.file") != nullptr) settings.set_table("turbulence.file", wind);
    return settings;
}

Settings steady_wind_scenario(const std::vector<std::string>& overrides) {
    return overridden(steady_wind, overrides);
}

Dataset simulate_on_target(Settings scenario, Context& context) {
    Dataset results = simulate(std::move(scenario), context.monitor, {.kernel = context.target});
    if (const std::string used = results.attribute_text("kernel_target"); used != context.target)
        throw std::runtime_error("the simulation ran on the kernel target " + used + ".");
    return results;
}

Dataset simulate_fixed_series(Context& context) {
    return simulate_on_target(fixed_series_scenario({"budget.default_constants={k1: 1, k_alpha: 1}"}),
                              context);
}

}  // namespace spinwind::validate
