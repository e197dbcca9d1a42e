#include <fmt/format.h>

#include "engine/report/contents/simulation.hpp"
#include "engine/report/contents/terms.hpp"

namespace spinwind::report {

void add_budgets(const Stored& results, Document& document) {
    const auto speeds = results("wind_speed");
    const auto budget_of = [&](const char* unit, const char* name, const char* total) {
        return TermsBySpeed{unit, speeds, results.data.numbers(total), stored_budget(results.data, name)};
    };
    const auto speed = budget_of("m/s", "budget", "u_uhor");
    const auto yaw = budget_of("°", "budget_yaw", "u_yaw");
    const auto inclination = budget_of("°", "budget_inclination", "u_inclination");
    const auto of_class = fmt::format("class {}{}", results.attribute("budget_class"),
                                      results("class_partial").at(0) != 0 ? " (partial)" : "");

    const std::size_t usual = usual_place(speeds);
    const double u = speed.combined.at(usual);
    document.answer.paragraphs.push_back(fmt::format(
        "At {:g} m/s and in {}, the horizontal wind speed has a standard uncertainty u_Uhor of {} m/s, or {} "
        "%. Expanded with k = {:g} it is {} m/s.",
        speeds.at(usual), of_class, uncertainty(u).text, uncertainty(100 * u / speeds[usual]).text,
        coverage_factor, uncertainty(coverage_factor * u).text));
    document.answer.add(table_of("Combined uncertainties in " + of_class,
                                 {{"Wind speed, m/s", plain(speeds)},
                                  {"u_Uhor, m/s", uncertainty(speed.combined)},
                                  {"u_Uhor, %", uncertainty(percent_of(speed.combined, speeds))},
                                  {fmt::format("Expanded, k = {:g}, m/s", coverage_factor),
                                   uncertainty(scaled(speed.combined, coverage_factor))},
                                  {"u of yaw, °", uncertainty(yaw.combined)},
                                  {"u of inclination, °", uncertainty(inclination.combined)}},
                                 "u is a standard uncertainty."));
    document.plots.add(speed.sizes("The budget of the horizontal wind speed", wind_speed_axis));
    document.plots.add(speed.shares("Each term's share of that budget", wind_speed_axis));
    document.plots.add(yaw.sizes("The budget of the yaw misalignment", wind_speed_axis));
    document.plots.add(inclination.sizes("The budget of the flow inclination", wind_speed_axis));

    constexpr const char* note =
        "Input uncertainties are standard ones. r is the correlation between the errors of any two sensors.";
    document.tables.add(speed.usual_budget("Budget of the horizontal wind speed at {} m/s", note));
    document.tables.add(speed.contributions("Contributions to u_Uhor", wind_speed_axis.label));
    document.tables.add(yaw.usual_budget("Budget of the yaw misalignment at {} m/s", note));
    document.tables.add(inclination.usual_budget("Budget of the flow inclination at {} m/s", note));
}

}  // namespace spinwind::report
