#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/words.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind::parsing {
namespace {

constexpr double max_period_samples = 1e6;

std::vector<double> read_speed_range(const Setting& setting) {
    const double from = setting["from"].number();
    const double to = setting["to"].number({from, setting.declaration("to").form.limits.high});
    const auto step_setting = setting["step"];
    const double step = step_setting.number();
    const auto count = static_cast<std::size_t>((to - from) / step + 1e-9) + 1;
    if (count > max_wind_speeds) {
        step_setting.fail(fmt::format("gives {} wind speeds, but the limit is {}. Use a larger step.", count,
                                      max_wind_speeds));
    }
    std::vector<double> speeds(count);
    for (std::size_t i = 0; i < count; ++i) {
        speeds[i] =
            std::round((from + static_cast<double>(i) * step) * 1e9) / 1e9;  // as a list would spell it
    }
    return speeds;
}

std::vector<double> read_speeds(const Setting& setting) {
    if (setting.is_map()) return read_speed_range(setting);
    std::set<double> speeds;
    for (const auto& item : setting.items()) {
        const double speed = item.number();
        if (!speeds.insert(speed).second) item.fail(fmt::format("has {} twice. Remove one of them.", speed));
    }
    return {speeds.begin(), speeds.end()};
}

void read_series_keys(const Setting& setting, Turbulence& turbulence) {
    for (const auto& pattern : setting["file"].items()) {
        auto tables = pattern.tables();
        std::ranges::stable_sort(tables, is_before_naturally, &Columns::source);
        turbulence.series.insert(turbulence.series.end(), tables.begin(), tables.end());
    }
    for (const auto& column : setting["columns"].items()) {
        if (std::ranges::count(turbulence.columns, column.text()) > 0) {
            column.fail("names one column twice. Name three different columns, for u, v and w.");
        }
        turbulence.columns.push_back(column.text());
    }
    turbulence.align = setting["align"].flag();
}

void read_box_keys(const Setting& setting, Turbulence& turbulence) {
    for (const auto& prefix : setting["prefixes"].items())
        turbulence.boxes.push_back(
            {prefix.results() ? std::filesystem::path(prefix.text()) : prefix.path(), prefix.results()});
    if (setting.has("points") || setting.has("spacing_m")) turbulence.grid = read_grid(setting);
}

void read_turbulence(const Setting& root, Scenario& scenario) {
    const auto setting = root["turbulence"];
    for (const auto& [key, source] : {std::pair("file", "series"), std::pair("prefixes", "boxes")}) {
        if (setting.has(key) && !setting.has("source"))
            setting[key].fail(fmt::format(
                "needs turbulence.source, which says what kind of wind it holds. Add source: {}.", source));
    }
    const std::size_t source = setting["source"].choice();
    const std::vector<std::vector<const char*>> keys_by_source{{"length_scale_m", "gamma"},
                                                               {"scale_parameter_m"},
                                                               {"file", "columns", "align"},
                                                               {"prefixes", "points", "spacing_m"}};
    for (std::size_t other = 0; other < keys_by_source.size(); ++other) {
        if (other == source) continue;
        for (const char* key : keys_by_source[other])
            setting.ignore(key, "with source: " + setting["source"].word());
    }

    auto& turbulence = scenario.turbulence;
    turbulence.source = static_cast<WindSource>(source);
    const auto ratios = setting["sigma_ratios"].items();
    for (std::size_t i = 0; i < 3; ++i) turbulence.sigma_ratios[i] = ratios[i].number();
    switch (turbulence.source) {
        case WindSource::mann:
            turbulence.mann.length_scale = setting["length_scale_m"].number();
            turbulence.mann.gamma = setting["gamma"].number();
            break;
        case WindSource::kaimal:
            turbulence.kaimal_scale = setting["scale_parameter_m"].number();
            break;
        case WindSource::series:
            read_series_keys(setting, turbulence);
            break;
        case WindSource::boxes:
            read_box_keys(setting, turbulence);
            break;
    }
}

void read_sampling(const Setting& root, Scenario& scenario) {
    const auto sampling = root["sampling"];
    const double duration = sampling["duration_s"].number();
    scenario.sampling.rate = sampling["rate_hz"].number();
    const double samples = std::round(duration * scenario.sampling.rate);
    if (samples < 2 || samples > max_period_samples) {
        sampling.fail(fmt::format(
            "gives {} samples per period, but the number must be from 2 to {}. Change duration_s or rate_hz.",
            samples, max_period_samples));
    }
    scenario.sampling.samples = static_cast<std::size_t>(samples);
    if (sampling.has("realisations") || scenario.turbulence.is_generated()) {
        scenario.realisations = sampling["realisations"].integer();
    }
    const auto [amplitude, frequency] = scenario.turbine.vibration;
    if (amplitude > 0 && frequency > 0 &&
        std::abs(std::remainder(2 * frequency, scenario.sampling.rate)) < 1e-9) {
        root.monitor().warning(fmt::format(
            "at a sampling rate of {} Hz, every sample falls on a zero crossing of the {} Hz vibration, so "
            "the vibration has no effect. Change one of the two frequencies slightly.",
            scenario.sampling.rate, frequency));
    }
}

}  // namespace

void read_wind(const Setting& root, Scenario& scenario) {
    scenario.wind_speeds = read_speeds(root["wind_speeds_m_s"]);
    read_turbulence(root, scenario);
    read_sampling(root, scenario);
}

}  // namespace spinwind::parsing
