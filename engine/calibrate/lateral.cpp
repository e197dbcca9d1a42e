#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/lateral_fit.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/work.hpp"

namespace spinwind {
namespace {

double residual_of(const LateralResponse& formula, std::span<const ResponsePoint> points) {
    Moments squares;
    for (const ResponsePoint& point : points)
        squares.add(square(point.deviation - fitted_deviation(formula, point)));
    return std::sqrt(squares.mean);
}

/// The formula is the same to both sides, and 0 straight ahead.
void check_fittable(const std::vector<ResponsePoint>& points, const std::string& source) {
    std::set<double> sizes;
    for (const ResponsePoint& point : points) sizes.insert(std::abs(point.angle_deg));
    sizes.erase(0);
    if (sizes.size() < 4)
        throw InputError({source},
                         "the formula has three parameters, so it needs four or more different angles other "
                         "than 0. An angle and its negative count as one. Measure more angles, or use the "
                         "table itself in the scenario.");
    if (std::ranges::all_of(points, [](const ResponsePoint& point) { return point.deviation == 0; }))
        throw InputError({source},
                         "all deviations are 0, so there is nothing to fit. For such a sensor, set "
                         "spinner.lateral_response.amplitude to 0.");
}

void warn_of_weak_fit(const LateralFit& fit, const std::vector<ResponsePoint>& points, const Dataset& results,
                      Monitor& monitor) {
    constexpr const char* remedy = "Use the table itself in the scenario, as spinner.lateral_response.table.";
    const auto size_of = [&points](double ResponsePoint::*member) {
        return std::ranges::max(
            gather(points, [member](const ResponsePoint& point) { return std::abs(point.*member); }));
    };
    const double largest = size_of(&ResponsePoint::deviation);
    if (const double share = results.number("residual") / largest; share > 0.1)
        monitor.warning(
            fmt::format("the formula fits badly: its residual is {:.0f} % of the largest deviation. {}",
                        100 * share, remedy));
    if (fit.is_at_limit)
        monitor.warning(fmt::format("a fitted value has reached its allowed limit. {}", remedy));
    if (const double widest = size_of(&ResponsePoint::angle_deg); widest * fit.formula.factor < 90)
        monitor.warning(
            fmt::format("the angles end at {:g}°, before the formula's peak at {:.0f}°, so the amplitude is "
                        "extrapolated. Measure up to ±70°.",
                        widest, 90 / fit.formula.factor));
    if (!results.has("speed_amplitude")) return;
    const auto [least, most] = std::ranges::minmax(results.numbers("speed_amplitude"));
    if (most - least > 0.2 * std::abs(fit.formula.amplitude))
        monitor.warning(
            fmt::format("the amplitude changes from {:.4f} to {:.4f} with the wind speed, but the formula "
                        "has only one amplitude. {}",
                        least, most, remedy));
}

void add_lateral_points(const LateralResponse& formula, const std::vector<ResponsePoint>& points,
                        Dataset& dataset) {
    const auto fitted =
        gather(points, [&formula](const ResponsePoint& point) { return fitted_deviation(formula, point); });
    const auto misses =
        gather(indices(points.size()), [&](std::size_t i) { return points[i].deviation - fitted[i]; });
    dataset.add_number("residual", "1", "root mean square of the residuals", residual_of(formula, points));
    dataset.add_number("largest_residual", "1", "largest absolute residual",
                       std::max(std::ranges::max(misses), -std::ranges::min(misses)));
    dataset.add_axis("point", "1", "index of the row, sorted by wind speed and angle",
                     indices<std::int64_t>(points.size()));
    const auto add = [&dataset](const std::string& name, const char* units, const char* description,
                                Values values) {
        dataset.add({"point_" + name, {"point"}, units, description, std::move(values)});
    };
    add("angle", "degree", "lateral angle", gather(points, &ResponsePoint::angle_deg));
    add("wind_speed", "m s-1", "wind speed of the tunnel run", gather(points, &ResponsePoint::wind_speed));
    add("deviation", "1", "measured deviation of the gain from 1", gather(points, &ResponsePoint::deviation));
    add("fitted", "1", "the formula's deviation", fitted);
    add("residual", "1", "measured minus fitted deviation", misses);

    const auto [first, last] = std::ranges::minmax(gather(points, &ResponsePoint::angle_deg));
    constexpr std::size_t steps = 280;
    const auto angles = gather(indices(steps + 1), [from = first, to = last](std::size_t step) {
        return std::lerp(from, to, static_cast<double>(step) / steps);
    });
    dataset.add_axis("angle", "degree", "lateral angle", angles);
    dataset.add(
        {"fitted", {"angle"}, "1", "the formula's deviation", gather(angles, [&formula](double angle) {
             return formula.gain(radians(angle)) - 1;
         })});
}

void add_lateral_runs(const LateralResponse& formula, const std::vector<ResponseRun>& runs,
                      Dataset& dataset) {
    dataset.add_axis("wind_speed", "m s-1", "mean speed of the tunnel",
                     gather(runs, &ResponseRun::wind_speed));
    dataset.add({"speed_amplitude",
                 {"wind_speed"},
                 "1",
                 "best amplitude at this wind speed, with the common factor and power",
                 gather(runs, [&](const ResponseRun& run) { return best_amplitude(formula, run.points); })});
    dataset.add({"speed_residual",
                 {"wind_speed"},
                 "1",
                 "root mean square of the common formula's residuals at this wind speed",
                 gather(runs, [&](const ResponseRun& run) { return residual_of(formula, run.points); })});
}

Dataset lateral_results(const Columns& table, Monitor& monitor) {
    std::vector<InputFile> files;
    const auto runs = read_response_runs(table, files, monitor);
    std::vector<ResponsePoint> points;
    for (const ResponseRun& run : runs) {
        for (const ResponsePoint& point : run.points)
            points.push_back({point.angle_deg, point.deviation, run.wind_speed, point.line});
    }
    check_fittable(points, table.source);
    const LateralFit fit = fit_lateral_response(points);

    Dataset dataset = results_from_table("lateral calibration", table.source, files.front());
    const std::array values{fit.formula.amplitude, fit.formula.factor, fit.formula.power};
    const std::array<std::string, 3> names{"amplitude", "factor", "power"};
    for (std::size_t i = 0; i < names.size(); ++i) {
        dataset.add_number(names[i], "1", "parameter of the gain 1 + amplitude·|sin(factor·angle)|^power",
                           values[i]);
        dataset.add_number(names[i] + "_error", "1", "standard error of the " + names[i],
                           fit.standard_errors[i]);
    }
    add_lateral_points(fit.formula, points, dataset);
    if (runs.size() > 1) add_lateral_runs(fit.formula, runs, dataset);
    warn_of_weak_fit(fit, points, dataset, monitor);
    return dataset;
}

}  // namespace

Dataset calibrate_lateral(Settings settings, const Columns& points, Monitor& monitor) {
    return compute(monitor, 0, [&](Monitor& keeper) {
        const Setting checked(settings, lateral_keys(), keeper);
        return lateral_results(points, keeper);
    });
}

}  // namespace spinwind
