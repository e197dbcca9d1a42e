#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/words.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/measure/checks/analysis.hpp"
#include "engine/measure/dataset/table_columns.hpp"
#include "engine/measure/records/row_loops.hpp"
#include "engine/simulate/reduce/stored_simulation.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/simulate/wind/study.hpp"

namespace spinwind::measure {
namespace {

constexpr const char* illustrative = " with an illustrative spinner";

struct ClassSignal {
    const char *signal, *key;
    Limits allowed, of_class_a;
    double usual;
};

constexpr std::array<ClassSignal, 3> class_signals{
    {{"turbulence_intensity", "turbulence_intensity", intensity_limits, {0.03, 0.24}, 0.1},
     {"inclination", "inclination_deg", inclination_deg_limits, {-3, 3}, 0},
     {"yaw", "yaw_deg", yaw_deg_limits, {-5, 5}, 0}}};

/// In the records used that lie within the speeds of a class.
std::vector<double> class_values(const Analysis& analysis, const char* signal) {
    const Series* series = analysis.records.find(signal);
    const Series* speeds = analysis.records.find(analysis.conditions.speed_signal);
    std::vector<double> values;
    if (series == nullptr || speeds == nullptr) return values;
    make_room(values, analysis.selection.used.size());
    for (const std::size_t row : analysis.selection.used) {
        if ((*speeds)[row] >= 4 && (*speeds)[row] <= 16 && !std::isnan((*series)[row]))
            values.push_back((*series)[row]);
    }
    return values;
}

Limits covering_range(std::vector<double>& values, double coverage) {
    const auto outside = static_cast<std::ptrdiff_t>((1 - coverage) / 2 * static_cast<double>(values.size()));
    if (outside == 0) return {std::ranges::min(values), std::ranges::max(values)};
    std::ranges::nth_element(values, values.begin() + outside);
    const double low = values[outside];
    std::ranges::nth_element(values, values.end() - 1 - outside);
    return {low, values.end()[-1 - outside]};
}

/// Of a rotor, not of a generator.
std::string rotor_speeds(const Conditions& conditions) {
    std::vector<std::string> entries;
    for (std::size_t i = 0; i < conditions.by_speed.bins.size(); ++i) {
        const double rpm = conditions.by_speed.bins[i].mean("rotor_speed");
        if (rpm > 60) return "";
        if (rpm > 0 && conditions.by_speed.bins[i].records >= 3 && i > 0)
            entries.push_back(fmt::format("{:g}: {:.2f}", conditions.by_speed.centre(i), rpm));
    }
    return entries.empty() ? "" : fmt::format("{{{}}}", joined(entries, ", "));
}

SettingsNode base_scenario(const Campaign& campaign, const std::string& simulated_scenario,
                           std::string& comments) {
    if (campaign.base_scenario) {
        Monitor silent;  // its warnings are for the run of that scenario
        const Study study = load_study(read_settings(*campaign.base_scenario), silent);
        return parse_yaml(stated_scenario(study.provenance.scenario, study.scenario.assumed),
                          campaign.base_scenario->string());
    }
    if (!simulated_scenario.empty()) return parse_yaml(simulated_scenario, "the simulation's scenario");
    comments +=
        "# ASSUMED: the spinner and turbine below are illustrative. Correct them and the name, or give a "
        "scenario in "
        "class_s.scenario.\n";
    return parse_yaml(
        "spinner: {k1: 0.6019, k_alpha: 1.442, sensor_radius_m: 1.0}\nturbine: {tilt_deg: 5, rotor_rpm: {4: "
        "8.6, 11: 16.1}}",
        "class-s.yaml");
}

}  // namespace

std::optional<std::string> class_s_scenario(const Campaign& campaign, const std::string& simulated_scenario,
                                            Analysis& analysis) {
    std::string comments = fmt::format(
        "# Class S covers {:g} % of the campaign's {}records from 4 to 16 m/s. The budget's reference "
        "condition is their mean.\n",
        100 * campaign.class_s_coverage, campaign.simulated ? "simulated " : "");
    std::vector<std::string> assignments{"classification={classes: [S]}", "budget.class=S"};
    bool measured = false;
    std::array<std::vector<double>, class_signals.size()> all_values;
    mann::parallel_for(all_values.size(), [&](std::size_t i) {
        all_values[i] = class_values(analysis, class_signals[i].signal);
    });
    for (std::size_t i = 0; i < class_signals.size(); ++i) {
        const auto& [signal, key, allowed, of_class_a, usual] = class_signals[i];
        auto& values = all_values[i];
        const double mean =
            values.empty() ? usual
                           : std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
        measured |= !values.empty();
        if (values.empty())
            comments += fmt::format("# ASSUMED: {} was not measured, and has the range of class A.\n", key);
        const Limits range = values.empty() ? of_class_a : covering_range(values, campaign.class_s_coverage);
        const auto within = [limits = allowed](double value) {
            return std::clamp(value, limits.low, limits.high);
        };
        assignments.push_back(
            fmt::format("classification.S.{}=[{:.6g}, {:.6g}]", key, within(range.low), within(range.high)));
        assignments.push_back(fmt::format("budget.reference.{}={:.6g}", key, within(mean)));
    }
    if (!measured) {
        analysis.notes.left_out.emplace_back(
            "There is no class S scenario, because the records from 4 to 16 m/s have no turbulence "
            "intensity, yaw or inclination.");
        return std::nullopt;
    }
    Settings settings{base_scenario(campaign, simulated_scenario, comments)};
    SettingsNode& tree = settings.tree;
    if (const auto rpm = rotor_speeds(analysis.conditions); !rpm.empty()) {
        assignments.push_back("turbine.rotor_rpm=" + rpm);
        comments += "# The rotor speeds were measured in the campaign.\n";
    }
    const SettingsNode* base_name = tree.find("name");
    const bool is_illustrative = base_name == nullptr || base_name->text.ends_with(illustrative);
    assignments.emplace_back("name=\"\"");
    for (const auto& assignment : assignments) apply_override(settings, assignment);
    SettingsNode& name = *tree.find("name");
    name.text = fmt::format("{}{}, class S{}", campaign.name, campaign.simulated ? " (simulated data)" : "",
                            is_illustrative ? illustrative : "");
    name.is_text = true;
    return comments + to_yaml(tree);
}

}  // namespace spinwind::measure
