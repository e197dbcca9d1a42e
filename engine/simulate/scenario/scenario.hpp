#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <spinwind/mann.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/columns.hpp"
#include "engine/core/error.hpp"
#include "engine/io/boxes/box_reader.hpp"
#include "engine/simulate/scenario/classes.hpp"
#include "engine/simulate/scenario/period.hpp"
#include "engine/simulate/scenario/response_table.hpp"
#include "engine/simulate/scenario/terms.hpp"
#include "engine/uncertainty/unit_points.hpp"

namespace spinwind {

struct Turbine {
    Curve rotor_speed, tilt_increase;  ///< By wind speed.
    Vibration vibration;
};

enum class WindSource { mann, kaimal, series, boxes };

struct Turbulence {
    WindSource source = WindSource::mann;
    std::array<double, 3> sigma_ratios{};
    mann::Model mann;
    double kaimal_scale = 0;  ///< Λ1 of IEC 61400-1, in m.
    std::vector<Columns> series;
    std::vector<BoxSource> boxes;
    std::optional<mann::Grid> grid;
    std::vector<std::string> columns;
    bool align = false;

    [[nodiscard]] bool is_generated() const {
        return source == WindSource::mann || source == WindSource::kaimal;
    }
};

/// What u_Uhor may be at most.
struct UncertaintyTarget {
    double share = 0;                 ///< Of the wind speed.
    std::vector<std::size_t> speeds;  ///< Where it must hold, as places among the scenario's wind speeds.
};

struct BudgetSettings {
    std::size_t operating_class = 0;  ///< In the scenario's classes.
    Condition reference{};
    std::vector<BudgetInput> inputs;  ///< In the order of `term_kinds`, and then the user's own.
    /// What the box is set to while it measures, if the term of the default constants is simulated.
    std::optional<SpinnerConstants> default_constants;
    std::optional<UncertaintyTarget> target;

    /// Of one of the terms that have a default.
    [[nodiscard]] const BudgetInput& input(std::string_view name) const {
        return *std::ranges::find(inputs, name, [](const BudgetInput& one) { return one.kind.name; });
    }
};

struct MonteCarlo {
    std::size_t trials = 0;  ///< At each wind speed; with a tolerance, their limit.
    std::optional<double> tolerance;
    bool on_surface = false;    ///< Or else each trial is a whole period.
    bool across_class = false;  ///< Or else at the reference condition.
    double coverage = 0;
    PointKind points = PointKind::random;
    int digits = 1;  ///< Of u, to which Eq. 54 is validated.
    std::size_t sensitivity_rows = 0;
    Location where;
};

/// A scenario file, checked and in SI units. docs/scenario.md describes every key.
struct Scenario {
    std::string name;
    std::uint64_t seed = 0;
    std::vector<double> wind_speeds;  ///< Rising.
    Instrument instrument;
    std::optional<Columns> response_table;
    std::shared_ptr<const ResponseTable> measured_response;  ///< Once that table has been read.
    Turbine turbine;
    Turbulence turbulence;
    Sampling sampling;
    std::size_t realisations = 0;  ///< 0 until files of wind have told how many they hold.
    std::vector<OperatingClass> classes;
    Levels levels;
    BudgetSettings budget;
    std::optional<MonteCarlo> monte_carlo;
    std::vector<std::string> assumed;  ///< The keys, bearing on the uncertainty, that took their defaults.

    [[nodiscard]] Operation operation_at(double wind_speed) const {
        Instrument at_speed = instrument;
        if (measured_response) at_speed.response.measured = measured_response->at(wind_speed);
        return {at_speed,
                wind_speed,
                turbine.rotor_speed(wind_speed),
                turbine.tilt_increase(wind_speed),
                turbine.vibration,
                turbulence.sigma_ratios,
                sampling};
    }
};

}  // namespace spinwind
