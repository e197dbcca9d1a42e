#include "engine/uncertainty/surface/surface.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

InputGroup in_standard_units(const SurfaceInputs& inputs) {
    InputGroup group = inputs.group;
    group.u = 1;
    return group;
}

}  // namespace

Basis::Basis(std::vector<SurfaceInputs> inputs)
    : inputs_(std::move(inputs)), joint_(gather(inputs_, in_standard_units)), first_members_{1} {
    for (const SurfaceInputs& one : inputs_) first_members_.push_back(first_members_.back() + one.group.size);
}

std::vector<VariableIndex> Basis::members(std::size_t group) const {
    std::vector<VariableIndex> variables(inputs_[group].group.size);
    std::iota(variables.begin(), variables.end(), first_members_[group]);
    return variables;
}

VariableIndex Basis::derive(Derived variable) {
    derived_.push_back(variable);
    return variables() - 1;
}

VariableIndex Basis::sum(const std::vector<VariableIndex>& variables) {
    VariableIndex total = variables.front();
    for (std::size_t i = 1; i < variables.size(); ++i) total = derive({{total, variables[i]}, true});
    return total;
}

VariableIndex Basis::product(Factors factors) {
    if (factors.size() < 2) return factors.empty() ? 0 : factors.front();
    std::ranges::sort(factors);
    if (const auto known = products_.find(factors); known != products_.end()) return known->second;
    const VariableIndex rest = product({factors.begin(), factors.end() - 1});
    return products_[factors] = derive({{rest, factors.back()}, false});
}

void Basis::add_product(const Factors& outer, const Factors& inner) {
    Factors all = outer;
    all.insert(all.end(), inner.begin(), inner.end());
    std::ranges::sort(all);
    if (product_terms_.insert(all).second) add_term({{product(outer), product(inner)}});
}

void Basis::evaluate(std::span<const double> point, std::span<double> terms) const {
    std::vector<double> coordinates;
    coordinates.reserve(first_members_.back());
    for (const auto& [group, coordinate] : inputs_)
        std::copy_n(&point[coordinate], group.size, std::back_inserter(coordinates));
    std::vector<double> values(variables(), 1);
    joint_.draw(coordinates, std::span(values).subspan(1));
    VariableIndex next = first_members_.back();
    for (const auto& [operands, is_sum] : derived_) {
        const auto [first, second] = operands;
        values[next++] = is_sum ? values[first] + values[second] : values[first] * values[second];
    }
    for (std::size_t i = 0; i < terms_.size(); ++i) {
        terms[i] = 0;
        for (const auto [first, second] : terms_[i]) terms[i] += values[first] * values[second];
    }
}

}  // namespace spinwind
