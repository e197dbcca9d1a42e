#include "engine/measure/campaign/parse.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/io/table/number.hpp"

namespace spinwind::measure {
namespace {

using parsing::InputReader;

void read_turbine(const Setting& root, Campaign& campaign) {
    const auto turbine = root["turbine"];
    campaign.turbine.rated_power = turbine.number_if_given("rated_power_kw");
    campaign.turbine.rotor_diameter = turbine.number_if_given("rotor_diameter_m");
    campaign.turbine.hub_height = turbine.number_if_given("hub_height_m");
    if (turbine.has("name")) campaign.turbine.name = turbine["name"].text();
    if (turbine.has("manufacturer")) campaign.turbine.manufacturer = turbine["manufacturer"].text();
    if (turbine.has("model")) campaign.turbine.model = turbine["model"].text();
    if (turbine.has("blades")) campaign.turbine.blades = static_cast<double>(turbine["blades"].integer());
    if (!root.has("spinner")) return;
    const auto spinner = root["spinner"];
    campaign.spinner = {spinner.number_if_given("k1"), spinner.number_if_given("k_alpha"),
                        spinner.number_if_given("tilt_deg")};
}

void read_operation(const Setting& turbine, Campaign& campaign) {
    const bool has_power = campaign.reads("power");
    if (has_power) turbine.require("rotor_diameter_m");
    const InputReader input{turbine, campaign, has_power};
    campaign.turbine.cut_in = input("cut_in_m_s");
    campaign.turbine.cut_out = input("cut_out_m_s");
    if (has_power && !turbine.has("control")) {
        const KeyDefault& usual = turbine.declaration("control").absent;
        campaign.inputs.push_back({turbine["control"].name(), usual.yaml, true, usual.source});
    }
    campaign.turbine.pitch_control = turbine["control"].word() == "pitch";
}

void read_limits(const Setting& section, Campaign& campaign) {
    const bool compares = campaign.reads("reference_speed") && campaign.reads("spinner_speed");
    auto& limits = campaign.limits;
    const InputReader consistency{section, campaign, compares && campaign.reads("power")};
    limits.of_bin_power = consistency.share("bin_power_percent");
    limits.of_rated_power = consistency.share("rated_power_percent");
    limits.of_aep = consistency.share("aep_percent");
    limits.repeat_factor = consistency("repeat_factor");
    limits.bin_minutes = section["bin_minutes"].number();
    limits.hours = section["hours"].number();
    limits.direction = InputReader{section, campaign, compares}.share("direction_percent");
    limits.control = InputReader{section, campaign, campaign.reads("control_speed")}.share("control_percent");
    const auto speeds = section["stability_speeds_m_s"].items();
    limits.stability_speeds.low = speeds[0].number();
    limits.stability_speeds.high = speeds[1].number({limits.stability_speeds.low, possible_speed.high});
}

void read_descriptions(const Setting& section, Campaign& campaign) {
    for (const auto& key : section.declared_keys()) {
        const bool is_given = section.has(key) && !section[key].is_empty();
        campaign.descriptions.push_back(
            {key, section.declaration(key).help, is_given ? section[key].text() : ""});
    }
}

}  // namespace

double InputReader::operator()(std::string_view key, const KeyDefault& absent) const {
    const bool is_given = section.has(key);
    if (!is_given && !bears_on_results) return parse_number(absent.yaml).value_or(no_value);
    const auto setting = section.value_or(key, absent.yaml);
    const double value = setting.number();
    if (bears_on_results)
        campaign.inputs.push_back({setting.name(), fmt::format("{:.10g}", value), !is_given,
                                   is_given ? "the campaign file" : absent.source});
    return value;
}

const DataSource* Campaign::source_of(std::string_view signal) const {
    const auto found = std::ranges::find_if(sources, [signal](const DataSource& source) {
        return std::ranges::count(source.channels, signal, &Channel::signal) > 0;
    });
    return found == sources.end() ? nullptr : &*found;
}

Campaign parse_campaign(Settings& settings, Monitor& monitor, bool may_be_fleet) {
    const Setting root(settings, campaign_keys(), monitor);
    Campaign campaign;
    campaign.may_be_fleet = may_be_fleet;
    campaign.name = root["name"].text();
    campaign.simulated = root["simulated"].flag();
    campaign.lidar = root["reference"].word() == "lidar";
    if (root.has("averaging_s")) campaign.averaging = std::chrono::seconds(root["averaging_s"].integer());
    read_turbine(root, campaign);
    parsing::read_sources(root, campaign);
    read_operation(root["turbine"], campaign);
    parsing::read_site(root, campaign);
    parsing::read_filters(root, campaign);
    parsing::read_transfer(root, campaign);
    parsing::read_uncertainty(root, campaign);
    parsing::read_curve(root, campaign);
    read_limits(root["checks"], campaign);
    const auto class_s = root["class_s"];
    if (class_s.has("scenario")) campaign.base_scenario = class_s["scenario"].path();
    campaign.class_s_coverage = class_s["coverage"].number();
    read_descriptions(root["description"], campaign);
    return campaign;
}

}  // namespace spinwind::measure
