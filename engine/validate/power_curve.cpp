#include <algorithm>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/validate/campaigns.hpp"

namespace spinwind::validate {
namespace {

constexpr Tolerance exact_speed = relative(1e-9, "m/s");
constexpr Tolerance exact_power = relative(1e-9, "kW");

double spinner_speed_at(double speed) {
    return 0.8 * speed + 0.01 * speed * speed;
}

double mean_spinner_speed(double bin_speed) {
    double sum = 0;
    for (const double offset : speed_offsets) sum += spinner_speed_at(bin_speed + offset);
    return sum / 3;
}

/// Each record is interpolated between the means of its bin and those of the neighbour on its side.
double mean_free_speed(double bin_speed) {
    const double own = mean_spinner_speed(bin_speed);
    double sum = 0;
    for (const double offset : speed_offsets) {
        const double step = offset < 0 ? -0.5 : 0.5;
        sum += step * (spinner_speed_at(bin_speed + offset) - own) /
               (mean_spinner_speed(bin_speed + step) - own);
    }
    return bin_speed + sum / 3;
}

ComparedValues transfer_function_table(Context& context) {
    const Records records = records_of(cubic_power);
    const Dataset results = measure_records({{"reference_speed", records.speeds},
                                             {"spinner_speed", gather(records.speeds, spinner_speed_at)},
                                             {"power", records.powers}},
                                            "pitch", context);
    const Numbers speeds = bin_speeds();
    ComparedValues compared;
    compared.add("reference_m_s", results.numbers("transfer_reference"), speeds, exact_speed);
    compared.add("spinner_m_s", results.numbers("transfer_spinner"), gather(speeds, mean_spinner_speed),
                 exact_speed);
    // The first and the last bin have records outside the table, so the spinner's curve lacks these bins.
    const auto inner = [](const Numbers& values) {
        return values.size() < 2 ? Numbers() : Numbers(values.begin() + 1, values.end() - 1);
    };
    compared.add("wind_speed_m_s of the spinner's curve", inner(results.slice("curve_wind_speed", 1)),
                 gather(inner(speeds), mean_free_speed), exact_speed);
    compared.add("power_kw of the spinner's curve", inner(results.slice("curve_power", 1)),
                 gather(inner(speeds), cubic_power), exact_power);
    return compared;
}

ComparedValues normalised_curves(Context& context) {
    const Numbers speeds = bin_speeds();
    const auto cp = [](double speed) {
        return 1000 * cubic_power(speed) / (0.5 * 1.225 * pi * 45 * 45 * speed * speed * speed);
    };
    ComparedValues compared;
    const auto add_curve = [&](const std::string& control, const Dataset& results) {
        compared.add("wind_speed_m_s" + control, results.numbers("curve_wind_speed"), speeds, exact_speed);
        compared.add("power_kw" + control, results.numbers("curve_power"), gather(speeds, cubic_power),
                     exact_power);
        compared.add("cp" + control, results.numbers("curve_cp"), gather(speeds, cp), relative(1e-9));
    };
    add_curve(" with pitch control", context.results_of(measure_in_changing_air));
    add_curve(" with stall control", context.results_of(measure_stall_turbine));
    return compared;
}

ComparedValues curve_uncertainty(Context& context) {
    const Dataset& results = context.results_of(measure_in_changing_air);
    const Numbers speeds = bin_speeds();
    const Numbers slopes = slopes_below_bins();
    const Numbers of_b = gather(indices(speeds.size()), [&](std::size_t bin) {
        return category_b(speeds[bin], (slopes[bin] + slopes[std::min(bin + 1, speeds.size() - 1)]) / 2);
    });
    ComparedValues compared;
    compared.add("u_a_kw", results.numbers("curve_u_a"), Numbers(speeds.size(), category_a()), exact_power);
    compared.add("u_b_kw", results.numbers("curve_u_b"), of_b, exact_power);
    compared.add("u_kw", results.numbers("curve_u"),
                 gather(of_b, [](double b) { return std::hypot(category_a(), b); }), exact_power);
    return compared;
}

}  // namespace

std::vector<Check> power_curve_checks() {
    return {
        {"power curve", "Transfer function",
         "A transfer function is measured from 78 simulated records in 26 bins. Its table is compared, and "
         "so is the power curve that the spinner anemometer gives through it.",
         "Closed form: the bin means of a spinner speed of 0.8·V + 0.01·V², and linear interpolation between "
         "them",
         only_rounding, transfer_function_table},
        {"power curve", "Air density and bins",
         "78 simulated records in moist air of three densities are normalised and binned, for pitch control "
         "and for stall control. The speed, the power and Cp of each bin are compared.",
         "Closed form: the gas law for moist air, applied to records whose normalised bin means are known",
         only_rounding, normalised_curves},
        {"power curve", "Uncertainty of the power curve",
         "Category A, category B and their combination are compared for each bin of a mast's curve.",
         "Closed form: Eq. 9 and 11 of Shin and Ko (2019), with the mast's terms of Demurtas, Pedersen and "
         "Wagner (2017, Eq. 35)",
         only_rounding, curve_uncertainty}};
}

}  // namespace spinwind::validate
