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

double input_variance(const BudgetInput& input, std::vector<double> lines) {
    const double of_first_sensor = lines.front();
    lines.resize(input.kind.sensors(), of_first_sensor);
    return correlated_variance(lines, input.correlation);
}

Budget make_budget(const Scenario& scenario, Quantity quantity, std::size_t speed,
                   std::span<const DeviationMoments> cases, const ClassResult& budget_class,
                   const LateTerms& late) {
    const auto& inputs = scenario.budget.inputs;
    Budget budget{{}, 0, std::vector<double>(inputs.size())};
    double variance = 0;
    std::size_t simulated = 0;
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const TermKind& kind = inputs[i].kind;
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
        budget.variances[i] = input_variance(inputs[i], std::move(by_sensor));
        variance += budget.variances[i];
    }

    const auto add_independent = [&](BudgetTerm term) {
        variance += square(term.value);
        budget.terms.push_back(std::move(term));
    };
    add_independent({operational_term, operational_term, "operating conditions",
                     operational_limit(scenario, quantity, speed, budget_class) / std::numbers::sqrt3});
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const TermKind& kind = inputs[i].kind;
        if (quantity != Quantity::speed || kind.is_simulated()) continue;
        const double term = inputs[i].added_term(scenario.wind_speeds[speed], late);
        add_independent({kind.name, variable_ending(kind), kind.label, term});
        budget.variances[i] = square(term);
    }
    budget.combined = std::sqrt(variance);
    return budget;
}

}  // namespace spinwind
