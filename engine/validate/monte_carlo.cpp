#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "engine/core/statistics.hpp"
#include "engine/validate/reference_tables.hpp"
#include "engine/validate/scenarios.hpp"

namespace spinwind::validate {
namespace {

/// Where no surface fits, a run simulates whole periods. A check of the surface must not pass in that way.
Dataset simulate_on_surface(Settings scenario, Context& context) {
    Dataset results = simulate_on_target(scenario.set("monte_carlo.method", "surface"), context);
    if (results.texts("monte_carlo_method").at(0) != "surface")
        throw std::runtime_error("the usual response surface did not fit the trials.");
    return results;
}

/// Each of the four inputs gives 0.1 m/s. Only k1 goes through the model of the instrument.
Settings four_rectangular_inputs(double trials) {
    Settings scenario = steady_wind_scenario({"monte_carlo={points: sobol}"});
    for (const std::string input : {"k1", "geometry", "induction", "algorithm"}) {
        scenario.assign("budget.inputs." + input + "_percent",
                        yaml_settings("{u: 1, distribution: rectangular}").tree);
    }
    return scenario.set("monte_carlo.trials", trials);
}

/// The sum of four variables that are uniform from 0 to 1 is below x ≤ 1 with the probability x⁴/24. That is
/// 2.5 % at x = 0.6^(1/4).
ComparedValues sum_of_four_rectangles(const Dataset& results, double tolerance_of_ends) {
    constexpr double each = 0.1;
    const double end = each * std::sqrt(12.0) * (2 - std::pow(0.6, 0.25));
    ComparedValues compared;
    compared.add("mean", results.number("monte_carlo_mean"), 0, {2e-4, "m/s"});
    compared.add("u_uhor", results.number("monte_carlo_u_uhor"), 2 * each, {2e-4, "m/s"});
    compared.add("low end", results.number("monte_carlo_low"), -end, {tolerance_of_ends, "m/s"});
    compared.add("high end", results.number("monte_carlo_high"), end, {tolerance_of_ends, "m/s"});
    return compared;
}

ComparedValues trials_of_whole_periods(Context& context) {
    return sum_of_four_rectangles(simulate_on_target(four_rectangular_inputs(1 << 16), context), 3e-3);
}

ComparedValues trials_on_a_surface(Context& context) {
    return sum_of_four_rectangles(simulate_on_surface(four_rectangular_inputs(1 << 20), context), 1e-3);
}

ComparedValues sobol_indices_of_a_sum(Context& context) {
    const Dataset results = simulate_on_surface(
        steady_wind_scenario({"monte_carlo={trials: 65536, points: sobol, sensitivity: true}",
                              "budget.inputs.k1_percent=0.3",
                              "budget.inputs.geometry_percent={u: 0.2, distribution: triangular}",
                              "budget.inputs.induction_percent={u: 0.1, distribution: rectangular}"}),
        context);
    const std::map<std::string, double> variances{{"k1", 9}, {"geometry", 4}, {"induction", 1}};
    const auto& inputs = results.texts("input");
    ComparedValues compared;
    for (const auto& [input, variance] : variances) {
        const auto index = static_cast<std::size_t>(std::ranges::find(inputs, input) - inputs.begin());
        compared.add("first-order index of " + input, results.numbers("sobol_first_order").at(index),
                     variance / 14, {0.005, ""});
        compared.add("total index of " + input, results.numbers("sobol_total").at(index), variance / 14,
                     {0.005, ""});
    }
    return compared;
}

ComparedValues trials_of_the_reference_turbine(Context& context) {
    // The operational term needs the class index, and that is decided at 4 m/s.
    const Dataset results =
        simulate_on_surface(fixed_series_scenario({"wind_speeds_m_s=4", "classification.classes=[A]",
                                                   "monte_carlo={trials: 262144, conditions: reference}"}),
                            context);
    const auto stored = [](const char* column) {
        return reference_column("check-monte-carlo.csv", column).at(0);
    };
    ComparedValues compared;
    compared.add("u_uhor", results.number("monte_carlo_u_uhor"), stored("u_uhor_m_s"), relative(0.02, "m/s"));
    compared.add("low end", results.number("monte_carlo_low"), stored("low_m_s"), relative(0.04, "m/s"));
    compared.add("high end", results.number("monte_carlo_high"), stored("high_m_s"), relative(0.04, "m/s"));
    return compared;
}

}  // namespace

std::vector<Check> monte_carlo_checks() {
    constexpr const char* of_four_rectangles =
        "Closed form for the sum of four rectangular inputs of 0.1 m/s each: u = 0.2 m/s, and the interval "
        "is ±0.1·√12·(2 − 0.6^(1/4)) m/s";
    constexpr const char* sampling_error =
        "It allows for the numerical error of the trials. A normal distribution would give ends that are "
        "0.004 m/s further out.";
    return {
        {"Monte Carlo", "Trials of whole periods",
         "65,536 trials in steady wind give the mean, the standard deviation and the 95 % interval of the "
         "error.",
         of_four_rectangles, sampling_error, trials_of_whole_periods, true},
        {"Monte Carlo", "Trials on a response surface",
         "1,048,576 trials on a response surface give the same four results.", of_four_rectangles,
         sampling_error, trials_on_a_surface, true},
        {"Monte Carlo", "Sobol indices",
         "The first-order and total indices are compared for a normal, a triangular and a rectangular input "
         "whose uncertainties are as 3 : 2 : 1.",
         "Closed form: the indices of a sum are the shares of its variance, here 9/14, 4/14 and 1/14",
         "It allows for the numerical error of 8,192 Sobol points.", sobol_indices_of_a_sum, true},
        {"Monte Carlo", "Trials of the reference turbine",
         "All inputs of the reference turbine are drawn together in the fixed wind series, on a response "
         "surface. The standard deviation and the 95 % interval are compared at 4 m/s.",
         "Separate NumPy implementation (check-monte-carlo.csv)",
         "It is four standard errors of the 20,000 trials behind the stored values.",
         trials_of_the_reference_turbine}};
}

}  // namespace spinwind::validate
