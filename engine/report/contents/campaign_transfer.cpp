#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

std::string transfer_words(const Dataset& results) {
    const auto speeds = results.numbers("transfer_reference");
    std::string text =
        fmt::format("The transfer function covers free wind speeds from {:.1f} to {:.1f} m/s. It is ",
                    speeds.at(0), speeds.back());
    if (const auto method = results.attribute_text("transfer_method"); method != "induction") {
        text += method == "stored" ? "a table from another campaign, and is interpolated linearly."
                                   : "a table of bin means without weights, and is interpolated linearly.";
    } else {
        text += fmt::format(
            "the induction function of Pedersen and Gómez Arranz (2018), Eq. 21. That function is fitted to "
            "the bin means by least squares, and each bin is weighted by its number of records. The "
            "constants are A = {:.5g} m/s, B = {:.5g}, C = {:.5g} m/s and D = {:.5g}, with F1 = {:.5g}.",
            results.number("induction_a"), results.number("induction_b"), results.number("induction_c"),
            results.number("induction_d"), results.number("induction_f1"));
    }
    if (const double r_squared = results.number("r_squared"); !std::isnan(r_squared))
        text += fmt::format(
            " Between the reference wind speed and the spinner's wind speed, the coefficient of "
            "determination R² is {:.4f}.",
            r_squared);
    if (const double f1 = results.number("f1"); !std::isnan(f1)) {
        const double error = results.number("f1_standard_error");
        text += fmt::format(
            " F1 is the spinner's wind speed divided by the reference wind speed in high wind. It is {}{}.",
            matched(f1, error).text,
            std::isnan(error) ? "" : ", with a standard error of " + uncertainty(error).text);
    }
    return text;
}

Table transfer_table(const Dataset& results) {
    const auto u = results.numbers("transfer_u");
    const auto remarks = gather(indices(u.size()), [&results](std::size_t bin) {
        std::vector<std::string> found;
        for (const auto& [flag, word] : {std::pair("bridged", "interpolated"),
                                         {"pooled", "pooled"},
                                         {"u_uhor_extrapolated", "u_Uhor extrapolated"}}) {
            if (results.numbers(std::string("transfer_") + flag).at(bin) != 0) found.emplace_back(word);
        }
        return Cell{joined(found, ", ")};
    });
    return table_of(
        "The transfer function",
        {{"Bin, m/s", plain(results.numbers("transfer_bin"))},
         {"Records", plain(results.numbers("transfer_records"))},
         {"Spinner, m/s", matched(results.numbers("transfer_spinner"), u)},
         {"Free wind, m/s", matched(results.numbers("transfer_reference"), u)},
         {"u, m/s", uncertainty(u)},
         expanded_column("", "m/s", u),
         {"Remark", remarks}},
        "The uncertainties are those of the free wind speed. " + uncertainty_note() +
            " The values are rounded here. To apply the function, take them from transfer_function.csv.");
}

Table origin_table(const Dataset& results) {
    Table table{"Where the transfer function was measured", {"Item", "Value"}, {}};
    const Cell unknown{"not known"};
    for (const auto& [label, name] : {std::pair("Campaign", "campaign"),
                                      {"Turbine", "turbine"},
                                      {"From", "start"},
                                      {"To", "end"},
                                      {"Source of u_Uhor", "uhor_source"}}) {
        const std::string text = results.texts(std::string("transfer_origin_") + name).at(0);
        table.rows.push_back({{label}, text.empty() ? unknown : Cell{text}});
    }
    for (const auto& [label, name] : {std::pair("Rated power, kW", "rated_power"),
                                      {"Rotor diameter, m", "rotor_diameter"},
                                      {"Hub height, m", "hub_height"},
                                      {"k1", "k1"},
                                      {"k_alpha", "k_alpha"},
                                      {"Shaft tilt, °", "tilt"}}) {
        const double value = results.number(std::string("transfer_origin_") + name);
        table.rows.push_back({{label}, std::isnan(value) ? unknown : plain(value)});
    }
    return table;
}

