#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/simulate/scenario/parse.hpp"
#include "engine/uncertainty/joint_inputs.hpp"
#include "engine/uncertainty/trial_summary.hpp"

namespace spinwind::parsing {
namespace {

constexpr std::uint64_t max_trials = 100'000'000;
constexpr std::uint64_t min_trials = 200;

void read_trials(const Setting& section, MonteCarlo& settings, Scenario& scenario) {
    const auto trials = section.optional("trials", settings.tolerance ? "1000000" : "20000");
    settings.trials = trials.integer(1, max_trials);
    const auto to_leave_outside = [&](double count) {
        return static_cast<std::uint64_t>(std::ceil(count / (1 - settings.coverage) - 1e-6));
    };
    if (const std::size_t batch = adaptive_batch(settings.coverage);
        settings.tolerance && settings.trials < 2 * batch) {
        trials.fail(
            fmt::format("limits a run with tolerance_m_s, which takes at least two batches of {}. Raise it "
                        "to {} or more.",
                        batch, 2 * batch));
    }
    if (const auto fewest = std::max(min_trials, to_leave_outside(10)); settings.trials < fewest) {
        trials.fail(fmt::format(
            "is {}, too few for a coverage of {}. Use at least {}, or lower monte_carlo.coverage.",
            settings.trials, settings.coverage, fewest));
    }
    if (settings.trials < to_leave_outside(100)) {
        scenario.warnings.push_back(
            fmt::format("{}: {} trials give only rough ends for the intervals. Use {} or more.",
                        trials.where().text(), settings.trials, to_leave_outside(100)));
    }
}

void check_drawable(const Scenario& scenario, const MonteCarlo& settings) {
    const auto draws =
        static_cast<double>(scenario.wind_speeds.size() * (settings.trials + 2 * settings.sensitivity_rows));
    for (std::size_t i = 0; i < simulated_inputs; ++i) {
        const auto& kind = input_kinds[i];
        const auto& input = scenario.budget.inputs[i];
        if (input.u == 0) continue;
        const double negative =
            kind.of_instrument != nullptr ? input.distribution.probability_below(-1 / input.u) : 0;
        if (negative * draws > 1e-3) {
            throw InputError(
                input.where,
                fmt::format("budget.inputs.{} is so wide that one trial in {:.3g} would draw a negative "
                            "{}. Lower it, or give it a rectangular or triangular distribution.",
                            kind.key, 1 / negative, kind.name));
        }
        if (input.correlation >= 0) continue;
        if (const double lowest = lowest_correlation(input.distribution, kind.values());
            input.correlation < lowest) {
            throw InputError(
                input.where,
                fmt::format("budget.inputs.{}.correlation is impossible to draw for three sensors with "
                            "this distribution. Use {:.3f} or more.",
                            kind.key, std::ceil(1000 * lowest) / 1000));
        }
    }
}

}  // namespace

void read_monte_carlo(const Setting& root, Scenario& scenario) {
    if (!root.has("monte_carlo")) return;
    if (const auto given = root.required("monte_carlo"); !given.is_map()) {
        if (given.is_empty())
            return ignore(root, "monte_carlo", "when it is empty; true runs the default trials", scenario);
        const bool wanted = given.flag();
        root.remove("monte_carlo");
        if (!wanted) return;
    }
    const auto section =
        root.section("monte_carlo", {"trials", "tolerance_m_s", "conditions", "coverage", "points",
                                     "significant_digits", "sensitivity", "sensitivity_trials"});
    auto& settings = scenario.monte_carlo.emplace();
    settings.where = section.where();
    settings.coverage = section.optional("coverage", "0.95").number({0.5, 0.9999});
    if (section.has("tolerance_m_s"))
        settings.tolerance = section.required("tolerance_m_s").number({1e-12, 10});
    read_trials(section, settings, scenario);
    settings.across_class = section.optional("conditions", "reference").choice({"reference", "class"}) == 1;
    settings.points =
        static_cast<PointKind>(section.optional("points", "random").choice({"random", "sobol"}));
    settings.digits = static_cast<int>(section.optional("significant_digits", "1").integer(1, 4));
    if (section.optional("sensitivity", "false").flag()) {
        const auto fallback = std::to_string(std::min<std::size_t>(settings.trials, 8192));
        settings.sensitivity_rows =
            section.optional("sensitivity_trials", fallback).integer(min_trials, max_trials);
    } else {
        ignore(section, "sensitivity_trials", "without sensitivity: true", scenario);
    }
    check_drawable(scenario, settings);
}

}  // namespace spinwind::parsing
