#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

void read_reference_intensity(const Setting& setting, Campaign& campaign) {
    campaign.curve.reference_intensity = setting.number();
    if (!campaign.reads("turbulence_intensity") && !campaign.reads("spinner_std") &&
        !(campaign.reads("reference_std") && campaign.reads("reference_speed")))
        setting.fail(
            "needs the turbulence of each record. Add turbulence_intensity, reference_std or spinner_std to "
            "data.columns.");
}

void check_rotor_heights(const Setting& setting, const Campaign& campaign) {
    const double hub = campaign.turbine.hub_height;
    const double radius = campaign.turbine.rotor_diameter / 2;
    std::vector<double> heights;
    for (const auto& [height, signal] : campaign.shear_signals) {
        if (std::abs(height - hub) <= radius) heights.push_back(height);
    }
    if (heights.size() < 2 || heights.front() > hub || heights.back() < hub)
        setting.fail(fmt::format(
            "is rotor_equivalent, which needs speeds at two or more heights within the rotor, from {:g} to "
            "{:g} m. "
            "One must be at or below the hub, and one at or above it. Give them in data.columns.shear.",
            hub - radius, hub + radius));
    if (heights.size() < 3 || heights.front() > hub - radius / 2 || heights.back() < hub + radius / 2)
        setting.warn(
            fmt::format("is based only on the wind speeds at {} m, which cover the rotor poorly. Measure at "
                        "three or more heights, with one below {:g} m and one above {:g} m.",
                        joined_numbers(heights, ", "), hub - radius / 2, hub + radius / 2));
}

void read_curve_speed(const Setting& root, Campaign& campaign) {
    const auto section = root["power_curve"];
    campaign.curve.is_rotor_equivalent = section.has("wind_speed") && section["wind_speed"].word() != "hub";
    if (!campaign.curve.is_rotor_equivalent) {
        if (!campaign.veer_signals.empty())
            root.monitor().warning(
                fmt::format("{}: the wind directions in columns.veer have no effect without "
                            "power_curve.wind_speed: rotor_equivalent.",
                            campaign.source_of(campaign.veer_signals.begin()->second)->where.text()));
        return;
    }
    for (const char* key : {"hub_height_m", "rotor_diameter_m"}) root["turbine"].require(key);
    if (!campaign.reads("reference_speed"))
        section["wind_speed"].fail(
            "is rotor_equivalent, which needs reference_speed. Add that signal to data.columns.");
    check_rotor_heights(section["wind_speed"], campaign);
}

void read_energy(const Setting& aep, Campaign& campaign) {
    auto& curve = campaign.curve;
    for (const auto& item : aep["mean_winds_m_s"].items()) {
        curve.winds.push_back({item.number()});
        if (!std::ranges::is_sorted(curve.winds, std::less_equal(), &WindDistribution::mean))
            item.fail("must rise from one value to the next. Sort the list.");
    }
    if (aep.has("weibull")) {
        const double scale = aep["weibull"]["a_m_s"].number();
        curve.winds.push_back(WindDistribution::weibull(scale, aep["weibull"]["k"].number()));
    }
    curve.block_days = aep.has("block_days") ? aep["block_days"].number() : usual_block_days;
    curve.complete_share = InputReader{aep, campaign, campaign.reads("power")}.share("complete_percent");
}

void read_warranty(const Setting& turbine, Campaign& campaign) {
    if (!turbine.has("warranted_curve"))
        return turbine.warn_if_given("warranted_mode", "without warranted_curve");
    if (!campaign.reads("power"))
        turbine["warranted_curve"].fail(
            "needs a measured power to be compared with. Add power to data.columns.");
    WarrantySettings& warranty = campaign.warranty.emplace();
    warranty.file = turbine["warranted_curve"].table();
    if (turbine.has("warranted_mode")) warranty.mode = turbine["warranted_mode"].text();
}

}  // namespace

void read_curve(const Setting& root, Campaign& campaign) {
    const auto section = root["power_curve"];
    auto& curve = campaign.curve;
    curve.bin_width = section["bin_width_m_s"].number();
    curve.min_records = section["min_records"].integer();
    const auto density = section["reference_density_kg_m3"];
    if (lowercase(density.text()) != "site") curve.reference_density = density.number();
    curve.humidity =
        InputReader{section, campaign, campaign.reads("pressure") && !campaign.reads("density")}("humidity");
    constexpr const char* intensity = "reference_turbulence_intensity";
    if (!campaign.reads("power")) {
        section.warn_if_given(intensity, "without power");
    } else if (section.has(intensity)) {
        read_reference_intensity(section[intensity], campaign);
    }
    read_curve_speed(root, campaign);
    read_energy(root["aep"], campaign);
    read_warranty(root["turbine"], campaign);
}

}  // namespace spinwind::measure::parsing
