#pragma once

#include <functional>
#include <map>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"

/// A check runs the product as a user does. Its expected values must never come from the code under test.
namespace spinwind::validate {

using Numbers = std::vector<double>;

struct Tolerance {
    double limit;
    const char* unit;          ///< Of the compared values. It is empty for a pure number.
    bool is_relative = false;  ///< The limit is then a fraction of the expected value.
};

[[nodiscard]] constexpr Tolerance relative(double limit, const char* unit = "") {
    return {limit, unit, true};
}

struct ComparedValue {
    std::string quantity;
    double result, expected;
    Tolerance tolerance;

    /// In the terms of the tolerance.
    [[nodiscard]] double deviation() const;
    /// The deviation over its limit, without the sign. It is infinite if a number is missing.
    [[nodiscard]] double share_of_tolerance() const;
};

struct ComparedValues {
    std::vector<ComparedValue> values;

    void add(const std::string& quantity, double result, double expected, Tolerance tolerance);
    /// Throws std::length_error if there are not as many results as expected values, or none.
    void add(const std::string& quantity, const Numbers& results, const Numbers& expected,
             Tolerance tolerance);
};

/// What the checks on one kernel target share.
class Context {
public:
    using Work = Dataset (*)(Context&);

    Context(std::string kernel_target, Monitor& silent) : target(std::move(kernel_target)), monitor(silent) {}

    /// Runs `work` only for the first check that asks for its results.
    const Dataset& results_of(Work work);

    const std::string target;
    Monitor& monitor;

private:
    std::map<Work, Dataset> results_;
};

struct Check {
    const char* area;
    const char* name;
    const char* method;           ///< What is compared, in whole sentences.
    const char* source;           ///< Of the expected values.
    const char* tolerance_basis;  ///< Why the tolerance is as large as it is.
    std::function<ComparedValues(Context&)> compare;
    bool with_scalar_model = false;  ///< It runs on the scalar model as well as on the vector targets.
};

/// The reason for most of the smallest tolerances.
inline constexpr const char* only_rounding = "Only rounding in double precision is allowed for.";

[[nodiscard]] Settings yaml_settings(const std::string& yaml);

/// `first`, `first + step`, and so on.
[[nodiscard]] Numbers even_steps(double first, double step, std::size_t count);

[[nodiscard]] std::vector<Check> conversion_checks();
[[nodiscard]] std::vector<Check> class_checks();
[[nodiscard]] std::vector<Check> budget_checks();
[[nodiscard]] std::vector<Check> monte_carlo_checks();
[[nodiscard]] std::vector<Check> mann_checks();
[[nodiscard]] std::vector<Check> calibration_checks();
[[nodiscard]] std::vector<Check> power_curve_checks();
[[nodiscard]] std::vector<Check> aep_checks();

}  // namespace spinwind::validate
