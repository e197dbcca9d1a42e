#include "engine/simulate/scenario/response_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>

#include "engine/core/angle.hpp"
#include "engine/core/gather.hpp"
#include "engine/io/table/table_reader.hpp"

namespace spinwind {
namespace {

using ResponsePoints = std::vector<ResponsePoint>;

/// A tunnel holds its speed only so well, and a table may give the speed that each row was measured at.
constexpr double same_speed_ratio = 1.05;

ResponsePoints read_response_points(TableReader& table) {
    ResponsePoints points;
    while (table.next_row()) {
        const double angle = table.number(0);
        const double deviation = table.number(1);
        const auto fail = [&table](const std::string& message) { throw InputError(table.where(), message); };
        if (std::isnan(angle) || std::isnan(deviation))
            fail("a value is missing. Fill it in, or remove the row.");
        if (std::abs(angle) > 180)
            fail(fmt::format("angle_deg is {}, beyond ±180. Count from the sensor's axis.", angle));
        if (std::abs(deviation) > 0.5) {
            fail(fmt::format("deviation is {}, beyond ±0.5. It is a fraction: write 2.5 % as 0.025.",
                             deviation));
        }
        const auto speed = table.has(2) ? table.number_if_any(table.place_of(2)) : std::nullopt;
        points.push_back({angle, deviation, speed.value_or(no_value), table.line()});
    }
    return points;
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

bool is_curve(const ResponseRun& run) {
    return run.points.size() > 1 && repeated_angle(run) == nullptr;
}

/// Throws InputError if the rows cannot be divided so.
std::vector<ResponseRun> runs_by_speed(const ResponsePoints& points, const std::string& source) {
    for (const ResponsePoint& point : points) {
        if (!(point.wind_speed >= 0 && point.wind_speed <= 100))
            throw InputError({source, point.line},
                             "wind_speed_m_s must be a number from 0 to 100. Give the tunnel's speed.");
    }
    std::vector<ResponseRun> runs;
    for (const ResponseRun& run : runs_of(points, same_speed_ratio)) {
        if (run.points.size() < 2) {
            throw InputError({source, run.points.front().line},
                             fmt::format("this is the only row at {:g} m/s. Give two or more angles at each "
                                         "wind speed.",
                                         run.wind_speed));
        }
        const auto exact = runs_of(run.points, 1);
        const bool is_several = !is_curve(run) && std::ranges::all_of(exact, is_curve);
        std::ranges::copy(is_several ? exact : std::vector{run}, std::back_inserter(runs));
    }
    return runs;
}

}  // namespace

std::vector<ResponseRun> read_response_runs(const Columns& columns, std::vector<InputFile>& files_read,
                                            Monitor& monitor) {
    TableReader table(columns, {"angle_deg", "deviation"}, {"wind_speed_m_s"}, {.monitor = &monitor});
    const ResponsePoints points = read_response_points(table);
    if (points.size() < 2)
        throw InputError({columns.source},
                         "the table has fewer than two rows. Give one for each measured angle.");
    files_read.push_back({columns.source, table.checksum()});
    const ResponseRun all{no_value, run_of(points).points};
    if (std::ranges::all_of(points, [](const auto& point) { return std::isnan(point.wind_speed); }))
        return {all};
    try {
        return runs_by_speed(points, columns.source);
    } catch (const InputError& error) {
        if (!is_curve(all)) throw;
        monitor.warning(
            fmt::format("{} As no angle comes twice, all rows are read as one curve.", error.what()));
        return {all};
    }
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
                fmt::format("the angle {} comes twice{}. Average its rows.{}", again->angle_deg, at,
                            at.empty() ? " If they are of different wind speeds, give these in "
                                         "a column wind_speed_m_s."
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
