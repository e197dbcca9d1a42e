#include "engine/simulate/wind/series_line.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/core/words.hpp"
#include "mann/generate/resampling.hpp"

namespace spinwind {
namespace {

constexpr double time_rounding = 0.05;  // in samples, at the end of the box
constexpr std::size_t fewest_line_samples = 4;

/// How a series went into a line.
struct SeriesUse {
    double ratio = 1;         ///< Its samples for each plane.
    std::size_t samples = 0;  ///< From its start.
    std::array<double, 3> means{};
    bool has_mean_wind = false;  ///< Or else the user has removed it.
};

/// The series' samples for each plane of the box.
double samples_per_plane(const WindSeries& series, const BoxClock& clock) {
    if (!series.rate) {
        if (series.samples.size() == clock.planes) return 1;
        throw InputError(
            {series.name()},
            fmt::format("the series has no timestamps, and its {} do not match the box's {} planes. Give the "
                        "rate of the series with --rate. The rate of the box is {:.6g} Hz.",
                        counted(series.samples.size(), "sample"), clock.planes, clock.rate));
    }
    const auto [rate, uncertainty] = *series.rate;
    const double ratio = rate / clock.rate;
    const double planes =
        std::min(static_cast<double>(clock.planes), static_cast<double>(series.samples.size()) / ratio);
    const double allowed = uncertainty / rate + time_rounding / (planes * std::max(ratio, 1.0));
    const double simple = ratio >= 1 ? std::rint(ratio) : 1 / std::rint(1 / ratio);
    return std::abs(simple / ratio - 1) <= allowed ? simple : ratio;
}

std::string rate_note(const WindSeries& series, double ratio, const BoxClock& clock) {
    if (!series.rate)
        return fmt::format("The series has no timestamps, so each sample is used as one plane, at {:.6g} Hz.",
                           clock.rate);
    if (ratio == 1) return fmt::format("The series has the box's rate of {:.6g} Hz.", clock.rate);
    if (ratio > 1)
        return fmt::format("The series is filtered and resampled from {:.6g} Hz to the box's {:.6g} Hz.",
                           ratio * clock.rate, clock.rate);
    return fmt::format(
        "The series' rate is {:.6g} Hz and the box's is {:.6g} Hz, so the wind between its samples is drawn "
        "from the model.",
        ratio * clock.rate, clock.rate);
}

void warn_of_length(const std::string& name, std::size_t samples, double ratio, const BoxClock& clock,
                    Monitor& monitor) {
    const double planes = static_cast<double>(samples) / ratio;
    const auto of_box = static_cast<double>(clock.planes);
    if (std::abs(planes - of_box) < std::max(1.0, 1 / ratio)) return;
    monitor.warning(fmt::format("{}: the series lasts {:.6g} s, and the box lasts {:.6g} s. {}", name,
                                planes / clock.rate, of_box / clock.rate,
                                planes < of_box
                                    ? "After the series ends, the line continues with simulated turbulence."
                                    : "Only the start of the series is used."));
}

void warn_of_mean(const std::string& name, const WindVector& mean, const BoxClock& clock, Monitor& monitor) {
    const WindReading reading = reading_of(mean);
    if (const double angle = degrees(direction_of(std::hypot(mean.y, mean.z), mean.x)); angle > 10) {
        monitor.warning(
            fmt::format("{}: the mean wind is {:.0f}° away from u, but the components are used as they are. "
                        "To rotate the series into its mean wind, add --align.",
                        name, angle));
    }
    if (std::abs(reading.horizontal_speed / clock.wind_speed - 1) > 0.1) {
        monitor.warning(
            fmt::format("{}: the series' mean speed is {:.2f} m/s, but the box moves at {:g} m/s. "
                        "If shear does not explain that, check --wind-speed.",
                        name, reading.horizontal_speed, clock.wind_speed));
    }
}

/// Returns the mean.
double remove_mean(std::vector<double>& values) {
    const double mean =
        std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    for (double& value : values) value -= mean;
    return mean;
}

void require_enough(std::size_t count, const WindSeries& series) {
    if (count >= fewest_line_samples) return;
    throw InputError(
        series.places.last(),
        fmt::format("the series gives the box only {}, but a line needs {}. Check the file and its rate.",
                    counted(count, "value"), fewest_line_samples));
}

/// Gives the line its values.
SeriesUse fill_line(const WindSeries& series, const BoxClock& clock, bool align, mann::MeasuredLine& line) {
    require_enough(series.samples.size(), series);
    SeriesUse use;
    const double ratio = use.ratio = samples_per_plane(series, clock);
    const auto up_to = [](double last) { return static_cast<std::size_t>(last + 1e-9) + 1; };
    const double at_last_plane = static_cast<double>(clock.planes - 1) * ratio;
    use.samples = std::min(series.samples.size(),
                           up_to(ratio > 1 ? at_last_plane + std::ceil(ratio) - 1 : at_last_plane));
    const std::size_t count =
        ratio > 1 ? std::min(clock.planes, up_to(static_cast<double>(use.samples - 1) / ratio)) : use.samples;
    require_enough(count, series);

    line.step = std::max(1.0, 1 / ratio);
    if (std::abs(line.step - std::rint(line.step)) < 1e-9) line.step = std::rint(line.step);  // 1/(1/93) < 93
    line.components = cut_period(series, 0, use.samples, align);
    for (std::size_t i = 0; i < 3; ++i) {
        auto& values = line.components[i];
        use.means[i] = remove_mean(values);
        if (ratio > 1) remove_mean(values = mann::resampled(values, ratio, count, ratio));
    }
    const auto& u = line.components[0];
    const double variance =
        std::inner_product(u.begin(), u.end(), u.begin(), 0.0) / static_cast<double>(count);
    const WindVector mean = mean_wind(series.samples);
    use.has_mean_wind = square(mean.x) + square(mean.y) > std::max(variance, square(clock.wind_speed / 4));
    return use;
}

}  // namespace

std::string take_series(const WindSeries& series, const BoxClock& clock, SeriesTurns turns, NamedLine& named,
                        Monitor& monitor) {
    const auto [align, mirror] = turns;
    const SeriesUse use = fill_line(series, clock, align, named.line);
    if (align && !use.has_mean_wind)
        throw InputError({series.name()},
                         "the series has no mean wind, so --align cannot rotate it. Leave out --align.");
    if (use.has_mean_wind)
        warn_of_mean(named.name, {use.means[0], use.means[1], use.means[2]}, clock, monitor);
    warn_of_length(named.name, series.samples.size(), use.ratio, clock, monitor);
    if (mirror) {
        for (double& v : named.line.components[1]) v = -v;
    } else if (series.is_of_spinner) {
        monitor.warning(
            named.name +
            ": v is taken as it is given. A spinner's v points to the right, seen from upwind, and a "
            "box's v to the left. To give the box the true direction of the wind, add --mirror-v.");
    }
    std::string note =
        fmt::format("The box passes through {}. It uses {} of the series' {}. {}", named.name,
                    use.samples == series.samples.size() ? "all" : fmt::format("the first {}", use.samples),
                    counted(series.samples.size(), "sample"), rate_note(series, use.ratio, clock));
    if (align) note += " The series is rotated into its mean wind.";
    note += fmt::format(" The means of {} m/s are removed from u, v and w.",
                        joined_numbers(use.means, ", ", "{:.3f}"));
    if (mirror) note += " The sign of v is changed.";
    if (!named.line.is_on_grid())
        note +=
            " The line lies between grid points. The wind at the surrounding points is similar to the "
            "series, but not equal to it.";
    return note;
}

}  // namespace spinwind
