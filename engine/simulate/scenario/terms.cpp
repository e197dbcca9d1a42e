#include "engine/simulate/scenario/terms.hpp"

#include "engine/core/words.hpp"

namespace spinwind {

const std::vector<TermKind>& term_kinds() {
    constexpr const char* demurtas = "Demurtas, Pedersen and Wagner 2017";
    constexpr const char* illustrative = "spinwind's own, for illustration";
    // clang-format off
    static const std::vector<TermKind> table{
        {.name = "wind_tunnel", .label = "wind tunnel calibration", .key = "wind_tunnel",
         .unit = term_unit::m_s, .largest = 1, .default_value = "{}",
         .default_source = demurtas, .stream = 4,
         .of_sensor = &SensorErrors::tunnel, .correlation = 1, .moves_each_sensor = true},
        {.name = "k_alpha", .label = "angle calibration, k_alpha", .key = "k_alpha_percent",
         .unit = term_unit::percent, .largest = 99, .default_value = "10",
         .default_source = demurtas, .stream = 7,
         .of_instrument = &InstrumentErrors::k_alpha},
        {.name = "k1", .label = "speed calibration, k1", .key = "k1_percent",
         .unit = term_unit::percent, .largest = 99, .default_value = "0",
         .default_source = "a transfer function takes its place; Pedersen and Gómez Arranz 2018, section 7.1.6", .stream = 8,
         .absorbed = Absorbed::always, .of_instrument = &InstrumentErrors::k1},
        {.name = "longitudinal", .label = "longitudinal position", .key = "longitudinal_m",
         .unit = term_unit::metres, .largest = 0.5, .default_value = "0.01",
         .default_source = illustrative, .stream = 9,
         .absorbed = Absorbed::on_its_turbine, .of_sensor = &SensorErrors::longitudinal, .is_of_mounting = true},
        {.name = "direction", .label = "direction alignment", .key = "direction_deg",
         .unit = term_unit::degrees, .largest = 20, .default_value = "1",
         .default_source = illustrative, .stream = 12,
         .absorbed = Absorbed::on_its_turbine, .of_sensor = &SensorErrors::direction, .is_of_mounting = true},
        {.name = "path_angle", .label = "path angle", .key = "path_angle_deg",
         .unit = term_unit::degrees, .largest = 20, .default_value = "0.5",
         .default_source = illustrative, .stream = 15,
         .absorbed = Absorbed::on_its_turbine, .of_sensor = &SensorErrors::path_angle, .is_of_mounting = true},
        {.name = "lateral", .label = "lateral position", .key = "lateral_m",
         .unit = term_unit::metres, .largest = 0.5, .default_value = "0.01",
         .default_source = illustrative, .stream = 18,
         .absorbed = Absorbed::on_its_turbine, .of_sensor = &SensorErrors::lateral, .is_of_mounting = true},
        {.name = "accelerometer", .label = "accelerometer alignment", .key = "accelerometer_deg",
         .unit = term_unit::degrees, .largest = 20, .default_value = "1",
         .default_source = illustrative, .stream = 21,
         .absorbed = Absorbed::on_its_turbine, .of_sensor = &SensorErrors::accelerometer, .is_of_mounting = true},
        {.name = "acquisition", .label = "data acquisition", .key = "acquisition_m_s",
         .unit = term_unit::m_s, .largest = 10, .default_value = "0.000577",
         .default_source = "a limit of 0.001 m/s, over √3", .stream = 24},
        {.name = "default_constants", .label = "use of default constants", .key = "default_constants_percent",
         .unit = term_unit::percent_of_speed, .largest = 100, .default_value = "0",
         .default_source = "the box is taken to have the calibrated constants", .stream = 25},
        {.name = "geometry", .label = "spinner geometry", .key = "geometry_percent",
         .unit = term_unit::percent_of_speed, .largest = 100, .default_value = "0.2",
         .default_source = illustrative, .stream = 26,
         .absorbed = Absorbed::on_its_turbine},
        {.name = "induction", .label = "change of induction", .key = "induction_percent",
         .unit = term_unit::percent_of_speed, .largest = 100, .default_value = "0.1",
         .default_source = illustrative, .stream = 27,
         .absorbed = Absorbed::on_its_turbine},
        {.name = "algorithm", .label = "limits of the algorithm", .key = "algorithm_percent",
         .unit = term_unit::percent_of_speed, .largest = 100, .default_value = "0.1",
         .default_source = illustrative, .stream = 28},
    };
    // clang-format on
    return table;
}

std::vector<SimulatedTerm> simulated_terms(const std::vector<BudgetInput>& inputs) {
    std::vector<SimulatedTerm> terms;
    for (const BudgetInput& input : inputs) {
        if (!input.kind.is_simulated()) continue;
        for (std::size_t sensor = 0; sensor < (input.kind.moves_each_sensor ? 3 : 1); ++sensor)
            terms.push_back({&input, sensor});
    }
    return terms;
}

std::string variable_ending(const TermKind& kind, std::size_t sensor) {
    if (kind.is_users_own) return "extra_" + identifier(kind.name);
    return kind.moves_each_sensor ? kind.name + "_" + std::to_string(sensor + 1) : kind.name;
}

}  // namespace spinwind
