#include "engine/simulate/reduce/budget.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/spinner/class_envelope.hpp"
#include "engine/uncertainty/budget.hpp"

namespace spinwind {
namespace {

/// The half-width of the rectangular distribution that stands for the operating conditions.
double operational_limit(const Scenario& scenario, Quantity quantity, std::size_t speed,
                         const ClassResult& budget_class) {
    if (quantity == Quantity::speed) return budget_class.index * unit_envelope(scenario.wind_speeds[speed]);
    const std::size_t levels = scenario.levels.count();
    double largest = 0;
    for (const auto& at : std::span(budget_class.conditions).subspan(speed * levels, levels)) {
        largest = std::max(largest, std::abs(at.deviation[static_cast<std::size_t>(quantity)].mean));
    }
    return largest;
}

}  // namespace

Budget make_budget(const Scenario& scenario, Quantity quantity, std::size_t speed,
                   std::span<const DeviationMoments> cases, const ClassResult& budget_class) {
    Budget budget{};
    double variance = 0;
    std::size_t simulated = 0;
    for (const BudgetInput& input : scenario.budget.inputs) {
        const TermKind& kind = input.kind;
        if (!kind.is_simulated()) continue;
        std::vector<double> by_sensor;
        for (std::size_t sensor = 0; sensor < (kind.moves_each_sensor ? 3 : 1); ++sensor) {
            by_sensor.push_back(
                cases[PeriodJobs::case_of_term(simulated++)][static_cast<std::size_t>(quantity)].mean);
            const std::string name = variable_ending(kind, sensor);
            const std::string description =
                kind.moves_each_sensor ? fmt::format("{}, sensor {}", kind.label, sensor + 1) : kind.label;
            budget.terms.push_back({name, name, description, by_sensor.back()});
        }
        const double of_first_sensor = by_sensor.front();
        by_sensor.resize(kind.sensors(), of_first_sensor);
        variance += correlated_variance(by_sensor, input.correlation);
    }

    const auto add_independent = [&](BudgetTerm term) {
        variance += square(term.value);
        budget.terms.push_back(std::move(term));
    };
    add_independent({operational_term, operational_term, "operating conditions",
                     operational_limit(scenario, quantity, speed, budget_class) / std::numbers::sqrt3});
    for (const BudgetInput& input : scenario.budget.inputs) {
        const TermKind& kind = input.kind;
        if (quantity == Quantity::speed && !kind.is_simulated())
            add_independent({kind.name, variable_ending(kind), kind.label,
                             input.added_uncertainty(scenario.wind_speeds[speed])});
    }
    budget.combined = std::sqrt(variance);
    return budget;
}

}  // namespace spinwind
