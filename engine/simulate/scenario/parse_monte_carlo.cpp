#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/simulate/scenario/parse.hpp"
#include "engine/uncertainty/joint_inputs.hpp"
#include "engine/uncertainty/trial_summary.hpp"

namespace spinwind::parsing {
namespace {

void read_trials(const Setting& section, MonteCarlo& settings) {
    const auto trials = settings.tolerance ? section.value_or("trials", "1000000") : section["trials"];
    settings.trials = trials.integer();
    const auto to_leave_outside = [&](double count) {
        return static_cast<std::uint64_t>(std::ceil(count / (1 - settings.coverage) - 1e-6));
    };
    if (const std::size_t batch = adaptive_batch(settings.coverage);
        settings.tolerance && settings.trials < 2 * batch) {
        trials.fail(
            fmt::format("is too low for a run with tolerance_m_s, which needs at least two batches of {} "
                        "trials. Raise it to {} or more.",
                        batch, 2 * batch));
    }
    if (const auto fewest = std::max(min_trials, to_leave_outside(10)); settings.trials < fewest) {
        trials.fail(fmt::format(
            "is {}, too few for a coverage of {}. Use at least {}, or lower monte_carlo.coverage.",
            settings.trials, settings.coverage, fewest));
    }
    if (settings.trials < to_leave_outside(100)) {
        section.monitor().warning(fmt::format(
            "{}: with {} trials, the ends of the intervals are only rough estimates. Use {} or more.",
            trials.where().text(), settings.trials, to_leave_outside(100)));
    }
}

void check_drawable(const Scenario& scenario, const MonteCarlo& settings) {
    const auto draws =
        static_cast<double>(scenario.wind_speeds.size() * (settings.trials + 2 * settings.sensitivity_rows));
    for (const BudgetInput& input : scenario.budget.inputs) {
        const TermKind& kind = input.kind;
        if (input.u == 0 || !kind.is_simulated()) continue;
        const double negative =
            kind.of_instrument != nullptr ? input.distribution.probability_below(-1 / input.u) : 0;
        if (negative * draws > 1e-3) {
            throw InputError(
                input.where,
                fmt::format("budget.inputs.{} is so large that one trial in {:.3g} would draw a negative {}. "
                            "Lower it, or give it a rectangular or triangular distribution.",
                            kind.key, 1 / negative, kind.name));
        }
        if (input.correlation >= 0) continue;
        if (const double lowest = lowest_correlation(input.distribution, kind.sensors());
            input.correlation < lowest) {
            throw InputError(input.where,
                             fmt::format("budget.inputs.{}.correlation is too low. Three sensors with this "
                                         "distribution cannot have such a correlation. Use {:.3f} or more.",
                                         kind.key, std::ceil(1000 * lowest) / 1000));
        }
    }
}

}  // namespace

void read_monte_carlo(const Setting& root, Scenario& scenario) {
    if (!root.has("monte_carlo")) return;
    if (const auto given = root["monte_carlo"]; !given.is_map()) {
        if (given.is_empty())
            return root.ignore("monte_carlo", "when it is empty. Set it to true to run the default trials");
        const bool wanted = given.flag();
        root.remove("monte_carlo");
        if (!wanted) return;
    }
    const auto section = root.value_or("monte_carlo", "{}");
    auto& settings = scenario.monte_carlo.emplace();
    settings.where = section.where();
    settings.coverage = section["coverage"].number();
    if (section.has("tolerance_m_s")) settings.tolerance = section["tolerance_m_s"].number();
    read_trials(section, settings);
    // A default that is written into the tree would change the fingerprint of stored shards and checkpoints.
    settings.on_surface = section.has("method") && section["method"].word() == "surface";
    settings.across_class = section["conditions"].word() == "class";
    settings.points = static_cast<PointKind>(section["points"].choice());
    settings.digits = static_cast<int>(section["significant_digits"].integer());
    if (section["sensitivity"].flag()) {
        const auto fallback = std::to_string(std::min<std::size_t>(settings.trials, 8192));
        settings.sensitivity_rows = section.value_or("sensitivity_trials", fallback).integer();
    } else {
        section.ignore("sensitivity_trials", "without sensitivity: true");
    }
    check_drawable(scenario, settings);
}

}  // namespace spinwind::parsing
