#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/report/contents/campaign.hpp"
#include "engine/report/contents/energy.hpp"
#include "engine/report/contents/table.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

std::string energy_lines(const Dataset& results) {
    const auto curves = results.optional_texts("curve");
    if (curves.empty()) return "";
    std::string text = "\nMeasured AEP and its standard uncertainty, MWh\nMean wind";
    for (const auto& curve : curves) text += fmt::format("{:>20} ", curve);
    const bool compares = results.has("aep_difference_measured");
    if (compares) text += "  difference extrapolated";
    const auto winds = results.numbers("mean_wind");
    for (std::size_t i = 0; i < winds.size(); ++i) {
        text += fmt::format("\n{:5g} m/s", winds[i]);
        for (std::size_t curve = 0; curve < curves.size(); ++curve) {
            const auto of_curve = [&](const char* name) { return results.slice(name, curve).at(i); };
            text += fmt::format("{:11.1f} ±{:7.1f}{}", of_curve("aep_measured"), of_curve("aep_u"),
                                of_curve("aep_complete") != 0 ? ' ' : '*');
        }
        if (!compares) continue;
        for (const char* name : {"aep_difference_measured", "aep_difference_extrapolated"})
            text += fmt::format("{:+10.2f} %", results.numbers(name).at(i));
    }
    if (compares)
        text +=
            "\nThe last two columns compare the spinner with the reference: by the measured AEP, and by the "
            "extrapolated AEP.";
    const bool has_incomplete = std::ranges::count(results.numbers("aep_complete"), 0) > 0;
    return text + (has_incomplete
                       ? "\n* incomplete: the power curve ends too far below the cut-out wind speed\n"
                       : "\n");
}

std::string site_and_warranty_lines(const Dataset& results) {
    auto sentences = warranty_sentences(results);
    const auto measured = results.optional_numbers("site_aep_measured");
    for (std::size_t curve = measured.size(); curve-- > 0;)
        sentences.insert(sentences.begin(),
                         fmt::format("The {} curve's measured AEP {} is {:.1f} ± {:.1f} MWh.",
                                     results.texts("curve").at(curve), AnswerWind(results).words(),
                                     measured[curve], results.numbers("site_aep_u").at(curve)));
    return sentences.empty() ? "" : "\n" + paragraph_lines(sentences);
}

std::string finding_lines(const Dataset& results) {
    std::string text;
    if (const auto bins = results.optional_numbers("transfer_bin"); !bins.empty()) {
        text += fmt::format("Transfer function: {} bins from {:g} to {:g} m/s", bins.size(), bins.front(),
                            bins.back());
        const double r_squared = results.number("r_squared");
        text += std::isnan(r_squared) ? "\n" : fmt::format(", R² {:.4f}\n", r_squared);
    }
    if (const double f1 = results.number("f1"); !std::isnan(f1)) {
        const auto records = results.optional_numbers("f1_records");  // the first release did not store it
        text += fmt::format(
            "Speed calibration factor F1: {:.4f}, from {} in high wind\n", f1,
            records.empty() ? "records" : counted(static_cast<std::size_t>(records[0]), "record"));
    }
    if (const double yaw = results.number("mean_yaw"); !std::isnan(yaw))
        text += fmt::format("Mean yaw misalignment: {}°\n", fixed(yaw, 1).text);
    if (results.has("yaw_annual_loss")) {
        text += fmt::format(
            "Energy lost to yaw: {:.2f} % from the mean misalignment, {:.2f} % from each record's own "
            "misalignment\n",
            results.number("yaw_loss_from_mean"), results.number("yaw_loss_by_record"));
    }
    const auto checks = results.optional_texts("check");
    for (std::size_t i = 0; i < checks.size(); ++i) {
        const auto& detail = results.texts("check_detail").at(i);
        text += fmt::format("Check of {}: {}{}\n", checks[i], results.texts("check_verdict").at(i),
                            detail.empty() ? "" : "\n  " + printable(detail));
    }
    return text;
}

std::string assumed_lines(const Dataset& results) {
    std::vector<std::string> assumed;
    const auto flags = results.optional_numbers("input_assumed");
    for (std::size_t i = 0; i < flags.size(); ++i) {
        if (flags[i] != 0)
            assumed.push_back(results.texts("input").at(i) + ": " + results.texts("input_value").at(i));
    }
    if ((results.attribute_text("transfer_method") != "none" ||
         std::ranges::count(results.optional_texts("curve"), "spinner") > 0) &&
        results.attribute_text("uhor_from") != "simulation")
        assumed.emplace_back(
            "u_Uhor: the published fit is used, because uncertainty.simulation names no simulation");
    return assumed.empty()
               ? ""
               : "\nAssumed, because the campaign does not give them:\n  " + joined(assumed, "\n  ") + "\n";
}

/// The rest is in the warnings, or matters only if something looks wrong.
std::string reading_lines(const Dataset& results) {
    std::string text;
    const auto actions = results.optional_texts("reading_action");
    for (std::size_t i = 0; i < actions.size(); ++i) {
        if (actions[i] == "converted" || actions[i] == "corrected")
            text += fmt::format("  {}: {}\n", printable(results.texts("reading_source").at(i)),
                                printable(results.texts("reading_detail").at(i)));
    }
    return text.empty() ? "" : "\nConverted and corrected (reading.csv has the details):\n" + text;
}

}  // namespace

std::string campaign_summary(const Dataset& results) {
    std::string text =
        fmt::format("{}{}\n\n  Removed Remaining  Filter\n", printable(results.attribute_text("name")),
                    results.attribute_number("simulated") != 0 ? " (simulated data)" : "");
    const auto& filters = results.texts("filter");
    const auto removed = results.numbers("filter_removed");
    const auto remaining = results.numbers("filter_remaining");
    for (std::size_t i = 0; i < filters.size(); ++i)
        text += fmt::format("{:9.0f} {:9.0f}  {}\n", removed.at(i), remaining.at(i), printable(filters[i]));
    text += energy_lines(results) + site_and_warranty_lines(results) + "\n" + finding_lines(results) +
            reading_lines(results);
    if (results.has("left_out")) text += "\nLeft out:\n  " + joined(results.texts("left_out"), "\n  ") + "\n";
    return text + assumed_lines(results);
}

}  // namespace spinwind::report