void add_direction_checks(const Dataset& results, Document& document) {
    const auto directions = results.optional_numbers("direction_bin");
    const Axis direction_axis{"Wind direction, °", Scale::direction};
    const auto means = [&](std::string name, Colour colour, const std::string& variable) {
        return with_errors(
            {std::move(name), Mark::points, colour, directions, results.optional_numbers(variable)},
            results.optional_numbers(variable + "_std"));
    };
    document.plots.add(
        Plot{"Stability of the transfer function with direction",
             "Each point is the mean of a direction bin. The bars show one standard deviation.",
             direction_axis,
             {"Reference speed / spinner speed"},
             {means("", Colour::blue, "stability_ratio")}});
    document.plots.add(Plot{"The reference against the other instruments",
                            "The plot uses all records from 4 to 16 m/s, also those that the filters remove. "
                            "The bars show one standard deviation. Wakes appear as peaks and dips.",
                            direction_axis,
                            {"Ratio of wind speeds"},
                            {means("spinner / reference", Colour::blue, "mast_spinner_ratio"),
                             means("reference / control", Colour::vermilion, "mast_control_ratio")}});
    if (!results.has("stability_ratio")) return;
    document.tables.add(
        table_of("Stability of the transfer function with direction",
                 {{"Bin, °", plain(directions)},
                  {"Records", plain(results.numbers("stability_records"))},
                  {"Reference speed / spinner speed", fixed(results.numbers("stability_ratio"), 4)},
                  {"Standard deviation", fixed(results.numbers("stability_ratio_std"), 4)},
                  {"Free wind minus reference speed, m/s", fixed(results.numbers("stability_residual"), 3)},
                  {"Standard deviation, m/s", fixed(results.numbers("stability_residual_std"), 3)}}));
}

}  // namespace

void add_transfer_function(const Dataset& results, const RecordClouds& clouds, Document& document) {
    if (results.has("transfer_bin")) {
        const auto spinner = results.numbers("transfer_spinner");
        const auto reference = results.numbers("transfer_reference");
        const Axis spinner_axis{"Spinner's wind speed, m/s", Scale::from_zero};
        document.answer.paragraphs.push_back(transfer_words(results));
        document.plots.add(
            Plot{"The transfer function",
                 "The function gives the free wind speed for each wind speed of the spinner anemometer.",
                 spinner_axis,
                 {"Free wind speed, m/s", Scale::from_zero},
                 {clouds("spinner_speed", "reference_speed"),
                  {"transfer function", Mark::linked_points, Colour::vermilion, spinner, reference}}});
        document.plots.add(Plot{
            "The transfer function as a ratio",
            "The rotor slows the wind most when it runs below rated power. The bars show one standard "
            "uncertainty.",
            spinner_axis,
            {"Free wind speed / spinner speed, %"},
            {with_errors({"", Mark::linked_points, Colour::blue, spinner, percent_of(reference, spinner)},
                         percent_of(results.numbers("transfer_u"), spinner))}});
        const auto terms = campaign_terms(results, "transfer_function", "m/s",
                                          results.numbers("transfer_bin"), results.numbers("transfer_u"));
        document.plots.add(
            terms.sizes("Uncertainty of the transfer function", {"Bin, m/s", Scale::from_zero}));
        document.tables.add(transfer_table(results));
        if (results.has("transfer_origin_campaign")) document.tables.add(origin_table(results));
        document.tables.add(terms.usual_budget("Budget of the transfer function at {} m/s"));
        document.tables.add(terms.contributions("Uncertainty of the transfer function", "Bin, m/s"));
        const auto stored = campaign_terms(results, "stored_function", "m/s", results.numbers("transfer_bin"),
                                           results.optional_numbers("transfer_u_stored"));
        if (!stored.terms.empty())
            document.tables.add(stored.contributions("Terms of the function as it was measured", "Bin, m/s"));
    }
    add_direction_checks(results, document);
}

}  // namespace spinwind::report
