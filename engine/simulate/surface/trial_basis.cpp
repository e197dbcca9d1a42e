#include "engine/simulate/surface/trial_basis.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/spinner/class_envelope.hpp"

namespace spinwind {
namespace {

/// The first group is the three conditions, or the class term. The inputs that are not zero follow in their
/// order.
std::vector<const BudgetInput*> drawn_inputs(const Scenario& scenario) {
    std::vector<const BudgetInput*> inputs;
    for (const BudgetInput& input : scenario.budget.inputs) {
        if (input.u > 0 || input.is_late) inputs.push_back(&input);
    }
    return inputs;
}

/// The inputs of the simulated error, by the way in which they enter it.
struct Variables {
    Factors conditions;
    Factors k_alpha;                 ///< One or none.
    Factors gains;                   ///< k1, and each error of the sensors as its sum over them.
    std::vector<Factors> by_sensor;  ///< The errors in which the sensors differ.
};

/// All products of up to `degree` of the variables, from the constant on.
std::vector<Factors> products_of(const Factors& variables, std::size_t degree) {
    std::vector<Factors> products{{}};
    for (std::size_t i = 0; i < products.size(); ++i) {
        for (const VariableIndex variable : variables) {
            Factors longer = products[i];
            if (longer.size() == degree || (!longer.empty() && variable < longer.back())) continue;
            longer.push_back(variable);
            products.push_back(longer);
        }
    }
    return products;
}

/// Products of the conditions and kα, which the error is nearly linear in.
std::vector<Factors> flow_products(const Variables& variables, std::size_t degree,
                                   std::size_t k_alpha_degree) {
    Factors flow = variables.conditions;
    flow.insert(flow.end(), variables.k_alpha.begin(), variables.k_alpha.end());
    auto products = products_of(flow, degree);
    std::erase_if(products, [&](const Factors& factors) {
        return !variables.k_alpha.empty() &&
               static_cast<std::size_t>(std::ranges::count(factors, variables.k_alpha[0])) > k_alpha_degree;
    });
    return products;
}

void add_in_halves(const std::vector<Factors>& products, Basis& basis) {
    for (const Factors& factors : products) {
        const auto middle = factors.begin() + std::ssize(factors) / 2;
        basis.add_product({factors.begin(), middle}, {middle, factors.end()});
    }
}

void add_each_times(const Factors& variables, const std::vector<Factors>& products, Basis& basis) {
    for (const VariableIndex variable : variables) {
        for (const Factors& factors : products) basis.add_product({variable}, factors);
    }
}

/// A turning rotor takes each sensor through all azimuths, so their errors count alike: as sums over the
/// sensors, and as sums of the products of one sensor's errors. That leaves room for the higher powers of the
/// conditions.
void add_usual_terms(const Variables& variables, Basis& basis) {
    add_in_halves(flow_products(variables, 4, 2), basis);
    add_each_times(variables.gains, flow_products(variables, 2, 1), basis);
    add_in_halves(products_of(variables.gains, 2), basis);
    for (auto one = variables.by_sensor.begin(); one != variables.by_sensor.end(); ++one) {
        for (auto other = one; other != variables.by_sensor.end(); ++other)
            basis.add_term({{(*one)[0], (*other)[0]}, {(*one)[1], (*other)[1]}, {(*one)[2], (*other)[2]}});
    }
}

/// For wide classes, large errors, and rotors that turn too little.
void add_rich_terms(const Variables& variables, Basis& basis) {
    add_in_halves(flow_products(variables, 6, 3), basis);
    add_each_times(variables.gains, flow_products(variables, 3, 2), basis);
    add_in_halves(products_of(variables.gains, 2), basis);
    Factors singles;
    for (const Factors& sensors : variables.by_sensor) {
        singles.insert(singles.end(), sensors.begin(), sensors.end());
        for (const VariableIndex error : sensors) {
            basis.add_product({error}, {error, error});
            basis.add_product({error, error}, {error, error});
        }
    }
    add_each_times(singles, flow_products(variables, 1, 1), basis);
    add_in_halves(products_of(singles, 2), basis);
}

}  // namespace

Basis trial_basis(const Scenario& scenario, const MonteCarlo& settings, bool is_rich) {
    const auto inputs = drawn_inputs(scenario);
    std::vector<SurfaceInputs> groups;
    groups.push_back({{1, {Shape::rectangular}, 0, settings.across_class ? 3U : 1U}, 0});
    for (const BudgetInput* input : inputs) groups.push_back({input->drawn_group(), input->kind.stream});
    Basis basis(std::move(groups));

    Variables variables;
    if (settings.across_class) variables.conditions = basis.members(0);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        const TermKind& kind = inputs[i]->kind;
        if (!kind.is_simulated()) continue;
        const Factors members = basis.members(1 + i);
        (kind.of_instrument == &InstrumentErrors::k_alpha ? variables.k_alpha : variables.gains)
            .push_back(basis.sum(members));
        if (members.size() > 1) variables.by_sensor.push_back(members);
    }
    is_rich ? add_rich_terms(variables, basis) : add_usual_terms(variables, basis);
    return basis;
}

void add_exact_terms(const Scenario& scenario, const MonteCarlo& settings, double wind_speed,
                     const LateTerms& late, Surface& surface) {
    const auto add = [&surface](std::size_t group, double u) {
        surface.additions.push_back({surface.basis.members(group).front(), u});
    };
    if (!settings.across_class) add(0, late.class_index * unit_envelope(wind_speed) / std::numbers::sqrt3);
    const auto inputs = drawn_inputs(scenario);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        if (!inputs[i]->kind.is_simulated()) add(1 + i, std::abs(inputs[i]->added_term(wind_speed, late)));
    }
}

}  // namespace spinwind
