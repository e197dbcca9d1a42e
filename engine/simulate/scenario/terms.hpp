#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/simulate/scenario/period.hpp"
#include "engine/uncertainty/joint_inputs.hpp"

namespace spinwind {

/// The unit of a term's key.
struct TermUnit {
    const char* name;    ///< In tables.
    const char* symbol;  ///< As it follows a number.
    double in_si;
    bool is_of_wind_speed = false;  ///< The term is added as a fraction of the wind speed.

    /// In m/s, for a term of this size in SI that is added to the result.
    [[nodiscard]] double added(double u, double wind_speed) const {
        return u * (is_of_wind_speed ? wind_speed : 1);
    }
};

namespace term_unit {
inline constexpr TermUnit metres{"m", " m", 1}, degrees{"degree", "°", radians(1)}, m_s{"m/s", " m/s", 1},
    percent{"percent", " %", 0.01}, percent_of_speed{"percent of U", " % of U", 0.01, true};
}

/// Whether a transfer function takes a term's place. The numbers are stored in results.
enum class Absorbed : std::int64_t { never = 0, on_its_turbine = 1, always = 2 };

/// One source of uncertainty in Eq. 54 of Pedersen and Gómez Arranz (2018). Its key, its lines in the
/// budgets, its draws in the trials, its Sobol indices and its place in files and reports all follow from
/// this row.
struct TermKind {
    std::string name;   ///< In the results.
    std::string label;  ///< In reports.
    std::string key;    ///< Under budget.inputs.
    TermUnit unit;
    double largest;  ///< In that unit.

    /// In YAML, and where it is from. A term without one is left out unless the scenario gives it. A new term
    /// must have none, so that existing scenarios keep their results.
    std::string default_value, default_source;

    /// The first of its coordinates in a trial's random point. It is part of every result: never change it.
    std::size_t stream;
    Absorbed absorbed = Absorbed::never;

    /// Where a simulated term enters the model. A term with neither is added to the result.
    double SensorErrors::*of_sensor = nullptr;
    double InstrumentErrors::*of_instrument = nullptr;

    Shape distribution = Shape::normal;
    double correlation = 0;          ///< Between any two sensors.
    bool moves_each_sensor = false;  ///< The budget has a line for each sensor, and not one for all three.
    bool is_users_own = false;
    bool is_of_mounting = false;  ///< One of the errors that a fitter makes.

    [[nodiscard]] bool is_simulated() const { return of_sensor != nullptr || of_instrument != nullptr; }
    [[nodiscard]] std::size_t sensors() const { return of_sensor != nullptr ? 3 : 1; }

    void set(InstrumentErrors& errors, std::size_t sensor, double value) const {
        (of_sensor != nullptr ? errors.sensors[sensor].*of_sensor : errors.*of_instrument) = value;
    }
};

[[nodiscard]] const std::vector<TermKind>& term_kinds();

/// Coordinates 0 to 3 are the operating conditions. These are kept for budget.extra, and a new term takes the
/// next.
inline constexpr std::size_t first_extra_stream = 29;
inline constexpr std::size_t max_extra_terms = 32;

/// Its size is in three keys of its own, and its `u` of 1 stands for one certificate's worth.
inline constexpr const char* wind_tunnel_term = "wind_tunnel";

/// A scenario may have it simulated, in place of giving its size.
inline constexpr const char* default_constants_term = "default_constants";

/// The term that the class index gives. It has no row, as it is a result and not an input.
inline constexpr const char* operational_term = "operational";

/// The sizes of the added terms that only the finished periods give, at one wind speed. The trials run
/// without them, and get them in the reduction.
struct LateTerms {
    double class_index = 0;        ///< Of the budget's class.
    double default_constants = 0;  ///< In m/s, with its sign. It is 0 unless the term is simulated.
};

/// A term as a scenario states it.
struct BudgetInput {
    TermKind kind;
    double u = 0;  ///< The standard uncertainty, in SI.
    Distribution distribution{};
    double correlation = 0;
    Location where{};
    /// Its size is a result of the simulation, and `u` is 0. It is added to the result like a given one.
    bool is_late = false;

    /// What a trial draws. Sensors that are fully correlated share one value.
    [[nodiscard]] InputGroup drawn_group() const {
        const bool is_one = kind.sensors() == 1 || correlation == 1;
        return {u, distribution, is_one ? 0 : correlation, is_one ? 1 : kind.sensors()};
    }

    /// In m/s, for a term that is added to the result.
    [[nodiscard]] double added_uncertainty(double wind_speed) const { return kind.unit.added(u, wind_speed); }
    /// The same once the late terms are known.
    [[nodiscard]] double added_term(double wind_speed, const LateTerms& late) const {
        return is_late ? late.default_constants : added_uncertainty(wind_speed);
    }
};

/// A line of the budget that is found by moving one input of one sensor.
struct SimulatedTerm {
    const BudgetInput* input;
    std::size_t sensor;
};

[[nodiscard]] std::vector<SimulatedTerm> simulated_terms(const std::vector<BudgetInput>& inputs);

/// What follows "budget_" in the name of the variable with that line.
[[nodiscard]] std::string variable_ending(const TermKind& kind, std::size_t sensor = 0);

}  // namespace spinwind
