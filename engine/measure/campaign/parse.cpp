#include "engine/measure/campaign/parse.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

using parsing::InputReader;

constexpr const char* unchecked_limit = "spinwind's own; not checked against the IEC texts";

double number_if_given(const Setting& section, const char* key, Limits limits) {
    return section.has(key) ? section.required(key).number(limits) : no_value;
}

void read_turbine_size(const Setting& turbine, TestTurbine& result) {
    result.rated_power = number_if_given(turbine, "rated_power_kw", {0.1, 50'000});
    result.rotor_diameter = number_if_given(turbine, "rotor_diameter_m", {0.5, 500});
    result.hub_height = number_if_given(turbine, "hub_height_m", {1, 500});
}

BoxConstants read_box_constants(const Setting& spinner) {
    spinner.with_keys({"k1", "k_alpha", "tilt_deg"});
    return {number_if_given(spinner, "k1", {0.05, 10}), number_if_given(spinner, "k_alpha", {0.05, 10}),
            number_if_given(spinner, "tilt_deg", {-30, 30})};
}

void read_operation(const Setting& turbine, Campaign& campaign) {
    const bool has_power = campaign.reads("power");
    if (has_power) static_cast<void>(turbine.required("rotor_diameter_m"));
    const InputReader input{turbine, campaign, has_power};
    auto& result = campaign.turbine;
    result.cut_in = input("cut_in_m_s", 3, {0, 10}, "a usual value");
    result.cut_out = input("cut_out_m_s", 25, {10, 50}, "a usual value");
    if (has_power && !turbine.has("control"))
        campaign.inputs.push_back({"turbine.control", "pitch", true, "the usual kind"});
    result.pitch_control = turbine.optional("control", "pitch").choice({"pitch", "stall"}) == 0;
}

void read_curve(const Setting& root, Campaign& campaign) {
    const auto section =
        root.section("power_curve", {"bin_width_m_s", "min_records", "reference_density_kg_m3", "humidity"});
    auto& curve = campaign.curve;
    curve.bin_width = section.optional("bin_width_m_s", "0.5").number({0.1, 5});
    curve.min_records = section.optional("min_records", "3").integer(1, 1'000'000);
    const auto density = section.optional("reference_density_kg_m3", "1.225");
    if (lowercase(density.text()) != "site") curve.reference_density = density.number({0.6, 1.7});
    const InputReader input{section, campaign, campaign.reads("pressure") && !campaign.reads("density")};
    curve.humidity = input("humidity", 0.5, {0, 1}, "for records without a measured humidity");

    const auto aep = root.section("aep", {"mean_winds_m_s", "complete_percent"});
    for (const auto& item : aep.optional("mean_winds_m_s", "[4, 5, 6, 7, 8, 9, 10, 11]").items(1, 100)) {
        curve.mean_winds.push_back(item.number({1, 20}));
        if (!std::ranges::is_sorted(curve.mean_winds, std::less_equal()))
            item.fail("must rise from one value to the next. Sort the list.");
    }
    curve.complete_share =
        InputReader{aep, campaign, campaign.reads("power")}.percent("complete_percent", 95, unchecked_limit);
}

void read_limits(const Setting& root, Campaign& campaign) {
    const auto section = root.section(
        "checks", {"bin_power_percent", "rated_power_percent", "aep_percent", "repeat_factor", "bin_minutes",
                   "hours", "direction_percent", "stability_speeds_m_s", "control_percent"});
    const bool compares = campaign.reads("reference_speed") && campaign.reads("spinner_speed");
    auto& limits = campaign.limits;
    const InputReader consistency{section, campaign, compares && campaign.reads("power")};
    limits.of_bin_power = consistency.percent("bin_power_percent", 1, unchecked_limit);
    limits.of_rated_power = consistency.percent("rated_power_percent", 0.5, unchecked_limit);
    limits.of_aep = consistency.percent("aep_percent", 1, unchecked_limit);
    limits.repeat_factor = consistency("repeat_factor", 3, {1, 100}, unchecked_limit);
    limits.bin_minutes = section.optional("bin_minutes", "30").number({0, 1e6});
    limits.hours = section.optional("hours", "180").number({0, 1e6});
    limits.direction =
        InputReader{section, campaign, compares}.percent("direction_percent", 2, unchecked_limit);
    limits.control = InputReader{section, campaign, campaign.reads("control_speed")}.percent(
        "control_percent", 2, unchecked_limit);
    const auto speeds = section.optional("stability_speeds_m_s", "[4, 9]").items(2, 2);
    limits.stability_speeds.low = speeds[0].number(possible_speed);
    limits.stability_speeds.high = speeds[1].number({limits.stability_speeds.low, possible_speed.high});
}

}  // namespace

double InputReader::operator()(std::string_view key, double fallback, Limits limits,
                               std::string basis) const {
    const bool given = section.has(key);
    if (!given && !relevant) return fallback;
    const auto setting = section.optional(key, fmt::format("{}", fallback));
    const double value = setting.number(limits);
    if (relevant)
        campaign.inputs.push_back({setting.name(), fmt::format("{:.10g}", value), !given,
                                   given ? "the campaign file" : std::move(basis)});
    return value;
}

void parsing::warn_if_given(const Setting& section, std::string_view key, std::string_view reason,
                            Campaign& campaign) {
    if (!section.has(key)) return;
    const auto setting = section.required(key);
    if (setting.is_empty() || (setting.is_map() && setting.entries().empty())) return;
    campaign.warnings.push_back(
        fmt::format("{}: {} has no effect {}.", setting.where().text(), setting.name(), reason));
}

bool Campaign::reads(std::string_view signal) const {
    return std::ranges::any_of(sources, [signal](const DataSource& source) {
        return std::ranges::count(source.channels, signal, &Channel::signal) > 0;
    });
}

Campaign parse_campaign(YamlNode& tree, const std::filesystem::path& folder) {
    const Setting root(tree, "the campaign");
    root.with_keys({"name", "simulated", "turbine", "spinner", "reference", "averaging_s", "data", "site",
                    "filters", "transfer_function", "power_curve", "aep", "checks", "uncertainty", "class_s",
                    "description"});
    Campaign campaign;
    campaign.name = root.optional("name", "Unnamed campaign").text();
    campaign.simulated = root.optional("simulated", "false").flag();
    campaign.lidar = root.optional("reference", "mast").choice({"mast", "lidar"}) == 1;
    if (root.has("averaging_s"))
        campaign.averaging = std::chrono::seconds(root.required("averaging_s").integer(1, 86'400));
    const auto turbine = root.section("turbine", {"name", "rated_power_kw", "rotor_diameter_m",
                                                  "hub_height_m", "cut_in_m_s", "cut_out_m_s", "control"});
    read_turbine_size(turbine, campaign.turbine);
    if (turbine.has("name")) campaign.turbine.name = turbine.required("name").text();
    if (root.has("spinner")) campaign.spinner = read_box_constants(root.required("spinner"));
    parsing::read_sources(root, folder, campaign);
    read_operation(turbine, campaign);
    parsing::read_site(root, campaign);
    parsing::read_filters(root, campaign);
    parsing::read_transfer(root, folder, campaign);
    parsing::read_uncertainty(root, folder, campaign);
    read_curve(root, campaign);
    read_limits(root, campaign);
    const auto class_s = root.section("class_s", {"scenario", "coverage"});
    if (class_s.has("scenario")) campaign.base_scenario = class_s.required("scenario").path(folder);
    campaign.class_s_coverage = class_s.optional("coverage", "1").number({0.5, 1});
    parsing::read_descriptions(root, campaign);
    return campaign;
}

}  // namespace spinwind::measure
