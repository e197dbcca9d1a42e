#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/formats/text.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {
namespace {

std::string drivers_text(const Dataset& results) {
    std::string text =
        "\nThe inputs that contribute most to the uncertainty, with their total Sobol indices\n";
    const auto speeds = results.numbers("wind_speed");
    for (std::size_t speed = 0; speed < speeds.size(); ++speed) {
        const auto totals = results.slice("sobol_total", speed);
        auto order = indices(totals.size());
        std::ranges::stable_sort(order, std::greater(),
                                 [&totals](std::size_t input) { return totals[input]; });
        order.resize(std::min<std::size_t>(order.size(), 4));
        text += fmt::format("{:>7g}", speeds[speed]);
        for (const std::size_t input : order) {
            if (totals[input] > 0)
                text += fmt::format("   {:.2f} {}", totals[input],
                                    shortened(results.texts("input").at(input), 17));
        }
        text += "\n";
    }
    return text;
}

std::string convergence_text(const Dataset& results) {
    const double tolerance = results.attribute_number("tolerance_m_s");
    const auto converged = results.numbers("monte_carlo_converged");
    std::vector<double> speeds;
    for (std::size_t speed = 0; speed < converged.size(); ++speed) {
        if (converged[speed] == 0) speeds.push_back(results.numbers("wind_speed").at(speed));
    }
    if (speeds.empty()) return fmt::format("Converged to {:g} m/s at every wind speed.\n", tolerance);
    return fmt::format("monte_carlo.tolerance_m_s was not reached within the limit of trials at {} m/s.\n",
                       joined_numbers(speeds, ", "));
}

std::string surface_text(const Dataset& results) {
    const auto& methods = results.texts("monte_carlo_method");
    const auto residuals =
        percent_of(results.numbers("monte_carlo_residual"), results.numbers("monte_carlo_u_uhor"));
    std::vector<double> without_surface;
    double largest = 0;
    for (std::size_t speed = 0; speed < methods.size(); ++speed) {
        if (methods[speed] == "periods") without_surface.push_back(results.numbers("wind_speed").at(speed));
        if (residuals.at(speed) > largest) largest = residuals[speed];
    }
    if (without_surface.size() == methods.size())
        return "No response surface fitted well enough, so each trial simulates a whole period.\n";
    std::string text = fmt::format(
        "The trials were drawn on a response surface. They include its residual, which is up to {:.1f} % of "
        "u.\n",
        largest);
    if (without_surface.empty()) return text;
    return text +
           fmt::format(
               "At {} m/s no surface fitted well enough, so each trial there simulates a whole period.\n",
               joined_numbers(without_surface, ", "));
}

}  // namespace

std::string monte_carlo_summary(const Dataset& results) {
    const auto distances = results.optional_numbers("monte_carlo_distance_percent");
    std::string text = fmt::format(
        "\nMonte Carlo {}, in mm/s, with {:g} % intervals; ± is a numerical standard error\n"
        "    m/s    trials    bias              u        symmetric         shortest    linear  verdict{}\n",
        results.attribute_text("monte_carlo_conditions") == "class" ? "across the class"
                                                                    : "at the reference condition",
        100 * results.attribute_number("coverage"), distances.empty() ? "" : "    distance");
    const auto speeds = results.numbers("wind_speed");
    const auto& verdicts = results.texts("monte_carlo_verdict");
    for (std::size_t speed = 0; speed < speeds.size(); ++speed) {
        const auto millimetres = [&](const std::string& name) {
            return 1e3 * results.numbers("monte_carlo_" + name).at(speed);
        };
        const auto interval = [&](const std::string& kind) {
            return fmt::format("{:.1f} to {:.1f}", millimetres(kind + "low"), millimetres(kind + "high"));
        };
        std::string verdict = verdicts.at(speed);
        if (!distances.empty() && !std::isnan(distances.at(speed)))
            verdict = fmt::format("{:<9} {:>7.1f} %", verdict, distances[speed]);
        text += fmt::format(
            "{:>7g} {:>9.0f} {:>7.1f} {:>14} {:>16} {:>16} {:>9}  {}\n", speeds[speed],
            results.numbers("monte_carlo_trials").at(speed), millimetres("mean"),
            fmt::format("{:.2f} ± {:.2f}", millimetres("u_uhor"), millimetres("u_uhor_error")), interval(""),
            interval("shortest_"), fmt::format("±{:.1f}", millimetres("linear_half_width")), verdict);
    }
    text += fmt::format(
        "The verdict says whether the symmetric interval agrees with the linear one, to {} of u.\n"
        "The linear interval is from the budget above (Pedersen and Gómez Arranz 2018, Eq. 54).\n",
        counted(static_cast<std::size_t>(results.attribute_number("significant_digits")),
                "significant digit"));
    if (!distances.empty())
        text +=
            "The distance is the larger difference between the ends of the two intervals, in per cent of "
            "u.\n";
    if (results.has("monte_carlo_residual")) text += surface_text(results);
    if (std::ranges::count(verdicts, "undecided") > 0)
        text += "Undecided means that there are too few trials for a verdict.\n";
    if (results.has("monte_carlo_converged")) text += convergence_text(results);
    return results.has("sobol_total") ? text + drivers_text(results) : text;
}

}  // namespace spinwind::report
