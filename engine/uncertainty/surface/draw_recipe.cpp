#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/polynomial.hpp"
#include "engine/uncertainty/surface/draw_kernel.hpp"

namespace spinwind::draws {
namespace {

std::vector<float> in_single_precision(const std::vector<double>& numbers) {
    return gather(numbers, [](double number) { return static_cast<float>(number); });
}

Approximation approximate(const std::function<double(double)>& function, double low, double high,
                          std::size_t degree) {
    const double centre = (low + high) / 2;
    const double half = (high - low) / 2;
    return {static_cast<float>(centre), static_cast<float>(1 / half),
            in_single_precision(
                interpolating_polynomial([&](double x) { return function(centre + half * x); }, degree))};
}

/// `group` has the copula's parameter as its correlation. The weights are those of `JointInputs::draw`.
Recipe::Group prepare(const InputGroup& group, std::size_t coordinate) {
    const Distribution& distribution = group.distribution;
    Recipe::Group prepared;
    prepared.coordinate = coordinate;
    prepared.size = group.size;
    prepared.is_correlated = group.size > 1 && group.correlation != 0;
    prepared.is_uniform = distribution.shape == Shape::rectangular && !prepared.is_correlated;
    const auto [own, mean] = copula_weights(group);
    prepared.own = static_cast<float>(own);
    prepared.shared = static_cast<float>((mean - own) / static_cast<double>(group.size));
    if (distribution.shape == Shape::normal || prepared.is_uniform) return prepared;
    prepared.log_ratio = approximate([&](double z) { return std::log(distribution.from_normal(z) / z); }, 0,
                                     Recipe::largest_z, 13);
    return prepared;
}

}  // namespace

Recipe::Recipe(const Surface& surface)
    : log2_mantissa(approximate([](double x) { return std::log2(x); }, 1, 2, 6)),
      normal_tail(approximate([](double root) { return -Distribution{}.quantile(std::exp2(-root * root)); },
                              1, std::sqrt(33.0), 11)),
      derived(surface.basis.derived()),
      residuals(in_single_precision(surface.residuals)),
      residual_coordinate(surface.residual_coordinate),
      variables(surface.basis.variables()) {
    const Basis& basis = surface.basis;
    for (std::size_t group = 0; group < basis.inputs().size(); ++group)
        groups.push_back(prepare(basis.joint().groups()[group], basis.inputs()[group].coordinate));
    std::map<VariableIndex, std::vector<Summand>> by_outer;
    for (std::size_t term = 0; term < basis.terms().size(); ++term) {
        for (const auto [outer, inner] : basis.terms()[term])
            by_outer[outer].push_back({inner, static_cast<float>(surface.coefficients[term])});
    }
    for (auto& [outer, summands] : by_outer) brackets.push_back({outer, std::move(summands)});
    link.coefficients = in_single_precision({surface.link.begin(), surface.link.end()});
    for (const auto [variable, coefficient] : surface.additions)
        additions.summands.push_back({variable, static_cast<float>(coefficient)});
    if (residuals.empty()) residuals.push_back(0);
}

std::vector<std::size_t> Recipe::coordinates() const {
    std::set<std::size_t> all{residual_coordinate};
    for (const Group& group : groups) {
        for (std::size_t member = 0; member < group.size; ++member) all.insert(group.coordinate + member);
    }
    return {all.begin(), all.end()};
}

}  // namespace spinwind::draws
