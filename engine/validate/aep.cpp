#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/validate/campaigns.hpp"

namespace spinwind::validate {
namespace {

constexpr Tolerance exact_energy = relative(1e-9, "MWh");
constexpr double megawatt_hours_per_kilowatt = 8.76;  ///< In a year.
constexpr double cut_out_speed = 25;

struct Weibull {
    double scale, shape;

    [[nodiscard]] double share_above(double speed) const { return std::exp(-std::pow(speed / scale, shape)); }
};

/// Those of the campaign, which have the means 4 to 11 m/s.
std::vector<Weibull> rayleigh_winds() {
    return gather(even_steps(4, 1, 8), [](double mean) { return Weibull{2 * mean / std::sqrt(pi), 2}; });
}

struct YearlyEnergy {
    double measured = 0, extrapolated = 0, u = 0;
};

YearlyEnergy sum_over_bins(const Weibull& wind) {
    const Numbers speeds = bin_speeds();
    const Numbers slopes = slopes_below_bins();
    YearlyEnergy energy;
    double variance_a = 0;
    double sum_b = 0;
    for (std::size_t bin = 0; bin < speeds.size(); ++bin) {
        const double speed = speeds[bin];
        const double weight =
            megawatt_hours_per_kilowatt * (wind.share_above(speed - 0.5) - wind.share_above(speed));
        energy.measured += weight * ((bin == 0 ? 0 : cubic_power(speeds[bin - 1])) + cubic_power(speed)) / 2;
        variance_a += square(weight * category_a());
        sum_b += weight * category_b(speed, slopes[bin]);
    }
    const double beyond_last_bin = wind.share_above(speeds.back()) - wind.share_above(cut_out_speed);
    energy.extrapolated =
        energy.measured + megawatt_hours_per_kilowatt * beyond_last_bin * cubic_power(speeds.back());
    energy.u = std::sqrt(variance_a + square(sum_b));
    return energy;
}

ComparedValues energy_sums(Context& context) {
    const Dataset& results = context.results_of(measure_in_changing_air);
    const auto expected = gather(rayleigh_winds(), sum_over_bins);
    const YearlyEnergy of_site = sum_over_bins({8.5, 2.3});
    ComparedValues compared;
    compared.add("measured_mwh", results.numbers("aep_measured"), gather(expected, &YearlyEnergy::measured),
                 exact_energy);
    compared.add("extrapolated_mwh", results.numbers("aep_extrapolated"),
                 gather(expected, &YearlyEnergy::extrapolated), exact_energy);
    compared.add("measured_mwh of the site", results.number("site_aep_measured"), of_site.measured,
                 exact_energy);
    compared.add("extrapolated_mwh of the site", results.number("site_aep_extrapolated"),
                 of_site.extrapolated, exact_energy);
    return compared;
}

constexpr double ramp_start = 3.05;
constexpr double ramp_slope = 150;

double ramp_power(double speed) {
    return ramp_slope * (speed - ramp_start);
}

/// By parts, the integral of the power over the distribution is that of the slope times the share above.
ComparedValues energy_integral(Context& context) {
    const Records records = records_of(ramp_power);
    const Dataset results =
        measure_records({{"reference_speed", records.speeds}, {"power", records.powers}}, "pitch", context);
    const double ramp_end = bin_speeds().back();
    const auto integral = [ramp_end](const Weibull& wind) {
        const double of_share_above = wind.scale * std::sqrt(pi) / 2 *
                                      (std::erf(ramp_end / wind.scale) - std::erf(ramp_start / wind.scale));
        return megawatt_hours_per_kilowatt *
               (ramp_slope * of_share_above - ramp_power(ramp_end) * wind.share_above(cut_out_speed));
    };
    const Numbers energies = results.numbers("aep_extrapolated");
    const auto winds = rayleigh_winds();
    ComparedValues compared;
    for (const std::size_t mean : {7, 8, 9, 10, 11})
        compared.add("extrapolated_mwh at " + std::to_string(mean) + " m/s", energies.at(mean - 4),
                     integral(winds.at(mean - 4)), relative(5e-4, "MWh"));
    return compared;
}

ComparedValues energy_uncertainty(Context& context) {
    ComparedValues compared;
    compared.add("u_mwh", context.results_of(measure_in_changing_air).numbers("aep_u"),
                 gather(gather(rayleigh_winds(), sum_over_bins), &YearlyEnergy::u), exact_energy);
    return compared;
}

}  // namespace

std::vector<Check> aep_checks() {
    return {
        {"AEP", "AEP as a sum over the bins",
         "The measured and the extrapolated AEP are compared for Rayleigh distributions with means of 4 "
         "to 11 m/s, and for one Weibull distribution.",
         "Closed form: Eq. 12 of Shin and Ko (2019), for the known bin means", only_rounding, energy_sums},
        {"AEP", "AEP as an integral",
         "The extrapolated AEP of a power curve that is a straight line is compared for mean wind speeds "
         "of 7 to 11 m/s.",
         "Closed form: the exact integral over the Rayleigh distribution, with the error function",
         "A sum over bins of 0.5 m/s differs from the integral by up to 0.04 %.", energy_integral},
        {"AEP", "Uncertainty of the AEP",
         "The standard uncertainty of the AEP is compared for mean wind speeds of 4 to 11 m/s.",
         "Closed form: Eq. 13 of Shin and Ko (2019), which adds category A in squares and category B "
         "linearly",
         only_rounding, energy_uncertainty}};
}

}  // namespace spinwind::validate
