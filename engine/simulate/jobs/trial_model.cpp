#include "engine/simulate/jobs/trial_model.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/spinner/class_envelope.hpp"

namespace spinwind {
namespace {

/// Room for the simulated inputs of all sensors, without an allocation in each trial.
using DrawnValues = std::array<double, 64>;

std::vector<InputGroup> simulated_groups(const std::vector<BudgetInput>& inputs) {
    std::vector<InputGroup> groups;
    for (const BudgetInput& input : inputs) {
        if (input.kind.is_simulated())
            groups.push_back({input.u, input.distribution, input.correlation, input.kind.sensors()});
    }
    ensure(3 * groups.size() <= DrawnValues().size(), "the simulated inputs fit their array");
    return groups;
}

}  // namespace

TrialModel::TrialModel(const Scenario& scenario, const MonteCarlo& settings)
    : scenario_(&scenario), settings_(&settings), simulated_(simulated_groups(scenario.budget.inputs)) {
    for (const BudgetInput& input : scenario.budget.inputs) {
        dimensions_ = std::max(dimensions_, coordinates_of(input.kind).end());
        if (input.is_late) late_input_ = &input;
    }
}

UnitPoints TrialModel::points(Purpose purpose, double wind_speed, std::size_t batch) const {
    return {{scenario_->seed, purpose, std::bit_cast<std::uint64_t>(wind_speed)}, settings_->points, batch};
}

std::size_t TrialModel::realisation(std::span<const double> point) const {
    return static_cast<std::size_t>(point[realisation_coordinate] *
                                    static_cast<double>(scenario_->realisations));
}

double TrialModel::simulated(std::span<const double> point, const SpeedContext& context) const {
    const auto& budget = scenario_->budget;
    DrawnValues coordinates{};
    double* next = coordinates.data();
    for (const BudgetInput& input : budget.inputs) {
        if (input.kind.is_simulated())
            next = std::copy_n(&point[input.kind.stream], input.kind.sensors(), next);
    }
    DrawnValues values{};
    simulated_.draw(coordinates, values);

    InstrumentErrors errors;
    const double* value = values.data();
    for (const BudgetInput& input : budget.inputs) {
        const TermKind& kind = input.kind;
        if (!kind.is_simulated()) continue;
        if (kind.of_instrument != nullptr && *value <= -1) {
            throw InputError(
                input.where,
                fmt::format("a trial drew an error from budget.inputs.{} that makes {} negative. Lower this "
                            "uncertainty, or give it a rectangular or triangular distribution.",
                            kind.key, kind.name));
        }
        for (std::size_t sensor = 0; sensor < kind.sensors(); ++sensor) kind.set(errors, sensor, *value++);
    }

    const Condition condition = settings_->across_class
                                    ? scenario_->classes[budget.operating_class].ranges.at(
                                          context.wind_speed, {point[0], point[1], point[2]})
                                    : budget.reference;
    const auto baseline = context.baseline(realisation(point));
    const double error =
        context.model.speed_deviation(baseline->wind, condition, errors) - baseline->deviation;
    if (!std::isfinite(error)) {
        throw InputError(settings_->where,
                         "a trial drew errors that are too large for the model. Lower the uncertainties in "
                         "budget.inputs.");
    }
    return error;
}

std::optional<JobValues> TrialModel::simulated_at_all(std::span<const double> points,
                                                      const SpeedContext& context,
                                                      const std::stop_token& stop) const {
    const auto point = [&](std::size_t trial) { return points.subspan(trial * dimensions_, dimensions_); };
    auto order = indices(points.size() / dimensions_);
    // Trials of one realisation run together, while its wind is in the cache.
    std::ranges::sort(order, {}, [&](std::size_t trial) { return realisation(point(trial)); });
    JobValues errors(order.size());
    for (const std::size_t trial : order) {
        if (stop.stop_requested()) return std::nullopt;
        errors[trial] = simulated(point(trial), context);
    }
    return errors;
}

double TrialModel::added(std::span<const double> point, double wind_speed) const {
    double sum = 0;
    for (const BudgetInput& input : scenario_->budget.inputs) {
        if (!input.kind.is_simulated())
            sum +=
                input.added_uncertainty(wind_speed) * input.distribution.quantile(point[input.kind.stream]);
    }
    return sum;
}

double TrialModel::late_error(std::span<const double> point, double wind_speed, const LateTerms& late) const {
    const double of_class =
        settings_->across_class ? 0 : (2 * point[0] - 1) * late.class_index * unit_envelope(wind_speed);
    if (late_input_ == nullptr) return of_class;
    return of_class + std::abs(late.default_constants) *
                          late_input_->distribution.quantile(point[late_input_->kind.stream]);
}

}  // namespace spinwind
