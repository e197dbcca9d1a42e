#include "engine/simulate/wind/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/sample_clock.hpp"
#include "engine/io/table_reader.hpp"

namespace spinwind {
namespace {

constexpr std::array components{&WindVector::x, &WindVector::y, &WindVector::z};

/// What loggers write when they have no value.
bool is_missing_code(double value) {
    constexpr std::array codes{99.9,   99.99,  99.999, 999.0,  999.9,   999.99,
                               6999.0, 7999.0, 9999.0, 9999.9, 9999.99, 99999.0};
    return std::ranges::count(codes, std::abs(value)) > 0 || std::abs(value) > codes.back();
}

}  // namespace

WindSeries read_series(const std::filesystem::path& file, const std::vector<std::string>& columns,
                       double rate) {
    constexpr const char* remedy = "A series must have no gaps: fill it, or cut the file there.";
    TableReader table(file, columns);
    WindSeries series{{file.string(), table.checksum()}, {}, {}};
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
                const auto cause = std::isnan(value)
                                       ? "missing"
                                       : fmt::format("{}, a logger's code for a missing value", value);
                throw InputError(table.where(),
                                 fmt::format("{} is {}. {}", in_quotes(columns[i]), cause, remedy));
            }
            sample.*components[i] = value;
        }
        series.lines.push_back(table.where().line);
    }
    clock.check_even(rate, file.string(), series.lines);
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
