#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/energy.hpp"

namespace spinwind::report {
namespace {

bool is_flagged(const Dataset& results, const char* attribute) {
    return results.attribute_number(attribute) != 0;
}

/// What is left of an error that cancels needs no more decimals than these.
Cell term_size(double percent) {
    return percent < 0.01 ? fixed(percent, 3) : uncertainty(percent);
}

Table comparison_budget(const Dataset& results, std::size_t other) {
    const AnswerWind wind(results);
    const auto& labels = results.texts("term");
    const auto u = wind.values("term_u");
    const auto unshared = wind.values("term_u_unshared");
    const double statistical = wind.values("u_statistical").at(other);
    const double combined = wind.values("u").at(other);
    Table table{fmt::format("Uncertainty of the difference of {}", results.texts("other").at(other)),
                {"Source", "Contribution, %", "Share, %", "If no error were shared, %"},
                {},
                fmt::format("The table applies {}. If two curves share an error, the part of it that changes "
                            "both energies equally cancels in their difference.",
                            wind.words()),
                2};
    const auto add = [&](const std::string& label, double size, double alone) {
        table.rows.push_back(
            {{label}, term_size(size), fixed(100 * square(size / combined), 1), term_size(alone)});
    };
    add("statistical, from blocks of days", statistical, statistical);
    double all_unshared = statistical;
    for (std::size_t term = 0; term < labels.size(); ++term) {
        const std::size_t index = other * labels.size() + term;
        if (!(unshared.at(index) > 0)) continue;
        add(labels[term], u.at(index), unshared[index]);
        all_unshared = std::hypot(all_unshared, unshared[index]);
    }
    add("Combined standard uncertainty", combined, all_unshared);
    table.rows.push_back({{fmt::format("Expanded uncertainty, k = {:g}", coverage_factor)},
                          term_size(coverage_factor * combined),
                          {},
                          term_size(coverage_factor * all_unshared)});
    return table;
}

void add_comparison_plots(const Dataset& results, Section& plots) {
    const auto& names = results.texts("campaign");
    const std::size_t others = results.texts("other").size();
    const auto curve_of = [&](std::size_t index) {
        return without_gaps({names.at(index), Mark::linked_points, colour_of_curve(index),
                             results.slice("curve_wind_speed", index), results.slice("curve_power", index)});
    };
    const std::string first_only =
        others < curve_colours ? "" : fmt::format(" Only the first {} campaigns are shown.", curve_colours);
    Plot curves{"The power curves",
                "Each point is the mean of a bin. " +
                    normalisation_words(results, results.attribute_text("curve")) + first_only,
                curve_speed_axis(results),
                {"Power, kW", Scale::from_zero},
                {curve_of(0)}};
    Plot powers{"The differences in power",
                fmt::format("Each line is a power curve minus the curve of {}.{}", names[0], first_only),
                curve_speed_axis(results),
                {"Difference in power, kW"}};
    Plot energies{
        "The differences in energy",
        fmt::format("The bars show the expanded uncertainty, with k = {:g}.{}", coverage_factor, first_only),
        {"Annual mean wind speed, m/s"},
        {"Difference in energy, %", Scale::from_zero}};
    for (std::size_t index = 1; index <= others && index < curve_colours; ++index) {
        curves.traces.push_back(curve_of(index));
        powers.traces.push_back(less_base(curve_of(index), curve_of(0)));
        energies.traces.push_back(
            with_errors({names[index], Mark::linked_points, colour_of_curve(index),
                         results.numbers("mean_wind"), results.slice("difference", index - 1)},
                        scaled(results.slice("u", index - 1), coverage_factor)));
    }
    if (is_flagged(results, "has_control")) {
        Trace& control = powers.traces.emplace_back(less_base(curve_of(others + 2), curve_of(others + 1)));
        control.name = "the control, between the same periods";
        control.mark = Mark::dashed;
        control.colour = Colour::black;
    }
    for (Plot* plot : {&energies, &curves, &powers}) plots.add(std::move(*plot));
}

void add_comparison_assumptions(const Dataset& results, Section& section) {
    section.paragraphs = {
        fmt::format("The {} curves are compared. {}", results.attribute_text("curve"), difference_method),
        fmt::format("{} The same blocks are drawn for all campaigns of a difference, so the effect of their "
                    "common weather cancels.",
                    block_method),
        is_flagged(results, "same_turbine")
            ? "The campaigns were measured on the same turbine, so they share the errors of its anemometer "
              "and of its power measurement."
            : "The campaigns are treated as measurements on different turbines. Each has its own errors of "
              "the anemometer and of the power measurement.",
        is_flagged(results, "same_mast")
            ? "The campaigns have the same mast, so they share the errors of the reference, the temperature "
              "and the pressure."
            : "The campaigns are treated as if they had different masts. Each has its own errors of the "
              "reference wind speed, the temperature and the pressure."};
    if (is_flagged(results, "has_control"))
        section.paragraphs.emplace_back(
            "The control is a turbine that is assumed to be unchanged between the two periods. If its own "
            "difference is dc, a measured difference d is corrected to (1 + d)/(1 + dc) − 1. This assumes "
            "that the season has the same effect on both turbines.");
    section.add(
        table_of("How each difference was found",
                 {{"Campaign", words(results.texts("other"))},
                  {"Length of a block, days", plain(results.numbers("block_days"))},
                  {"Blocks of the shortest campaign", plain(results.numbers("blocks"))},
                  {"Transfer function", flagged(results.numbers("shares_function"),
                                                "the same as that of the base, so its errors are shared")}}));
}

}  // namespace

std::vector<std::string> comparison_sentences(const Dataset& results) {
    const AnswerWind wind(results);
    const auto& names = results.texts("campaign");
    const auto differences = wind.values("difference");
    const auto u = wind.values("u");
    const auto statistical = wind.values("u_statistical");
    const auto covered = wind.values("energy_covered");
    const bool has_control = is_flagged(results, "has_control");
    const auto covered_by_control = has_control ? wind.values("control_energy_covered") : covered;
    auto sentences = gather(indices(differences.size()), [&](std::size_t i) {
        if (std::isnan(differences[i]))
            return fmt::format("\"{}\" cannot be compared {}.", names.at(i + 1), wind.words());
        std::string text =
            fmt::format(R"({}"{}" gives {} than "{}" {}, {}.)",
                        has_control ? "After correction for the change of the control turbine, " : "",
                        names.at(i + 1), more_or_less_energy(differences[i], u.at(i)), names[0], wind.words(),
                        against_uncertainty(differences[i], u[i]));
        const bool has_short_blocks =
            results.numbers("block_days").at(i) < 0.99 * results.attribute_number("block_days_asked");
        if (!has_short_blocks && !exceeds_uncertainty(differences[i], u[i]) &&
            exceeds_uncertainty(differences[i], statistical.at(i)))
            text +=
                " The difference is too large to be chance, but errors of the instruments could explain it.";
        return text + caveats(std::min(covered.at(i), covered_by_control.at(i)), has_short_blocks);
    });
    if (!has_control && std::ranges::count(results.numbers("periods_differ"), 1) > 0)
        sentences.emplace_back(
            "CAUTION: the campaigns may be from different seasons, and there is no control turbine. The "
            "season alone can change a power curve by a few per cent. That can hide a real change, or look "
            "like a change where there is none. The uncertainty does not include all of this effect.");
    if (results.attribute_text("normalised") == "nothing")
        sentences.emplace_back(
            "The curves are NOT normalised for air density. A difference in air density therefore counts as "
            "a difference in energy.");
    return sentences;
}

Document comparison_report(const Dataset& results) {
    const std::string command =
        fmt::format("spinwind compare BASE OTHER... -o DIR --curve {}{}{}{}", results.attribute_text("curve"),
                    is_flagged(results, "same_turbine") ? " --same turbine" : "",
                    is_flagged(results, "same_mast") ? " --same mast" : "",
                    is_flagged(results, "has_control") ? " --control BASE OTHER" : "");
    Document document = start_document(
        results,
        is_flagged(results, "simulated") ? "Comparison of power curves, on SIMULATED data"
                                         : "Comparison of power curves",
        {{{"Command"},
          {command + fmt::format(" --block-days {:g}", results.attribute_number("block_days_asked"))}}});
    document.answer.paragraphs = comparison_sentences(results);
    const auto& others = results.texts("other");
    for (std::size_t other = 0; other < others.size(); ++other) {
        document.answer.add(
            difference_table(results, "", other,
                             fmt::format("{} against {}", others[other], results.texts("campaign").at(0))));
        document.tables.add(comparison_budget(results, other));
    }
    add_warning_list(results, document.answer);
    add_comparison_plots(results, document.plots);
    document.tables.add(table_of("The campaigns",
                                 {{"Name", words(results.texts("campaign"))},
                                  {"Campaign", words(results.texts("campaign_title"))},
                                  {"From", words(results.texts("campaign_start"))},
                                  {"To", words(results.texts("campaign_end"))},
                                  {"Records", plain(results.numbers("campaign_records"))},
                                  {"Mean yaw, °", fixed(results.numbers("campaign_mean_yaw"), 1)}},
                                 "The first campaign is the base, with which the others are compared. Each "
                                 "campaign has its own report, with its checks and its assumed inputs."));
    add_comparison_assumptions(results, document.assumptions);
    return document;
}

}  // namespace spinwind::report
