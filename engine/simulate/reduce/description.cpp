#include "engine/simulate/reduce/description.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/uncertainty/budget.hpp"

namespace spinwind {
namespace {

/// The budgets' variables start with these names. The first is of the wind speed, and alone has every term.
constexpr std::array budget_names{"budget", "budget_yaw", "budget_inclination"};

struct DescribedTerm {
    std::string name, description, input, distribution, variables;
    std::int64_t sensors = 1;
    double correlation = 0;
    Absorbed absorbed = Absorbed::never;
    bool is_assumed = false;
    std::array<std::vector<double>, budget_names.size()> contributions{};
};

std::string size_of_input(const Scenario& scenario, const BudgetInput& input) {
    const auto& tunnel = scenario.instrument.tunnel;
    if (const auto& box = scenario.budget.default_constants; box && input.is_late)
        return fmt::format("simulated, with k1 = {:g} and k_alpha = {:g}", box->k1, box->k_alpha);
    if (input.kind.name == wind_tunnel_term)
        return fmt::format("{:.2g} m/s + {:.2g} %; {:.2g}°", tunnel.offset, 100 * tunnel.slope,
                           degrees(tunnel.path_angle));
    return fmt::format("{:.2g}{}", input.u / input.kind.unit.in_si, input.kind.unit.symbol);
}

std::string distribution_text(const Distribution& distribution) {
    if (distribution.shape == Shape::student_t)
        return fmt::format("t, {:g} degrees of freedom", distribution.degrees_of_freedom);
    return shape_names()[static_cast<std::size_t>(distribution.shape)];
}

/// By wind speed, with the sensors combined.
std::vector<double> contributions_of(const BudgetInput& input, const std::string& budget,
                                     const Dataset& dataset) {
    std::vector<std::vector<double>> sensors;
    for (std::size_t sensor = 0; sensor < input.kind.sensors(); ++sensor)
        sensors.push_back(dataset.numbers(budget + "_" + variable_ending(input.kind, sensor)));
    return gather(indices(sensors.front().size()), [&](std::size_t speed) {
        const auto values = gather(sensors, [speed](const auto& by_speed) { return by_speed.at(speed); });
        const double size = std::sqrt(correlated_variance(values, input.correlation));
        return size > 1e-6 * std::abs(values.front()) ? size : 0;  // sensors that cancel leave rounding
    });
}

DescribedTerm described_input(const Scenario& scenario, const BudgetInput& input, const Dataset& dataset) {
    const TermKind& kind = input.kind;
    const std::string key = "budget.inputs." + kind.key;
    const bool is_assumed = std::ranges::any_of(scenario.assumed, [&key](const std::string& assumed) {
        return assumed == key || assumed.starts_with(key + ".");
    });
    const auto variables = gather(indices(kind.moves_each_sensor ? 3 : 1), [&kind](std::size_t sensor) {
        return "budget_" + variable_ending(kind, sensor);
    });
    DescribedTerm term{kind.name,
                       kind.label,
                       size_of_input(scenario, input) + (is_assumed ? " (assumed)" : ""),
                       distribution_text(input.distribution),
                       joined(variables, " "),
                       static_cast<std::int64_t>(kind.sensors()),
                       input.correlation,
                       kind.absorbed,
                       is_assumed};
    for (std::size_t budget = 0; budget < budget_names.size(); ++budget) {
        term.contributions[budget] = budget == 0 || kind.is_simulated()
                                         ? contributions_of(input, budget_names[budget], dataset)
                                         : std::vector<double>(scenario.wind_speeds.size(), no_value);
    }
    return term;
}

/// In the order of the budgets' columns.
std::vector<DescribedTerm> described_terms(const Scenario& scenario, const Dataset& dataset) {
    std::vector<DescribedTerm> terms;
    for (const BudgetInput& input : scenario.budget.inputs) {
        if (input.kind.is_simulated()) terms.push_back(described_input(scenario, input, dataset));
    }
    auto& operational =
        terms.emplace_back(DescribedTerm{operational_term, "operating conditions",
                                         "class " + scenario.classes[scenario.budget.operating_class].name,
                                         "rectangular", "budget_operational"});
    for (std::size_t budget = 0; budget < budget_names.size(); ++budget)
        operational.contributions[budget] =
            dataset.numbers(std::string(budget_names[budget]) + "_operational");
    for (const BudgetInput& input : scenario.budget.inputs) {
        if (!input.kind.is_simulated()) terms.push_back(described_input(scenario, input, dataset));
    }
    return terms;
}

void describe_terms(const Scenario& scenario, Dataset& dataset) {
    const auto terms = described_terms(scenario, dataset);
    dataset.add_axis("term", "", "term of the uncertainty", gather(terms, &DescribedTerm::name));
    const auto add = [&](const std::string& name, const char* units, const char* description, Values values) {
        dataset.add({"term_" + name, {"term"}, units, description, std::move(values)});
    };
    add("description", "1", "source of the uncertainty", gather(terms, &DescribedTerm::description));
    add("input", "1", "input uncertainty of the term", gather(terms, &DescribedTerm::input));
    add("distribution", "1", "distribution of the term", gather(terms, &DescribedTerm::distribution));
    add("variables", "1", "variables of the term in the budget of the wind speed",
        gather(terms, &DescribedTerm::variables));
    add("sensors", "1", "number of sensors that each have this error",
        gather(terms, &DescribedTerm::sensors));
    add("correlation", "1", "correlation between the errors of any two sensors",
        gather(terms, &DescribedTerm::correlation));
    add("assumed", "1", "1 if the scenario does not give the input",
        gather(terms, [](const auto& term) { return static_cast<std::int8_t>(term.is_assumed); }));
    add("absorbed", "1",
        "whether a transfer function absorbs the term: 0 never, 1 on the turbine that it was measured on, 2 "
        "always",
        gather(terms, [](const auto& term) { return static_cast<std::int64_t>(term.absorbed); }));

    constexpr std::array totals{"u_uhor", "u_yaw", "u_inclination"};
    for (std::size_t budget = 0; budget < totals.size(); ++budget) {
        std::vector<double> values;
        for (const auto& term : terms)
            values.insert(values.end(), term.contributions[budget].begin(), term.contributions[budget].end());
        if (values.size() != terms.size() * scenario.wind_speeds.size())
            throw std::out_of_range("a budget does not fit the wind speeds");
        dataset.add({std::string("term_") + totals[budget],
                     {"term", "wind_speed"},
                     dataset.at(totals[budget]).units,
                     "contribution of the term from all sensors; the squares add up to the combined variance",
                     std::move(values)});
    }
}

void describe_classes(const Scenario& scenario, Dataset& dataset) {
    const auto add = [&](const std::string& name, const char* units, const std::string& description,
                         auto value_of) {
        dataset.add(
            {"class_" + name,
             {"class"},
             units,
             description,
             gather(scenario.classes, [&](const OperatingClass& one) { return value_of(one.ranges); })});
    };
    const auto add_range = [&](const std::string& name, bool is_angle, Range ClassRanges::*range) {
        const char* units = is_angle ? "degree" : "1";
        const double scale = is_angle ? degrees(1) : 1;
        add(name + "_low", units, "low end of the class's range",
            [=](const ClassRanges& ranges) { return (ranges.*range).low * scale; });
        add(name + "_high", units, "high end of the class's range",
            [=](const ClassRanges& ranges) { return (ranges.*range).high * scale; });
    };
    add_range("turbulence_intensity", false, &ClassRanges::turbulence_intensity);
    add("turbulence_speed", "m s-1",
        "speed that is divided by the wind speed and added to the highest turbulence intensity",
        [](const ClassRanges& ranges) { return ranges.turbulence_speed; });
    add_range("inclination", true, &ClassRanges::inclination);
    add_range("yaw", true, &ClassRanges::yaw);

    const ClassSpeeds used = class_speeds(scenario.wind_speeds);
    dataset.add({"in_class_index",
                 {"wind_speed"},
                 "1",
                 "1 if the class index is taken over this wind speed",
                 gather(indices(scenario.wind_speeds.size()), [used](std::size_t speed) {
                     return static_cast<std::int8_t>(speed >= used.begin && speed < used.end);
                 })});
}

}  // namespace

void describe_scenario(const Scenario& scenario, Dataset& dataset) {
    const auto& [k1, k_alpha, tilt] = scenario.instrument.constants;
    dataset.add_number("k1", "1", "speed constant in the box", k1);
    dataset.add_number("k_alpha", "1", "angle constant in the box", k_alpha);
    dataset.add_number("tilt", "degree", "shaft tilt in the box", degrees(tilt));

    const auto& [rate, samples] = scenario.sampling;
    dataset.attributes["turbulence_source"] =
        scenario_keys()
            .find("turbulence.source")
            ->form.choices.at(static_cast<std::size_t>(scenario.turbulence.source));
    dataset.add_number("realisations", "1", "periods at each wind speed",
                       static_cast<double>(scenario.realisations));
    dataset.add_number("period", "s", "length of a period", static_cast<double>(samples) / rate);
    dataset.add_number("sampling_rate", "Hz", "samples per second", rate);

    const Condition& reference = scenario.budget.reference;
    dataset.add_number("reference_turbulence_intensity", "1", "turbulence intensity of the budgets",
                       reference.turbulence_intensity);
    dataset.add_number("reference_inclination", "degree", "flow inclination of the budgets",
                       degrees(reference.inclination));
    dataset.add_number("reference_yaw", "degree", "yaw misalignment of the budgets", degrees(reference.yaw));

    if (const auto& monte_carlo = scenario.monte_carlo) {
        dataset.attributes["monte_carlo_conditions"] = monte_carlo->across_class ? "class" : "reference";
        dataset.attributes["significant_digits"] = std::int64_t{monte_carlo->digits};
        if (monte_carlo->tolerance) dataset.attributes["tolerance_m_s"] = *monte_carlo->tolerance;
    }
    describe_classes(scenario, dataset);
    describe_terms(scenario, dataset);
    if (!scenario.assumed.empty())
        dataset.add_axis("assumed_key", "", "key that took an assumed default", scenario.assumed);
}

}  // namespace spinwind
