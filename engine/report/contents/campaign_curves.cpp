#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/energy.hpp"

namespace spinwind::report {
namespace {

const Axis mean_wind_axis{"Annual mean wind speed, m/s"};

/// Eq. 13 sums each bin's category B as a whole, which gives more than the root of its terms' squared sums.
TermsBySpeed energy_terms(const Dataset& results, std::size_t curve) {
    auto budget = campaign_terms(results, "aep", "MWh", results.numbers("mean_wind"),
                                 results.slice("aep_u", curve), curve);
    auto rest = gather(budget.combined, square);
    for (std::size_t i = 0; i < rest.size(); ++i) {
        for (const auto& term : budget.terms) rest[i] -= square(term.contributions.at(i));
        rest[i] = std::sqrt(std::max(rest[i], 0.0));
    }
    budget.terms.push_back({"correlation between different terms in different bins", "",
                            "Shin and Ko 2019, Eq. 13", "normal", rest});
    return budget;
}

constexpr const char* incomplete_words =
    " This measured AEP is incomplete: too much of the year's energy lies at wind speeds above the last bin.";

std::string energy_uncertainty_words(double u) {
    return fmt::format(
        "Its standard uncertainty is {} MWh, and its expanded uncertainty is {} MWh (k = {:g}).",
        uncertainty(u).text, uncertainty(coverage_factor * u).text, coverage_factor);
}

void add_energy(const Dataset& results, std::size_t curve, const std::string& name, Document& document) {
    const auto winds = results.numbers("mean_wind");
    const auto u = results.slice("aep_u", curve);
    const auto measured = results.slice("aep_measured", curve);
    const auto incomplete =
        gather(results.slice("aep_complete", curve), [](double complete) { return 1 - complete; });
    const std::size_t usual = usual_index(winds);
    document.answer.paragraphs.push_back(
        fmt::format("The {} curve gives a measured annual energy production (AEP) of {} MWh at a mean wind "
                    "speed of {:g} m/s. {}{}",
                    name, matched(measured.at(usual), u.at(usual)).text, winds.at(usual),
                    energy_uncertainty_words(u[usual]), incomplete.at(usual) != 0 ? incomplete_words : ""));
    const bool compares = curve == 1 && name == "spinner";
    document.answer.add(table_of(
        fmt::format("Annual energy production of the {} curve", name),
        {{"Mean wind, m/s", plain(winds)},
         {"Measured, MWh", matched(measured, u)},
         {"u, MWh", uncertainty(u)},
         {"u, %", uncertainty(percent_of(u, measured))},
         expanded_column("", "MWh", u),
         {"Extrapolated, MWh", matched(results.slice("aep_extrapolated", curve), u)},
         {"Measured: difference from the reference, %",
          compares ? fixed(results.numbers("aep_difference_measured"), 2) : Cells{}},
         {"Extrapolated: difference from the reference, %",
          compares ? fixed(results.numbers("aep_difference_extrapolated"), 2) : Cells{}},
         {"Lost to the mean yaw, %",
          curve == 0 ? fixed(results.optional_numbers("yaw_annual_loss"), 2) : Cells{}},
         {"Remark", flagged(incomplete, "incomplete")}},
        "The AEP is for a Rayleigh distribution of the wind speed, and for 8760 hours. The measured AEP "
        "counts no power above the last bin. The extrapolated AEP assumes that the power of the last bin "
        "continues up to the cut-out wind speed. The uncertainties are those of the measured AEP. " +
            uncertainty_note() + " " + normalisation_words(results, name)));
    if (!results.has("site_mean_wind")) return;
    const auto of_site = [&](const char* variable) {
        return results.numbers(std::string("site_aep_") + variable).at(curve);
    };
    document.answer.paragraphs.push_back(fmt::format(
        "The {} curve gives a measured AEP of {} MWh {}. {} The extrapolated AEP is {} MWh.{}", name,
        matched(of_site("measured"), of_site("u")).text, AnswerWind(results).words(),
        energy_uncertainty_words(of_site("u")), matched(of_site("extrapolated"), of_site("u")).text,
        of_site("complete") != 0 ? "" : incomplete_words));
}

Table other_energy_uncertainties(const Dataset& results, std::size_t curve, const std::string& name) {
    if (!results.has("aep_block_u_a")) return {};
    const auto of_curve = [&](const char* variable) {
        return uncertainty(results.slice(std::string("aep_") + variable, curve));
    };
    return table_of(
        fmt::format("Uncertainty of the {} curve's AEP by two methods", name),
        {{"Mean wind, m/s", plain(results.numbers("mean_wind"))},
         {"Category A by bins, MWh", of_curve("u_a")},
         {"Category B by bins, MWh", of_curve("u_b")},
         {"u by bins, MWh", of_curve("u")},
         {"Category A from blocks, MWh", of_curve("block_u_a")},
         {"Category B by terms, MWh", of_curve("termwise_u_b")},
         {"u from blocks and terms, MWh", of_curve("termwise_u")}},
        fmt::format("The columns \"by bins\" follow Shin and Ko (2019), Eq. 13, which assumes that all "
                    "records are independent. The other method finds category A from blocks of {:.3g} days, "
                    "because the same weather acts on many records. If the blocks are shorter than 3 days, "
                    "category A may still be too small. For category B, that method sums each term over the "
                    "bins before it combines the terms.",
                    results.numbers("block_days").at(curve)));
}

Table expanded_curve(const Dataset& results, std::size_t curve, const std::string& name) {
    const auto speeds = results.slice("curve_wind_speed", curve);
    const auto u_speeds = results.slice("curve_u_wind_speed", curve);
    const auto powers = results.slice("curve_power", curve);
    const auto u = results.slice("curve_u", curve);
    const auto of_power = gather(indices(u.size()), [&](std::size_t bin) {
        return powers.at(bin) > u[bin] ? 100 * u[bin] / powers[bin] : no_value;
    });
    return table_of(
        fmt::format("Expanded uncertainty of the {} curve at every wind speed", name),
        {{"Bin, m/s", plain(results.numbers("curve_bin"))},
         {"Wind speed, m/s", matched(speeds, scaled(u_speeds, coverage_factor))},
         expanded_column(" of the wind speed", "m/s", u_speeds),
         {"Power, kW", matched(powers, scaled(u, coverage_factor))},
         expanded_column(" of the power", "kW", u),
         expanded_column(" of the power", "%", of_power)},
        fmt::format(
            "The expanded uncertainty is the standard uncertainty times the coverage factor k = {:g}. "
            "For a normal distribution, it covers about 95 %. The uncertainty of the power includes that of "
            "the wind speed. "
            "No percentage is given where the power is less than its standard uncertainty.",
            coverage_factor));
}

void add_curve_tables(const Dataset& results, std::size_t curve, const std::string& name,
                      Document& document) {
    const auto of_curve = [&](const char* variable) {
        return results.slice(std::string("curve_") + variable, curve);
    };
    const auto u = of_curve("u");
    Section& tables = document.tables;
    tables.add(table_of(fmt::format("The {} power curve", name),
                        {{"Bin, m/s", plain(results.numbers("curve_bin"))},
                         {"Records", plain(of_curve("records"))},
                         {"Wind speed, m/s", matched(of_curve("wind_speed"), of_curve("u_wind_speed"))},
                         {"u, m/s", uncertainty(of_curve("u_wind_speed"))},
                         {"Power, kW", matched(of_curve("power"), u)},
                         {"Cp", fixed(of_curve("cp"), 3)},
                         {"u of category A, kW", uncertainty(of_curve("u_a"))},
                         {"u of category B, kW", uncertainty(of_curve("u_b"))},
                         {"u, kW", uncertainty(u)},
                         {"Power at the bin's centre, kW", matched(of_curve("centre_power"), u)},
                         {"Power without turbulence, kW", results.has("curve_zero_turbulence_power")
                                                              ? matched(of_curve("zero_turbulence_power"), u)
                                                              : Cells{}}},
                        normalisation_words(results, name) +
                            " u is a standard uncertainty. Category A comes from the scatter of the records, "
                            "and category B from the instruments and the method."));
    tables.add(expanded_curve(results, curve, name));
    const auto wind = campaign_terms(results, "wind_speed", "m/s", results.numbers("curve_bin"),
                                     of_curve("u_wind_speed"), curve);
    const auto power = campaign_terms(results, "power", "kW", results.numbers("curve_bin"), u, curve);
    tables.add(wind.usual_budget("Budget of the " + name + " curve's wind speed at {} m/s"));
    tables.add(power.usual_budget("Budget of the " + name + " curve's power at {} m/s"));
    tables.add(energy_terms(results, curve)
                   .usual_budget("Budget of the " + name + " curve's AEP at a mean wind of {} m/s"));
    tables.add(other_energy_uncertainties(results, curve, name));
    if (wind.terms.size() > 1)
        tables.add(wind.contributions("Uncertainty of the " + name + " curve's wind speed", "Bin, m/s"));
    tables.add(power.contributions("Uncertainty of the " + name + " curve's power", "Bin, m/s"));
    document.plots.add(
        power.sizes("Uncertainty of the " + name + " curve's power", curve_speed_axis(results)));
}

void add_curve_plots(const Dataset& results, const RecordClouds& clouds, Section& plots) {
    const auto names = results.texts("curve");
    const auto by_curve = [&](Plot plot, const char* x, const char* y, const char* u) {
        for (std::size_t curve = 0; curve < std::min<std::size_t>(names.size(), 3); ++curve) {
            const bool shares_x = results.at(x).dimensions.size() == 1;
            const Trace trace{names[curve], Mark::linked_points, static_cast<Colour>(curve),
                              shares_x ? results.numbers(x) : results.slice(x, curve),
                              results.slice(y, curve)};
            plot.traces.push_back(u != nullptr ? with_errors(trace, results.slice(u, curve)) : trace);
        }
        plots.add(std::move(plot));
    };
    const Axis power_axis{"Power, kW", Scale::from_zero};
    by_curve({"Power curves",
              "Each point is the mean of a bin. The bars show one standard uncertainty. " +
                  normalisation_words(results, names.front()),
              curve_speed_axis(results), power_axis},
             "curve_wind_speed", "curve_power", "curve_u");
    by_curve({"Power coefficients",
              "Each point is the power coefficient Cp of a bin of the power curve.",
              curve_speed_axis(results),
              {"Cp", Scale::from_zero}},
             "curve_wind_speed", "curve_cp", nullptr);
    plots.add(
        Plot{"Power, record by record",
             "Each dot is a record that is used. The values are not normalised.",
             {"Wind speed, m/s", Scale::from_zero},
             power_axis,
             {clouds("reference_speed", "power", "by the reference wind speed", Colour::sky),
              clouds("free_speed", "power", "by the spinner's free wind speed", Colour::vermilion),
              clouds("nacelle_free_speed", "power", "by the nacelle's free wind speed", Colour::green)}});
    by_curve({"Measured annual energy production",
              "The bars show one standard uncertainty.",
              mean_wind_axis,
              {"AEP, MWh", Scale::from_zero}},
             "mean_wind", "aep_measured", "aep_u");
    if (!results.has("comparison_bin")) return;
    const auto bins = results.numbers("comparison_bin");
    const auto limits = results.numbers("comparison_limit");
    plots.add(Plot{
        "The two curves compared",
        fmt::format(
            "The powers are compared at the centres of the bins. A straight line through the spinner curve's "
            "power against the reference curve's power has the slope {}, the offset {} kW and R² = {}.",
            fixed(results.number("curve_slope"), 4).text, fixed(results.number("curve_offset"), 1).text,
            fixed(results.number("curve_r_squared"), 5).text),
        curve_speed_axis(results),
        {"Spinner minus reference curve, kW"},
        {{"limit of self-consistency", Mark::band, Colour::sky, bins, limits, scaled(limits, -1), limits},
         {"difference", Mark::linked_points, Colour::vermilion, bins,
          results.numbers("comparison_difference")}}});
}

}  // namespace

void add_power_curves(const Dataset& results, const RecordClouds& clouds, Document& document) {
    const auto names = results.optional_texts("curve");
    if (names.empty()) return;
    add_curve_plots(results, clouds, document.plots);
    for (std::size_t curve = 0; curve < names.size(); ++curve) {
        const std::string name = names[curve] == "spinner" || names[curve] == "nacelle"
                                     ? names[curve]
                                     : "reference";  // it becomes part of a format
        add_energy(results, curve, name, document);
        add_curve_tables(results, curve, name, document);
    }
}

}  // namespace spinwind::report
