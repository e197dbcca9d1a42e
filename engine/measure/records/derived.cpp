#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/angle.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/rotor_equivalent.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

/// Adds the signal unless it was read. A value that is not finite is missing.
template <class Function>
void derive(Records& records, const std::string& name, Function value_of) {
    if (records.signals.contains(name)) return;
    records.signals[name] = series_of(records.times.size(), [&value_of](std::size_t row) {
        const double value = value_of(row);
        return std::isfinite(value) ? value : no_value;
    });
}

void derive_ratio(Records& records, const std::string& name, const char* over, const char* under) {
    const Series* upper = records.find(over);
    const Series* lower = records.find(under);
    if (upper != nullptr && lower != nullptr)
        derive(records, name, [=](std::size_t row) { return (*upper)[row] / (*lower)[row]; });
}

/// The least-squares slope of ln U on ln z.
void derive_shear(const Campaign& campaign, Records& records) {
    if (campaign.shear_signals.empty()) return;
    Moments heights;
    for (const auto& [height, signal] : campaign.shear_signals) heights.add(std::log(height));
    std::vector<std::pair<double, const Series*>> terms;
    for (const auto& [height, signal] : campaign.shear_signals)
        terms.emplace_back((std::log(height) - heights.mean) / heights.sum_of_squares, records.find(signal));
    derive(records, "shear", [&terms](std::size_t row) {
        double slope = 0;
        for (const auto& [weight, speeds] : terms) slope += weight * std::log((*speeds)[row]);
        return slope;
    });
}

void derive_density(const Campaign& campaign, Records& records) {
    const Series* temperature = records.find("temperature");
    const Series* pressure = records.find("pressure");
    const Series* humidity = records.find("humidity");
    if (temperature == nullptr || pressure == nullptr) return;
    derive(records, "density", [&](std::size_t row) {
        const bool measured = humidity != nullptr && !std::isnan((*humidity)[row]);
        return air_density((*temperature)[row], (*pressure)[row],
                           measured ? (*humidity)[row] : campaign.curve.humidity);
    });
}

/// Through the standard atmosphere (ISO 2533), whose temperature falls by 6.5 K a kilometre.
void move_air_to_hub(const Campaign& campaign, Records& records, Notes& notes) {
    constexpr double lapse_rate = 0.0065;
    constexpr double pressure_exponent = 5.2559;
    const auto below_hub = [&campaign](double DataSource::*height) {
        for (const auto& source : campaign.sources) {
            if (!std::isnan(source.*height)) return campaign.turbine.hub_height - source.*height;
        }
        return 0.0;
    };
    const auto note = [&](const char* signal, double rise) {
        notes.corrections.push_back(
            fmt::format("The {} is corrected from {:g} m to the hub height of {:g} m.", signal,
                        campaign.turbine.hub_height - rise, campaign.turbine.hub_height));
        SourceNotes{notes, campaign.source_of(signal)->name}.note(ReadingStep::Action::corrected,
                                                                  notes.corrections.back());
    };
    if (const double rise = below_hub(&DataSource::temperature_height); rise != 0) {
        for (double& temperature : records.signals.at("temperature")) temperature -= lapse_rate * rise;
        note("temperature", rise);
    }
    if (const double rise = below_hub(&DataSource::pressure_height); rise != 0) {
        const Series& at_hub = records.signals.at("temperature");
        Series& pressures = records.signals.at("pressure");
        for (std::size_t row = 0; row < pressures.size(); ++row)
            pressures[row] *= std::pow(at_hub[row] / (at_hub[row] + lapse_rate * rise), pressure_exponent);
        note("pressure", rise);
    }
}

void derive_direction(Records& records, Notes& notes) {
    const Series* nacelle = records.find("nacelle");
    const Series* yaw = records.find("yaw");
    if (nacelle != nullptr && yaw != nullptr && !records.signals.contains("direction")) {
        derive(records, "direction", [=](std::size_t row) { return (*nacelle)[row] + (*yaw)[row]; });
        notes.corrections.emplace_back(
            "The wind direction is the nacelle direction plus the yaw misalignment.");
    }
    for (auto& [name, values] : records.signals) {
        if (name == "direction" || name == "nacelle") std::ranges::transform(values, values.begin(), compass);
        if (name == "yaw")
            std::ranges::transform(values, values.begin(),
                                   [](double angle) { return angle > 180 ? angle - 360 : angle; });
    }
}

