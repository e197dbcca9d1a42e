#include "engine/simulate/jobs/trial_model.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

namespace spinwind {
namespace {

std::vector<InputGroup> simulated_groups(const UncertainInputs& inputs) {
    std::vector<InputGroup> groups;
    for (std::size_t i = 0; i < simulated_inputs; ++i)
        groups.push_back(
            {inputs[i].u, inputs[i].distribution, inputs[i].correlation, input_kinds[i].values()});
    return groups;
}

}  // namespace

TrialModel::TrialModel(const Scenario& scenario, const MonteCarlo& settings)
    : scenario_(&scenario), settings_(&settings), simulated_(simulated_groups(scenario.budget.inputs)) {}

UnitPoints TrialModel::points(Purpose purpose, double wind_speed, std::size_t batch) const {
    return {{scenario_->seed, purpose, std::bit_cast<std::uint64_t>(wind_speed)}, settings_->points, batch};
}

std::size_t TrialModel::realisation(std::span<const double> point) const {
    return static_cast<std::size_t>(point[3] * static_cast<double>(scenario_->realisations));
}

double TrialModel::simulated(std::span<const double> point, const SpeedContext& context) const {
    const auto& budget = scenario_->budget;
    std::array<double, dimensions> values{};
    simulated_.draw(point.subspan(operating_coordinates.count),
                    std::span(values).subspan(operating_coordinates.count));
    InstrumentErrors errors;
    for (std::size_t input = 0; input < simulated_inputs; ++input) {
        const auto& kind = input_kinds[input];
        const Slice own = coordinates_of(input);
        for (std::size_t sensor = 0; sensor < own.count; ++sensor)
            kind.set(errors, sensor, values[own.first + sensor]);
        if (kind.of_instrument != nullptr && values[own.first] <= -1) {
            throw InputError(
                budget.inputs[input].where,
                fmt::format("budget.inputs.{} drew a negative {}. Lower it, or give it a rectangular "
                            "or triangular distribution.",
                            kind.key, kind.name));
        }
    }
    const Condition condition = settings_->across_class
                                    ? scenario_->classes[budget.operating_class].ranges.at(
                                          context.wind_speed, {point[0], point[1], point[2]})
                                    : budget.reference;
    const auto baseline = context.baseline(realisation(point));
    const double error =
        context.model.speed_deviation(baseline->wind, condition, errors) - baseline->deviation;
    if (!std::isfinite(error)) {
        throw InputError(
            settings_->where,
            "a trial drew errors too large for the model. Narrow the distributions in budget.inputs.");
    }
    return error;
}

double TrialModel::added(std::span<const double> point, double wind_speed) const {
    const auto& inputs = scenario_->budget.inputs;
    double sum = 0;
    for (std::size_t input = simulated_inputs; input < inputs.size(); ++input) {
        sum += added_uncertainty(inputs, input, wind_speed) *
               inputs[input].distribution.quantile(point[coordinates_of(input).first]);
    }
    return sum;
}

double TrialModel::class_term(double coordinate, double wind_speed, double class_index) const {
    return settings_->across_class ? 0 : (2 * coordinate - 1) * class_index * unit_envelope(wind_speed);
}

}  // namespace spinwind
