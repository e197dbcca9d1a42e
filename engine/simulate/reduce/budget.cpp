#include "engine/simulate/reduce/budget.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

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
    const auto& inputs = scenario.budget.inputs;
    Budget budget{};
    std::array<std::vector<double>, simulated_inputs> contributions;  // of each sensor
    for (std::size_t term = 0; term < simulated_terms.size(); ++term) {
        const auto [input, sensor] = simulated_terms[term];
        const auto& kind = input_kinds[input];
        const double value = cases[PeriodJobs::case_of_term(term)][static_cast<std::size_t>(quantity)].mean;
        if (input == wind_tunnel_input) {
            budget.terms.push_back({fmt::format("{}_{}", kind.name, sensor + 1),
                                    fmt::format("{}, sensor {}", kind.description, sensor + 1), value});
            contributions[input].push_back(value);
        } else {
            budget.terms.push_back(
                {std::string(kind.name), std::string(kind.description), value, kind.values() > 1});
            contributions[input].assign(kind.values(), value);
        }
    }
    double variance = 0;
    for (std::size_t input = 0; input < simulated_inputs; ++input)
        variance += correlated_variance(contributions[input], inputs[input].correlation);

    const auto add_independent = [&](std::string_view name, std::string_view description, double value) {
        budget.terms.push_back({std::string(name), std::string(description), value});
        variance += square(value);
    };
    add_independent("operational", "operating conditions",
                    operational_limit(scenario, quantity, speed, budget_class) / std::numbers::sqrt3);
    for (std::size_t input = simulated_inputs; quantity == Quantity::speed && input < input_kinds.size();
         ++input) {
        add_independent(input_kinds[input].name, input_kinds[input].description,
                        added_uncertainty(inputs, input, scenario.wind_speeds[speed]));
    }
    budget.combined = std::sqrt(variance);
    return budget;
}

}  // namespace spinwind