void calibrate_site(const Site& site, Records& records, Notes& notes) {
    const Series* directions = records.find("direction");
    if (site.calibration.empty() || directions == nullptr) return;
    Series& speeds = records.signals.at("reference_speed");
    for (std::size_t row = 0; row < speeds.size(); ++row) {
        const auto bin = std::ranges::find_if(
            site.calibration, [&](const auto& entry) { return entry.first.holds((*directions)[row]); });
        if (bin != site.calibration.end()) speeds[row] *= bin->second;
    }
    std::vector<std::string> factors;
    for (const auto& [sector, factor] : site.calibration)
        factors.push_back(fmt::format("{} from {:g}° to {:g}°", factor, sector.from, sector.to()));
    notes.corrections.push_back(
        fmt::format("The reference speed is multiplied by the site calibration: {}.", joined(factors, ", ")));
}

/// Values in a unit that is too large are all possible, one by one.
void check_scales(const Campaign& campaign, const Records& records, Notes& notes) {
    const auto largest = [&records](const std::string& name) {
        double most = 0;
        if (const Series* values = records.find(name)) {
            for (const double value : *values) most = value > most ? value : most;
        }
        return most;
    };
    const double power = largest("power");
    if (power > 0 && power < 0.0015 * campaign.turbine.rated_power &&
        largest(records.first_of({"reference_speed", "spinner_speed", "nacelle_speed"})) > 7) {
        const DataSource* source = campaign.source_of("power");
        throw InputError(
            source->where,
            fmt::format("the highest power is {:g} kW, too low for a rated power of {:g} kW. If it is in MW, "
                        "set {}.units.power. That key also overrides a unit in the column's name.",
                        power, campaign.turbine.rated_power, source->key));
    }
    if (const double direction = largest("direction");
        direction > 0 && direction <= 2 * pi + 0.01 && records.times.size() > 100)
        notes.monitor.warning(
            "no wind direction is above 6.3°. If the directions are in radians, set units.direction to rad.");
}

}  // namespace

double air_density(double temperature, double pressure, double humidity) {
    constexpr double dry_air = 287.05;
    constexpr double vapour = 461.5;
    const double vapour_pressure = 0.0000205 * std::exp(0.0631846 * temperature);
    return (pressure / dry_air - humidity * vapour_pressure * (1 / dry_air - 1 / vapour)) / temperature;
}

void derive_signals(const Campaign& campaign, Records& records, Notes& notes) {
    check_scales(campaign, records, notes);
    derive_direction(records, notes);
    move_air_to_hub(campaign, records, notes);
    derive_density(campaign, records);
    derive_shear(campaign, records);
    derive_ratio(records, "turbulence_intensity", "reference_std", "reference_speed");
    if (!records.signals.contains("turbulence_intensity") && records.signals.contains("spinner_std")) {
        const auto speed = records.first_of({"free_speed", "reference_speed", "spinner_speed"});
        derive_ratio(records, "turbulence_intensity", "spinner_std", speed.c_str());
        notes.corrections.push_back(
            fmt::format("The turbulence intensity is spinner_std divided by {}.", speed));
    }
    derive_ratio(records, "control_ratio", "reference_speed", "control_speed");
    calibrate_site(campaign.site, records, notes);
    if (campaign.curve.is_rotor_equivalent) derive_rotor_equivalent(campaign, records, notes);
}

void derive_power_coefficient(const Campaign& campaign, Records& records) {
    const Series* power = records.find("power");
    const Series* speed = records.find(records.first_of({"reference_speed", "free_speed"}));
    const Series* density = records.find("density");
    if (power == nullptr || speed == nullptr) return;
    derive(records, "cp", [&](std::size_t row) {
        constexpr double calm = 0.01;  // so that power with no wind breaks the limit, and is not just missing
        return (*power)[row] / wind_power(campaign.turbine,
                                          density != nullptr ? (*density)[row] : standard_density,
                                          std::max((*speed)[row], calm));
    });
}

}  // namespace spinwind::measure
