#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/energy.hpp"

namespace spinwind::report {
namespace {

void add_nacelle_function(const Dataset& results, const RecordClouds& clouds, Document& document) {
    const auto bins = results.numbers("nacelle_transfer_bin");
    const auto nacelle = results.numbers("nacelle_transfer_nacelle");
    const auto free = results.numbers("nacelle_transfer_reference");
    const auto u = results.numbers("nacelle_transfer_u");
    document.plots.add(
        Plot{"The nacelle anemometer's transfer function",
             "The function gives the free wind speed for each wind speed of the nacelle anemometer.",
             {"Nacelle anemometer's wind speed, m/s", Scale::from_zero},
             {"Free wind speed, m/s", Scale::from_zero},
             {clouds("nacelle_speed", "reference_speed"),
              {"transfer function", Mark::linked_points, Colour::green, nacelle, free}}});
    document.tables.add(table_of(
        "The nacelle anemometer's transfer function",
        {{"Bin, m/s", plain(bins)},
         {"Records", plain(results.numbers("nacelle_transfer_records"))},
         {"Nacelle, m/s", matched(nacelle, u)},
         {"Free wind, m/s", matched(free, u)},
         {"u, m/s", uncertainty(u)},
         expanded_column("", "m/s", u)},
        "The function is a table of bin means, and is interpolated linearly. " + uncertainty_note()));
    document.tables.add(campaign_terms(results, "nacelle_function", "m/s", bins, u)
                            .usual_budget("Budget of the nacelle's transfer function at {} m/s"));
}

void add_gain_over_nacelle(const Dataset& results, Section& answer) {
    const auto& names = results.texts("curve");
    const auto speeds = results.numbers("scatter_wind_speed");
    const auto powers = results.numbers("scatter_power");
    const AnswerWind wind(results);
    const auto measured = wind.values("aep_measured");
    const auto u = wind.values("aep_u");
    auto u_shares = percent_of(u, measured);
    if (!results.has("nacelle_transfer_bin")) {
        u_shares.back() = no_value;
        answer.paragraphs.emplace_back(
            "The nacelle anemometer has NO transfer function, because the campaign has no reference wind "
            "speed. Its reading is therefore used as the free wind speed. Its AEP may be wrong by far more "
            "than its uncertainty, so compare only its scatter.");
    }
    answer.add(table_of(
        "The anemometers compared",
        {{"Curve", words(names)},
         {"Scatter of the free wind speed, m/s", fixed(speeds, 3)},
         {"Scatter of the power, kW", fixed(powers, 1)},
         {"Extrapolated AEP, MWh", matched(wind.values("aep_extrapolated"), u)},
         {"Category A from blocks, %", uncertainty(percent_of(wind.values("aep_block_u_a"), measured))},
         {"u of the AEP, %", uncertainty(u_shares)}},
        fmt::format("The scatter of the wind speed is the standard deviation of its difference from the "
                    "reference. The scatter of the power is the standard deviation around the power curve. "
                    "Both are measured in the {:.0f} records that all curves have. The AEP is given {}. Its "
                    "standard uncertainty u also depends on the inputs in the section Assumptions.",
                    results.numbers("scatter_records").at(0), wind.words())));
    const std::size_t spinner = std::ranges::find(names, "spinner") - names.begin();
    if (spinner == names.size() || std::isnan(powers.back())) return;
    std::string text = fmt::format(
        "The power scatters by {:.1f} kW around the spinner's curve, and by {:.1f} kW around the nacelle "
        "anemometer's curve.",
        powers.at(spinner), powers.back());
    if (!std::isnan(speeds.back()))
        text += fmt::format(
            " The free wind speed scatters around the reference by {:.3f} m/s with the spinner, and by "
            "{:.3f} m/s with the nacelle anemometer.",
            speeds.at(spinner), speeds.back());
    answer.paragraphs.push_back(text);
}

}  // namespace

void add_nacelle_anemometer(const Dataset& results, const RecordClouds& clouds, Document& document) {
    if (results.has("nacelle_transfer_bin")) add_nacelle_function(results, clouds, document);
    if (results.has("scatter_power")) add_gain_over_nacelle(results, document.answer);
}

}  // namespace spinwind::report
