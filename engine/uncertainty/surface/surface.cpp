#include "engine/uncertainty/surface/surface.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/core/gather.hpp"
#include "mann/simd/threads.hpp"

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

double Surface::polynomial_at(std::span<const double> point) const {
    std::vector<double> terms(coefficients.size());
    basis.evaluate(point, terms);
    return std::inner_product(terms.begin(), terms.end(), coefficients.begin(), 0.0);
}

std::vector<double> fit_coefficients(const Basis& basis, std::span<const double> points,
                                     std::span<const double> values) {
    const std::size_t dimensions = points.size() / values.size();
    const auto size = static_cast<Eigen::Index>(basis.terms().size());
    // The normal equations, with the values as one more term. Eigen's own cuts of a long product depend on
    // the CPU's caches, and would change the bits. It leaves these short ones whole.
    constexpr Eigen::Index at_once = 128;
    const auto sums_over = [&](std::size_t first, std::size_t end) {
        Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(size + 1, size + 1);
        Eigen::MatrixXd terms(size + 1, at_once);
        while (first < end) {
            mann::check_stop();
            terms.setZero();
            for (Eigen::Index column = 0; column < at_once && first < end; ++column, ++first) {
                basis.evaluate(points.subspan(first * dimensions, dimensions),
                               {&terms(0, column), basis.terms().size()});
                terms(size, column) = values[first];
            }
            sums.selfadjointView<Eigen::Lower>().rankUpdate(terms);
        }
        return sums;
    };
    constexpr std::size_t in_one_task = 1024;
    Eigen::MatrixXd sums =
        mann::parallel_reduce(0, values.size(), in_one_task, sums_over,
                              [](const Eigen::MatrixXd& some,
                                 const Eigen::MatrixXd& more) -> Eigen::MatrixXd { return some + more; });
    constexpr double ridge = 1e-8;  // of a term with unit variance
    sums.diagonal().array() += ridge * static_cast<double>(values.size());
    // LDLT has no cuts at all.
    const Eigen::VectorXd solution =
        sums.topLeftCorner(size, size).ldlt().solve(sums.row(size).head(size).transpose());
    return {solution.begin(), solution.end()};
}

}  // namespace spinwind
