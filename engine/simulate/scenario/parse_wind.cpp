#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/simulate/scenario/parse.hpp"
#include "mann/generate/lattice.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind::parsing {
namespace {

constexpr Limits speed_limits{0.5, 100};
constexpr std::size_t max_wind_speeds = 1000;
constexpr double max_period_samples = 1e6;

std::vector<double> read_speed_range(const Setting& setting) {
    setting.with_keys({"from", "to", "step"});
    const double from = setting.required("from").number(speed_limits);
    const double to = setting.required("to").number({from, speed_limits.high});
    const auto step_setting = setting.optional("step", "1");
    const double step = step_setting.number({1e-3, 100});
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
    for (const auto& item : setting.items(1, max_wind_speeds)) {
        const double speed = item.number(speed_limits);
        if (!speeds.insert(speed).second) item.fail(fmt::format("has {} twice. Remove one of them.", speed));
    }
    return {speeds.begin(), speeds.end()};
}

void read_series_keys(const Setting& setting, const std::filesystem::path& folder, Turbulence& turbulence) {
    turbulence.files = {setting.required("file").path(folder)};
    for (const auto& column : setting.optional("columns", "[u, v, w]").items(3, 3)) {
        if (std::ranges::count(turbulence.columns, column.text()) > 0) {
            column.fail("names one column twice. Name those of u, v and w.");
        }
        turbulence.columns.push_back(column.text());
    }
    turbulence.align = setting.optional("align", "false").flag();
}

void read_box_keys(const Setting& setting, const std::filesystem::path& folder, Turbulence& turbulence) {
    for (const auto& prefix : setting.required("prefixes").items(1, 10'000))
        turbulence.files.push_back(prefix.path(folder));
    if (!setting.has("points") && !setting.has("spacing_m")) return;
    const auto points = setting.required("points").items(3, 3);
    const auto spacing = setting.required("spacing_m").items(3, 3);
    auto& grid = turbulence.grid.emplace();
    for (std::size_t axis = 0; axis < 3; ++axis) {
        grid.points[axis] = points[axis].integer(1, mann::max_axis_points);
        grid.spacing[axis] = spacing[axis].number({1e-6, 1e6});
    }
}

void read_turbulence(const Setting& root, const std::filesystem::path& folder, Scenario& scenario) {
    const std::vector<std::string> sources{"mann", "kaimal", "series", "boxes"};
    const std::vector<std::vector<std::string>> own_keys{{"length_scale_m", "gamma"},
                                                         {"scale_parameter_m"},
                                                         {"file", "columns", "align"},
                                                         {"prefixes", "points", "spacing_m"}};
    std::vector<std::string> keys{"source", "sigma_ratios"};
    for (const auto& group : own_keys) keys.insert(keys.end(), group.begin(), group.end());
    const auto setting = root.section("turbulence", keys);
    for (const auto& [key, source] : {std::pair("file", "series"), std::pair("prefixes", "boxes")}) {
        if (setting.has(key) && !setting.has("source"))
            setting.required(key).fail(
                fmt::format("needs turbulence.source to say what it holds. Add source: {}.", source));
    }
    const std::size_t source = setting.optional("source", "mann").choice(sources);
    for (const auto& key : std::span(keys).subspan(2)) {
        if (std::ranges::count(own_keys[source], key) == 0)
            ignore(setting, key, "with source: " + sources[source], scenario);
    }

    auto& turbulence = scenario.turbulence;
    turbulence.source = static_cast<WindSource>(source);
    const auto ratios = setting.optional("sigma_ratios", "[1, 0.8, 0.5]").items(3, 3);
    for (std::size_t i = 0; i < 3; ++i) turbulence.sigma_ratios[i] = ratios[i].number({0, 5});
    switch (turbulence.source) {
        case WindSource::mann:
            turbulence.mann.length_scale = setting.optional("length_scale_m", "33.6").number({0.1, 1e4});
            turbulence.mann.gamma = setting.optional("gamma", "3.9").number({0, mann::max_gamma});
            break;
        case WindSource::kaimal:
            turbulence.kaimal_scale = setting.optional("scale_parameter_m", "42").number({0.1, 1e4});
            break;
        case WindSource::series:
            read_series_keys(setting, folder, turbulence);
            break;
        case WindSource::boxes:
            read_box_keys(setting, folder, turbulence);
            break;
    }
}

void read_sampling(const Setting& root, Scenario& scenario) {
    const auto sampling = root.section("sampling", {"duration_s", "rate_hz", "realisations"});
    const double duration = sampling.optional("duration_s", "600").number({0.01, 86400});
    scenario.sampling.rate = sampling.optional("rate_hz", "10").number({0.01, 1000});
    const double samples = std::round(duration * scenario.sampling.rate);
    if (samples < 2 || samples > max_period_samples) {
        sampling.fail(
            fmt::format("gives {} samples a period, but must give 2 to {}. Change duration_s or rate_hz.",
                        samples, max_period_samples));
    }
    scenario.sampling.samples = static_cast<std::size_t>(samples);
    if (sampling.has("realisations") || scenario.turbulence.files.empty()) {
        scenario.realisations = sampling.optional("realisations", "64").integer(1, max_realisations);
    }
    const auto [amplitude, frequency] = scenario.turbine.vibration;
    if (amplitude > 0 && frequency > 0 &&
        std::abs(std::remainder(2 * frequency, scenario.sampling.rate)) < 1e-9) {
        scenario.warnings.push_back(
            fmt::format("at {} Hz every sample falls on a zero of the {} Hz vibration, which then has no "
                        "effect. Move one of the two a little.",
                        scenario.sampling.rate, frequency));
    }
}

}  // namespace

void read_wind(const Setting& root, const std::filesystem::path& folder, Scenario& scenario) {
    scenario.wind_speeds = read_speeds(root.optional("wind_speeds_m_s", "{from: 4, to: 16, step: 1}"));
    read_turbulence(root, folder, scenario);
    read_sampling(root, scenario);
}

}  // namespace spinwind::parsing
