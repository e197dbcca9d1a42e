#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/simulation.hpp"
#include "engine/report/contents/terms.hpp"

namespace spinwind::report {
namespace {

TermsBySpeed simulated_budget(const Dataset& results, const std::string& total, const char* unit) {
    TermsBySpeed budget{unit, results.numbers("wind_speed"), results.numbers(total), {}};
    const auto sensors = results.numbers("term_sensors");
    for (std::size_t term = 0; term < sensors.size(); ++term) {
        auto contributions = results.slice("term_" + total, term);
        if (std::isnan(contributions.at(0))) continue;
        ShownTerm& shown = budget.terms.emplace_back(shown_term(results, term, std::move(contributions)));
        if (sensors[term] > 1)
            shown.remark = fmt::format(" ({:g} sensors, r = {:g})", sensors[term],
                                       results.numbers("term_correlation").at(term));
    }
    return budget;
}

}  // namespace

void add_budgets(const Dataset& results, Document& document) {
    const auto speeds = results.numbers("wind_speed");
    const auto speed = simulated_budget(results, "u_uhor", "m/s");
    const auto yaw = simulated_budget(results, "u_yaw", "°");
    const auto inclination = simulated_budget(results, "u_inclination", "°");
    const auto of_class = fmt::format("class {}{}", results.attribute_text("budget_class"),
                                      results.numbers("class_partial").at(0) != 0 ? " (partial)" : "");

    const std::size_t usual = usual_index(speeds);
    const double u = speed.combined.at(usual);
    document.answer.paragraphs.push_back(fmt::format(
        "At {:g} m/s and in {}, the horizontal wind speed has a standard uncertainty u_Uhor of {} m/s, or {} "
        "%. With the coverage factor k = {:g}, the expanded uncertainty is {} m/s.",
        speeds.at(usual), of_class, uncertainty(u).text, uncertainty(100 * u / speeds[usual]).text,
        coverage_factor, uncertainty(coverage_factor * u).text));
    document.answer.add(table_of("Combined uncertainties in " + of_class,
                                 {{"Wind speed, m/s", plain(speeds)},
                                  {"u_Uhor, m/s", uncertainty(speed.combined)},
                                  {"u_Uhor, %", uncertainty(percent_of(speed.combined, speeds))},
                                  {fmt::format("Expanded, k = {:g}, m/s", coverage_factor),
                                   uncertainty(scaled(speed.combined, coverage_factor))},
                                  {"u of yaw, °", uncertainty(yaw.combined)},
                                  {"u of inclination, °", uncertainty(inclination.combined)},
                                  expanded_column(" of yaw", "°", yaw.combined),
                                  expanded_column(" of inclination", "°", inclination.combined)},
                                 uncertainty_note()));
    document.plots.add(speed.sizes("The budget of the horizontal wind speed", wind_speed_axis));
    document.plots.add(
        speed.shares("The share of each term in the budget of the wind speed", wind_speed_axis));
    document.plots.add(yaw.sizes("The budget of the yaw misalignment", wind_speed_axis));
    document.plots.add(inclination.sizes("The budget of the flow inclination", wind_speed_axis));

    constexpr const char* note =
        "The input uncertainties are standard uncertainties. r is the correlation between the errors of any "
        "two sensors.";
    document.tables.add(speed.usual_budget("Budget of the horizontal wind speed at {} m/s", note));
    document.tables.add(speed.contributions("Contributions to u_Uhor", wind_speed_axis.label));
    document.tables.add(yaw.usual_budget("Budget of the yaw misalignment at {} m/s", note));
    document.tables.add(inclination.usual_budget("Budget of the flow inclination at {} m/s", note));
}

}  // namespace spinwind::report
