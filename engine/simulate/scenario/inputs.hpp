#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include "engine/core/error.hpp"
#include "engine/simulate/scenario/period.hpp"
#include "engine/uncertainty/distribution.hpp"

/// The uncertain inputs of the budget (Pedersen and Gómez Arranz 2018, Eq. 54).
namespace spinwind {

struct InputKind {
    std::string_view name;  ///< In the results.
    std::string_view key;   ///< In the scenario.
    std::string_view description;
    double unit;      ///< The key's unit in SI.
    double fallback;  ///< In the key's unit, as is `largest`.
    double largest;
    /// Where a simulated input enters. An input with neither is added to the result.
    double SensorErrors::*of_sensor = nullptr;
    double InstrumentErrors::*of_instrument = nullptr;
    bool per_wind_speed = false;  ///< It is added as a fraction of the wind speed.

    [[nodiscard]] constexpr bool is_simulated() const {
        return of_sensor != nullptr || of_instrument != nullptr;
    }
    [[nodiscard]] constexpr std::size_t values() const { return of_sensor != nullptr ? 3 : 1; }

    void set(InstrumentErrors& errors, std::size_t sensor, double value) const {
        (of_sensor != nullptr ? errors.sensors[sensor].*of_sensor : errors.*of_instrument) = value;
    }
};

/// The order is part of every Monte Carlo result: add new inputs at the end.
inline constexpr std::array<InputKind, 13> input_kinds{{
    {"wind_tunnel", "wind_tunnel", "wind tunnel calibration", 1, 1, 1, &SensorErrors::tunnel},
    {"k_alpha", "k_alpha_percent", "angle calibration, k_alpha", 0.01, 10, 99, nullptr,
     &InstrumentErrors::k_alpha},
    {"k1", "k1_percent", "speed calibration, k1", 0.01, 0, 99, nullptr, &InstrumentErrors::k1},
    {"longitudinal", "longitudinal_m", "longitudinal position", 1, 0.01, 0.5, &SensorErrors::longitudinal},
    {"direction", "direction_deg", "direction alignment", radians(1), 1, 20, &SensorErrors::direction},
    {"path_angle", "path_angle_deg", "path angle", radians(1), 0.5, 20, &SensorErrors::path_angle},
    {"lateral", "lateral_m", "lateral position", 1, 0.01, 0.5, &SensorErrors::lateral},
    {"accelerometer", "accelerometer_deg", "accelerometer alignment", radians(1), 1, 20,
     &SensorErrors::accelerometer},
    {"acquisition", "acquisition_m_s", "data acquisition", 1, 0.000577, 10},
    {"default_constants", "default_constants_percent", "use of default constants", 0.01, 0, 100, nullptr,
     nullptr, true},
    {"geometry", "geometry_percent", "spinner geometry", 0.01, 0.2, 100, nullptr, nullptr, true},
    {"induction", "induction_percent", "change of induction", 0.01, 0.1, 100, nullptr, nullptr, true},
    {"algorithm", "algorithm_percent", "limits of the algorithm", 0.01, 0.1, 100, nullptr, nullptr, true},
}};

/// Places in `input_kinds`. The simulated inputs come first.
inline constexpr std::size_t wind_tunnel_input = 0;
inline constexpr std::size_t k_alpha_input = 1;
inline constexpr std::size_t longitudinal_input = 3;
inline constexpr std::size_t simulated_inputs = 8;

/// How many values the inputs before this one have, sensors counted apart.
[[nodiscard]] constexpr std::size_t values_before(std::size_t input) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < input; ++i) count += input_kinds[i].values();
    return count;
}

struct UncertainInput {
    double u = 0;  ///< The standard uncertainty, in SI. For the wind tunnel it is 1: one certificate's worth.
    Distribution distribution;
    double correlation = 0;  ///< Between the errors of any two sensors.
    Location where;
};

using UncertainInputs = std::array<UncertainInput, input_kinds.size()>;

/// A term of the budget that is found by moving one input of one sensor.
struct SimulatedTerm {
    std::size_t input, sensor;
};

inline constexpr std::array<SimulatedTerm, 10> simulated_terms{
    {{0, 0}, {0, 1}, {0, 2}, {1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}, {6, 0}, {7, 0}}};

/// The standard uncertainty in m/s of an input that is added to the result.
[[nodiscard]] inline double added_uncertainty(const UncertainInputs& inputs, std::size_t input,
                                              double wind_speed) {
    return inputs[input].u * (input_kinds[input].per_wind_speed ? wind_speed : 1);
}

}  // namespace spinwind
