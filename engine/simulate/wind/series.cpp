#include "engine/simulate/wind/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/sample_clock.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {
namespace {

constexpr std::array components{&WindVector::x, &WindVector::y, &WindVector::z};

/// Loggers write such values when they have none.
bool is_missing_code(double value) {
    return std::abs(value) >= 99;
}

void warn_of_spikes(const WindSeries& series, Monitor& monitor) {
    constexpr double deviations = 10;
    for (std::size_t i = 0; i < 3; ++i) {
        Moments moments;
        for (const auto& sample : series.samples) moments.add(sample.*components[i]);
        const auto spike = std::ranges::find_if(
            series.samples, [&, limit = deviations * moments.standard_deviation()](const WindVector& sample) {
                return std::abs(sample.*components[i] - moments.mean) > limit;
            });
        if (spike == series.samples.end()) continue;
        monitor.warning(
            fmt::format("{}:{}: {} is {}, over {} standard deviations from its mean. If that is no wind, "
                        "it spoils the results.",
                        series.file.path, series.lines[spike - series.samples.begin()], "uvw"[i],
                        (*spike).*components[i], deviations));
    }
}

}  // namespace

WindSeries read_series(const Columns& source, const std::vector<std::string>& columns, double rate,
                       Monitor& monitor) {
    constexpr const char* remedy = "A series must have no gaps: fill it, or cut the file there.";
    TableReader table(source, columns);
    WindSeries series{{source.source, table.checksum()}, {}, {}, {}};
    SampleClock clock;
    while (table.next_row()) {
        clock.read(table);
        if (const auto empty = table.skipped_empty_row();
            empty && !clock.has_stamps() && !series.samples.empty()) {
            throw InputError(*empty, fmt::format("the row's values are missing. {}", remedy));
        }
        auto& sample = series.samples.emplace_back();
        for (std::size_t i = 0; i < 3; ++i) {
            const double value = table.number(i);
            if (std::isnan(value) || is_missing_code(value)) {
                const auto cause =
                    std::isnan(value)
                        ? "missing"
                        : fmt::format(
                              "{}, which is no wind in m/s but may be a logger's code for a missing value",
                              value);
                throw InputError(table.where(),
                                 fmt::format("{} is {}. {}", in_quotes(columns[i]), cause, remedy));
            }
            sample.*components[i] = value;
        }
        series.lines.push_back(table.where().line);
    }
    clock.check_even(rate, source.source, series.lines);
    series.start = clock.start();
    warn_of_spikes(series, monitor);
    return series;
}

WindVector mean_wind(std::span<const WindVector> samples) {
    WindVector mean{};
    for (const auto& sample : samples) {
        for (const auto component : components)
            mean.*component += sample.*component / static_cast<double>(samples.size());
    }
    return mean;
}

std::array<std::vector<double>, 3> cut_period(const WindSeries& series, std::size_t first, std::size_t count,
                                              bool align) {
    const auto samples = std::span(series.samples).subspan(first, count);
    for (std::size_t i = 0; i < 3; ++i) {
        const auto [least, most] = std::ranges::minmax(samples, {}, components[i]);
        if (most.*components[i] - least.*components[i] <= 1e-12 * std::abs(most.*components[i])) {
            throw InputError(
                {series.file.path, series.lines[first]},
                fmt::format("{} is constant from here to line {}, so it holds no turbulence. Check the "
                            "columns, or cut that period out.",
                            "uvw"[i], series.lines[first + count - 1]));
        }
    }
    const WindReading mean = align ? reading_of(mean_wind(samples)) : WindReading{};
    const Rotation about_z(-mean.yaw);
    const Rotation about_y(-mean.inclination);
    std::array<std::vector<double>, 3> period;
    for (const auto& sample : samples) {
        const WindVector turned = about_y.upwards(about_z.sideways(sample));
        for (std::size_t i = 0; i < 3; ++i) period[i].push_back(turned.*components[i]);
    }
    return period;
}

}  // namespace spinwind
