#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/core/words.hpp"
#include "engine/simulate/reduce/monte_carlo_output.hpp"

namespace spinwind {
namespace {

std::string drivers_text(const Scenario& scenario, const Results& results) {
    std::string text = "\nWhat drives the uncertainty: the largest total Sobol indices\n";
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        const auto& indices = results.monte_carlo[speed].sensitivity;
        std::vector<std::size_t> order(indices.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, std::greater(),
                                 [&](std::size_t group) { return indices[group].total.value; });
        text += fmt::format("{:>7g}", scenario.wind_speeds[speed]);
        for (const std::size_t group : std::span(order).first(4)) {
            if (const double total = indices[group].total.value; total > 0)
                text += fmt::format("   {:.2f} {}", total, sensitivity_group_name(group));
        }
        text += "\n";
    }
    return text;
}

}  // namespace

std::string monte_carlo_text(const MonteCarlo& settings, const Scenario& scenario, const Results& results) {
    std::string text = fmt::format(
        "\nMonte Carlo {}, in mm/s, with {:g} % intervals; ± is a numerical standard error\n"
        "    m/s    trials    bias              u        symmetric         shortest    Eq. 54  verdict\n",
        settings.across_class ? "across the class" : "at the reference condition", 100 * settings.coverage);
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        const auto& [summary, validation, spread, sensitivity] = results.monte_carlo[speed];
        const auto& value = summary.value;
        const auto interval = [](double low, double high) {
            return fmt::format("{:.1f} to {:.1f}", 1e3 * low, 1e3 * high);
        };
        text += fmt::format(
            "{:>7g}{:>10}{:>8.1f}{:>15}{:>17}{:>17}{:>10}  {}\n", scenario.wind_speeds[speed], summary.trials,
            1e3 * value.mean, fmt::format("{:.2f} ± {:.2f}", 1e3 * value.u, 1e3 * summary.error.u),
            interval(value.low, value.high), interval(value.shortest_low, value.shortest_high),
            fmt::format("±{:.1f}", 1e3 * validation.half_width),
            verdict_names[static_cast<std::size_t>(validation.verdict)]);
    }
    text += fmt::format("The verdict compares the symmetric interval with Eq. 54's, to {} of u.\n",
                        counted(settings.digits, "significant digit"));
    if (std::ranges::count(results.monte_carlo, Verdict::undecided,
                           [](const auto& r) { return r.validation.verdict; }) > 0)
        text += "Undecided: the trials are too few to tell.\n";
    if (settings.tolerance) {
        const std::string unconverged = unconverged_text(scenario, results);
        text += unconverged.empty()
                    ? fmt::format("Converged to {:g} m/s at every wind speed.\n", *settings.tolerance)
                    : unconverged + "\n";
    }
    return settings.sensitivity_rows > 0 ? text + drivers_text(scenario, results) : text;
}

std::string unconverged_text(const Scenario& scenario, const Results& results) {
    if (!scenario.monte_carlo || !scenario.monte_carlo->tolerance) return "";
    std::vector<double> speeds;
    for (std::size_t speed = 0; speed < scenario.wind_speeds.size(); ++speed) {
        if (results.monte_carlo[speed].spread > *scenario.monte_carlo->tolerance)
            speeds.push_back(scenario.wind_speeds[speed]);
    }
    if (speeds.empty()) return "";
    return fmt::format(
        "monte_carlo.tolerance_m_s was not reached within the limit of {} trials at {:g} m/s. Raise "
        "monte_carlo.trials, or the tolerance.",
        scenario.monte_carlo->trials, fmt::join(speeds, ", "));
}

}  // namespace spinwind
