#include "engine/simulate/scenario/response_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <utility>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {
namespace {

using ResponsePoints = std::vector<ResponsePoint>;

struct ResponseRows {
    ResponsePoints points;
    bool has_speeds = false;  ///< Some cell of that column holds something, if only text.
};

ResponseRows read_response_rows(TableReader& table) {
    ResponseRows rows;
    while (table.next_row()) {
        const double angle = table.number(0);
        const double deviation = table.number(1);
        const auto fail = [&table](const std::string& message) { throw InputError(table.where(), message); };
        if (std::isnan(angle) || std::isnan(deviation))
            fail("a value is missing. Fill it in, or remove the row.");
        if (std::abs(angle) > 180)
            fail(fmt::format(
                "angle_deg is {}, which is outside ±180. Measure the angle from the sensor's axis.", angle));
        if (std::abs(deviation) > 0.5) {
            fail(fmt::format(
                "deviation is {}, which is outside ±0.5. It must be a fraction: write 2.5 % as 0.025.",
                deviation));
        }
        const bool has_speed = table.has(2) && !table.plain_cell(table.index_of(2)).empty();
        const auto speed = has_speed ? table.number_if_any(table.index_of(2)) : std::nullopt;
        rows.has_speeds |= has_speed;
        rows.points.push_back({angle, deviation, speed.value_or(no_value), table.line()});
    }
    return rows;
}

ResponseRun run_of(ResponsePoints points) {
    Moments speeds;
    for (const ResponsePoint& point : points) speeds.add(point.wind_speed);
    std::ranges::stable_sort(points, {}, &ResponsePoint::angle_deg);
    return {speeds.mean, std::move(points)};
}

/// A run ends where the next speed is more than `ratio` times as high.
std::vector<ResponseRun> runs_of(ResponsePoints points, double ratio) {
    std::ranges::stable_sort(points, {}, &ResponsePoint::wind_speed);
    std::vector<ResponseRun> runs;
    for (std::size_t first = 0, end = 1; end <= points.size(); ++end) {
        if (end < points.size() && points[end].wind_speed <= ratio * points[end - 1].wind_speed) continue;
        runs.push_back(run_of({points.data() + first, points.data() + end}));
        first = end;
    }
    return runs;
}

/// The second of two rows with one angle. Null if there are none.
const ResponsePoint* repeated_angle(const ResponseRun& run) {
    const auto first = std::ranges::adjacent_find(run.points, {}, &ResponsePoint::angle_deg);
    return first == run.points.end() ? nullptr : &*(first + 1);
}

bool has_each_angle_once(const ResponseRun& run) {
    return repeated_angle(run) == nullptr;
}

/// Its highest wind speed over its lowest.
double speed_ratio(const ResponseRun& run) {
    const auto [slowest, fastest] = std::ranges::minmax(run.points, {}, &ResponsePoint::wind_speed);
    return fastest.wind_speed > 0 ? fastest.wind_speed / slowest.wind_speed : 1;
}

/// Whether the run leaves out no more than a third of the table's angles in one piece. Otherwise it may be
/// only a part of a curve, for which the tunnel ran at another speed.
bool covers_angles(const ResponseRun& run, const ResponseRun& all) {
    const double first = all.points.front().angle_deg;
    const double last = all.points.back().angle_deg;
    double before = first;
    double gap = last - run.points.back().angle_deg;
    for (const ResponsePoint& point : run.points)
        gap = std::max(gap, point.angle_deg - std::exchange(before, point.angle_deg));
    const auto has_angle = [&run](const ResponsePoint& point) {
        return std::ranges::binary_search(run.points, point.angle_deg, {}, &ResponsePoint::angle_deg);
    };
    return gap <= (last - first) / 3 || std::ranges::all_of(all.points, has_angle);
}

/// A table may give the speed that the tunnel measured in each row. So this takes the coarsest division that
/// gives a curve at each speed. Throws InputError if the rows cannot be divided.
std::vector<ResponseRun> runs_by_speed(const ResponsePoints& points, const std::string& source) {
    for (const ResponsePoint& point : points) {
        if (!(point.wind_speed >= 0 && point.wind_speed <= 100))
            throw InputError(
                {source, point.line},
                "wind_speed_m_s must be a number from 0 to 100, with no unit. Give the tunnel's speed.");
    }
    constexpr double one_speed = 1.06;  // less than from 15 to 16 m/s
    constexpr std::array ratios{1.05, 1.03, 1.02, 1.01, 1.0};
    for (const double ratio : ratios) {
        auto runs = runs_of(points, ratio);
        const auto is_curve = [](const ResponseRun& run) {
            return run.points.size() > 1 && has_each_angle_once(run) && speed_ratio(run) <= one_speed;
        };
        if (std::ranges::all_of(runs, is_curve)) return runs;
    }
    auto runs = runs_of(points, ratios.front());
    for (const ResponseRun& run : runs) {
        const Location where{source, run.points.front().line};
        if (run.points.size() < 2)
            throw InputError(
                where,
                fmt::format("this is the only row at {:g} m/s. Give two or more angles at each wind speed.",
                            run.wind_speed));
        if (speed_ratio(run) > 1.1)
            throw InputError(where, fmt::format("the wind speeds around {:.3g} m/s do not fall into clear "
                                                "groups. Give each row the speed that the tunnel was set to.",
                                                run.wind_speed));
    }
    return runs;
}

}  // namespace

