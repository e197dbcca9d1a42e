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
    std::string text = fmt::format("The transfer function reaches from {:.1f} to {:.1f} m/s, and is ",
                                   speeds.at(0), speeds.back());
    if (const auto method = results.attribute_text("transfer_method"); method != "induction") {
        text += method == "stored" ? "a table from another campaign, interpolated linearly."
                                   : "a table of bin means, unweighted and interpolated linearly.";
    } else {
        text += fmt::format(
            "the induction function of Pedersen and Gómez Arranz (2018), Eq. 21, fitted to the bin means by "
            "least squares, each weighted by its records: "
            "A = {:.5g} m/s, B = {:.5g}, C = {:.5g} m/s and D = {:.5g}, with F1 = {:.5g}.",
            results.number("induction_a"), results.number("induction_b"), results.number("induction_c"),
            results.number("induction_d"), results.number("induction_f1"));
    }
    if (const double r_squared = results.number("r_squared"); !std::isnan(r_squared))
        text += fmt::format(" The reference and the spinner's speed have R² = {:.4f}.", r_squared);
    if (const double f1 = results.number("f1"); !std::isnan(f1)) {
        const double error = results.number("f1_standard_error");
        text += fmt::format(" In high wind the spinner's over the reference's, F1, is {}{}.",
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
    return table_of("The transfer function",
                    {{"Bin, m/s", plain(results.numbers("transfer_bin"))},
                     {"Records", plain(results.numbers("transfer_records"))},
                     {"Spinner, m/s", matched(results.numbers("transfer_spinner"), u)},
                     {"Free wind, m/s", matched(results.numbers("transfer_reference"), u)},
                     {"u, m/s", uncertainty(u)},
                     {"Remark", remarks}},
                    "u is the standard uncertainty of the free wind speed. To apply the function, take all "
                    "its digits from transfer_function.csv.");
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
    document.plots.add(Plot{"Stability of the transfer function with direction",
                            "Bin means, with bars of one standard deviation.",
                            direction_axis,
                            {"Reference over spinner speed"},
                            {means("", Colour::blue, "stability_ratio")}});
    document.plots.add(Plot{"The reference against the other instruments",
                            "Of all records from 4 to 16 m/s, also those filtered out, with bars of one "
                            "standard deviation. Wakes show as peaks and dips.",
                            direction_axis,
                            {"Ratio of wind speeds"},
                            {means("spinner over reference", Colour::blue, "mast_spinner_ratio"),
                             means("reference over control", Colour::vermilion, "mast_control_ratio")}});
    if (!results.has("stability_ratio")) return;
    document.tables.add(
        table_of("Stability of the transfer function with direction",
                 {{"Bin, °", plain(directions)},
                  {"Records", plain(results.numbers("stability_records"))},
                  {"Reference over spinner speed", fixed(results.numbers("stability_ratio"), 4)},
                  {"Standard deviation", fixed(results.numbers("stability_ratio_std"), 4)},
                  {"Free less reference speed, m/s", fixed(results.numbers("stability_residual"), 3)},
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
                 "Free wind speed by the spinner anemometer's.",
                 spinner_axis,
                 {"Free wind speed, m/s", Scale::from_zero},
                 {clouds("spinner_speed", "reference_speed"),
                  {"transfer function", Mark::linked_points, Colour::vermilion, spinner, reference}}});
        document.plots.add(Plot{
            "The transfer function as a ratio",
            "The rotor's induction slows the wind most below rated power. Bars are one standard uncertainty.",
            spinner_axis,
            {"Free over spinner's wind speed, %"},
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
