#include "engine/validate/check.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <stdexcept>

#include "engine/core/gather.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind::validate {

double ComparedValue::deviation() const {
    return (result - expected) / (tolerance.is_relative ? std::abs(expected) : 1);
}

double ComparedValue::share_of_tolerance() const {
    const double share = std::abs(deviation()) / tolerance.limit;
    return std::isnan(share) ? std::numeric_limits<double>::infinity() : share;
}

void ComparedValues::add(const std::string& quantity, double result, double expected, Tolerance tolerance) {
    values.push_back({quantity, result, expected, tolerance});
}

void ComparedValues::add(const std::string& quantity, const Numbers& results, const Numbers& expected,
                         Tolerance tolerance) {
    if (results.size() != expected.size() || results.empty())
        throw std::length_error(fmt::format("the results have {} values of {}, but {} are expected.",
                                            results.size(), quantity, expected.size()));
    for (std::size_t i = 0; i < results.size(); ++i) {
        add(results.size() == 1 ? quantity : fmt::format("{}, value {}", quantity, i + 1), results[i],
            expected[i], tolerance);
    }
}

const Dataset& Context::results_of(Work work) {
    if (!results_.contains(work)) results_.emplace(work, work(*this));
    return results_.at(work);
}

Settings yaml_settings(const std::string& yaml) {
    return {parse_yaml(yaml, "the settings of the check")};
}

Numbers even_steps(double first, double step, std::size_t count) {
    return gather(indices(count), [&](std::size_t i) { return first + step * static_cast<double>(i); });
}

}  // namespace spinwind::validate