std::vector<ResponseRun> read_response_runs(const Columns& columns, std::vector<InputFile>& files_read,
                                            Monitor& monitor) {
    TableReader table(columns, {"angle_deg", "deviation"}, {"wind_speed_m_s"}, {.monitor = &monitor});
    const auto [points, has_speeds] = read_response_rows(table);
    if (points.size() < 2)
        throw InputError({columns.source},
                         "the table has fewer than two rows. Give one for each measured angle.");
    files_read.push_back({columns.source, table.checksum()});
    const ResponseRun all{no_value, run_of(points).points};
    if (!has_speeds) return {all};
    const auto as_one_curve = [&](const std::string& cause) {
        monitor.warning(cause + " No angle appears twice, so all rows are read as one curve.");
        return std::vector{all};
    };
    std::vector<ResponseRun> runs;
    try {
        runs = runs_by_speed(points, columns.source);
    } catch (const InputError& error) {
        if (!has_each_angle_once(all)) throw;
        return as_one_curve(error.what());
    }
    for (const ResponseRun& run : runs) {
        if (covers_angles(run, all)) continue;
        const std::string cause =
            fmt::format("{}: the rows at {:.3g} m/s cover only a part of the table's angles.", columns.source,
                        run.wind_speed);
        if (has_each_angle_once(all)) return as_one_curve(cause);
        monitor.warning(cause +
                        " At that wind speed, the response is interpolated between the rows, and is held "
                        "constant outside them.");
    }
    return runs;
}

Curve ResponseTable::at(double wind_speed) const {
    if (!(wind_speed > wind_speeds.front())) return curves.front();
    const std::size_t below = std::ranges::upper_bound(wind_speeds, wind_speed) - wind_speeds.begin() - 1;
    if (below + 1 == curves.size() || wind_speed == wind_speeds[below]) return curves[below];
    const Curve& slower = curves[below];
    const Curve& faster = curves[below + 1];
    const double share = (wind_speed - wind_speeds[below]) / (wind_speeds[below + 1] - wind_speeds[below]);
    Curve between;
    std::ranges::set_union(slower.x, faster.x, std::back_inserter(between.x));
    between.y =
        gather(between.x, [&](double angle) { return std::lerp(slower(angle), faster(angle), share); });
    return between;
}

ResponseTable read_response_table(const Columns& columns, std::vector<InputFile>& files_read,
                                  Monitor& monitor) {
    ResponseTable table;
    for (const ResponseRun& run : read_response_runs(columns, files_read, monitor)) {
        if (const ResponsePoint* again = repeated_angle(run)) {
            const std::string at =
                std::isnan(run.wind_speed) ? "" : fmt::format(" at {:.3g} m/s", run.wind_speed);
            throw InputError(
                {columns.source, again->line},
                fmt::format(
                    "the angle {} appears twice{}. Average its rows.{}", again->angle_deg, at,
                    at.empty()
                        ? " If the rows are for different wind speeds, give these in a column wind_speed_m_s."
                        : ""));
        }
        table.wind_speeds.push_back(run.wind_speed);
        table.curves.push_back(
            {gather(run.points, [](const ResponsePoint& point) { return radians(point.angle_deg); }),
             gather(run.points, &ResponsePoint::deviation)});
    }
    return table;
}

}  // namespace spinwind
