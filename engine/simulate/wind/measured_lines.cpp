#include "engine/simulate/wind/measured_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/simulate/wind/series_line.hpp"
#include "mann/box/full_field.hpp"

namespace spinwind {
namespace {

constexpr std::size_t most_lines = 100;
constexpr double position_rounding = 0.005;  // in cells: a user writes 3.33 for 10/3

NamedLine placed_line(const Setting& item, const mann::Grid& grid) {
    const std::array metres{item["y_m"].number(), item["z_m"].number()};
    NamedLine named;
    named.name =
        fmt::format("{} at y = {:g} m, z = {:g} m", item["file"].table().source, metres[0], metres[1]);
    for (std::size_t i = 0; i < 2; ++i) {
        double& cells = named.line.position[i] = metres[i] / grid.spacing[i + 1];
        if (std::abs(cells - std::rint(cells)) < position_rounding) cells = std::rint(cells);
        if (cells >= 0 && cells <= static_cast<double>(grid.points[i + 1] - 1)) continue;
        throw InputError(
            {named.name},
            fmt::format("this is outside the grid, where y runs from 0 to {:g} m and z from 0 to {:g} m. "
                        "Both are measured from the box's first point, not from the hub or the ground.",
                        mann::RotorFrame::extent(grid, 1), mann::RotorFrame::extent(grid, 2)));
    }
    return named;
}

void check_apart(const NamedLine& one, const NamedLine& other) {
    const double cells = std::max(std::abs(one.line.position[0] - other.line.position[0]),
                                  std::abs(one.line.position[1] - other.line.position[1]));
    if (cells > 1 - position_rounding) return;
    throw InputError(fmt::format(
        "the lines of {} and of {} {}", other.name, one.name,
        cells == 0
            ? "coincide, but a box can have only one wind series there. Move one of them, or leave it out."
            : "are less than one cell apart, so for this grid they coincide. Make the "
              "spacing finer, or leave one of them out."));
}

/// The first samples all become the box's last plane, whatever their stamps say.
void warn_of_other_start(const WindSeries& series, const WindSeries& first, Monitor& monitor) {
    if (!series.first_seconds || !first.first_seconds || !series.rate) return;
    constexpr double one_day = 86400;
    const bool have_dates = std::min(*series.first_seconds, *first.first_seconds) > one_day;
    const double difference = *series.first_seconds - *first.first_seconds;
    const double lag = std::abs(have_dates ? difference : std::remainder(difference, one_day));
    if (lag * series.rate->hertz < 0.75) return;
    monitor.warning(
        fmt::format("{} and {} start {:.6g} s apart, but the box treats their first samples as simultaneous. "
                    "Cut them so that they start together.",
                    first.name(), series.name(), lag));
}

/// In planes. Each sample stands for the time up to the next one.
double covered_planes(const mann::MeasuredLine& line, std::size_t planes) {
    return std::min(static_cast<double>(planes), std::ceil(static_cast<double>(line.size()) * line.step));
}

/// A shorter line has a mean of zero over its own time, and a longer one has not.
void warn_of_false_shear(const NamedLine& shorter, const NamedLine& longest, std::size_t planes,
                         Monitor& monitor) {
    const auto& u = longest.line.components[0];
    const auto shared = static_cast<std::ptrdiff_t>(covered_planes(shorter.line, planes) / longest.line.step);
    if (shared == 0 || shared >= std::ssize(u)) return;
    const double offset = std::accumulate(u.begin(), u.begin() + shared, 0.0) / static_cast<double>(shared);
    if (std::abs(offset) < 0.05) return;
    monitor.warning(
        fmt::format("{} ends before {}, so their means cover different times. While both series last, this "
                    "adds a constant difference of {:.2g} m/s in u between them. To avoid it, cut both "
                    "series to the same duration.",
                    shorter.name, longest.name, std::abs(offset)));
}

}  // namespace

MeasuredLines read_measured_lines(const Setting& root, const mann::Grid& grid, Monitor& monitor) {
    const auto items = root["constraints"].items();
    if (items.size() > most_lines)
        throw InputError({"--constrain"}, fmt::format("there are {} lines, and a box takes at most {}.",
                                                      items.size(), most_lines));
    std::vector<NamedLine> lines;
    for (const Setting& item : items) {
        const NamedLine named = placed_line(item, grid);
        for (const NamedLine& other : lines) check_apart(named, other);
        lines.push_back(named);
    }
    if (lines.size() >= grid.points[1] * grid.points[2]) {
        throw InputError({"--constrain"},
                         "the cross-section of the box needs more points than there are measured lines. "
                         "Raise the second or the third number of --points.");
    }
    const double speed = root["wind_speed_m_s"].number();
    const BoxClock clock{grid.points[0], speed, speed / grid.spacing[0]};
    const auto columns =
        root.has("columns") ? gather(root["columns"].items(), &Setting::text) : std::vector<std::string>{};
    const auto rate = root.has("rate_hz") ? std::optional(root["rate_hz"].number()) : std::nullopt;
    MeasuredLines measured;
    const auto all = gather(items, [&](const Setting& item) {
        return read_series_or_samples(item["file"].table(), columns, rate, monitor);
    });
    const bool has_spinner = std::ranges::any_of(all, &WindSeries::is_of_spinner);
    for (std::size_t i = 0; i < all.size(); ++i) {
        warn_of_other_start(all[i], all.front(), monitor);
        // Beside a spinner's samples, the other series are taken to have v as the box has.
        const SeriesTurns turns{root["align"].flag(),
                                root["mirror_v"].flag() && all[i].is_of_spinner == has_spinner};
        monitor.note(measured.notes.emplace_back(take_series(all[i], clock, turns, lines[i], monitor)));
        measured.files.emplace_back(all[i].name());
    }
    std::ranges::stable_sort(lines, {}, [&clock](const NamedLine& named) {
        return std::pair(-covered_planes(named.line, clock.planes), named.line.step);
    });
    for (const NamedLine& named : lines) warn_of_false_shear(named, lines.front(), clock.planes, monitor);
    for (NamedLine& named : lines) {
        measured.lines.push_back(std::move(named.line));
        measured.names.push_back(std::move(named.name));
    }
    return measured;
}

}  // namespace spinwind
