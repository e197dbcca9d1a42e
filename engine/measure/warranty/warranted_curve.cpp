#include "engine/measure/warranty/warranted_curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "engine/core/words.hpp"
#include "engine/measure/records/records.hpp"

namespace spinwind::measure {
namespace {

/// A range holds its lower end, but not its upper one.
double distance_from(Limits range, double value) {
    if (value == range.high && range.low < range.high) return 1e-12;
    return std::max({range.low - value, value - range.high, 0.0});
}

std::string range_text(Limits range) {
    return range.low == range.high ? fmt::format("{:g}", range.low)
                                   : fmt::format("{:g} to {:g}", range.low, range.high);
}

/// Those that are nearest to the campaign in all conditions but the air density.
std::vector<WarrantedTable> nearest_tables(const WarrantedFile& file, const CurveConditions& conditions,
                                           std::string& origin) {
    auto tables = file.tables;
    for (const auto& condition : file.tables.front().conditions) {
        const std::string& label = condition.first;
        double value = no_value;
        if (label == "turbulence-intensity") value = conditions.turbulence_intensity;
        if (label == "vertical-shear-exponent") value = conditions.shear;
        if (std::isnan(value))
            throw InputError({file.source},
                             fmt::format("the warranted power depends on {}, which the campaign does not "
                                         "have. Add that signal, or give the "
                                         "one curve that applies as a table.",
                                         in_quotes(label)));
        const auto distance = [&](const WarrantedTable& table) {
            return distance_from(table.conditions.at(label), value);
        };
        const Limits nearest = std::ranges::min(tables, {}, distance).conditions.at(label);
        std::erase_if(tables, [&](const WarrantedTable& table) {
            return table.conditions.at(label).low != nearest.low;
        });
        origin += fmt::format(
            " It is the curve for a {} of {}, which is nearest to the campaign's value of {:.3g}.", label,
            range_text(nearest), value);
    }
    return tables;
}

WarrantedCurve between_densities(const WarrantedTable& thin, const WarrantedTable& dense, double density) {
    const double share = (density - thin.density.high) / (dense.density.low - thin.density.high);
    std::set<double> speeds(thin.power.x.begin(), thin.power.x.end());
    speeds.insert(dense.power.x.begin(), dense.power.x.end());
    const Curve thin_thrust{thin.power.x, thin.thrust};
    const Curve dense_thrust{dense.power.x, dense.thrust};
    const auto power_of = [](const Curve& power, double speed) {
        return speed < power.x.front() ? 0 : power(speed);
    };
    WarrantedCurve curve;
    for (const double speed : speeds) {
        curve.power.x.push_back(speed);
        curve.power.y.push_back(std::lerp(power_of(thin.power, speed), power_of(dense.power, speed), share));
        curve.thrust.push_back(std::lerp(thin_thrust(speed), dense_thrust(speed), share));
    }
    return curve;
}

/// As the records are normalised.
WarrantedCurve at_other_density(const WarrantedTable& table, double stated,
                                const CurveConditions& conditions) {
    WarrantedCurve curve{table.power, table.thrust};
    const double ratio = conditions.density / stated;
    for (double& speed : curve.power.x) speed /= conditions.pitch_control ? std::cbrt(ratio) : 1;
    for (double& power : curve.power.y) power *= conditions.pitch_control ? 1 : ratio;
    return curve;
}

WarrantedCurve at_density(std::vector<WarrantedTable> tables, const CurveConditions& conditions,
                          const std::string& source, Monitor& monitor) {
    const double density = conditions.density;
    const WarrantedTable nearest = std::ranges::min(
        tables, {}, [density](const WarrantedTable& table) { return distance_from(table.density, density); });
    if (std::isnan(nearest.density.low)) {
        if (density != standard_density)
            monitor.warning(
                fmt::format("{}: the warranted curve states no air density, so {:g} kg/m³ is assumed. If the "
                            "curve is for another density, add the column density_kg_m3.",
                            source, density));
        return {nearest.power, nearest.thrust, no_value,
                fmt::format("It states no air density, so {:g} kg/m³ is assumed.", density)};
    }
    const double stated =
        std::clamp(density, nearest.density.low, std::max(nearest.density.low, nearest.density.high));
    if (std::abs(stated - density) < 1e-6)
        return {nearest.power, nearest.thrust, no_value,
                fmt::format("It is the file's curve for {} kg/m³.", range_text(nearest.density))};
    const auto lowest_density = [](const WarrantedTable& table) { return table.density.low; };
    std::ranges::sort(tables, {}, lowest_density);
    const auto dense = std::ranges::upper_bound(tables, density, {}, lowest_density);
    if (dense != tables.begin() && dense != tables.end()) {
        WarrantedCurve curve = between_densities(dense[-1], *dense, density);
        curve.origin =
            fmt::format("It is interpolated to {:g} kg/m³ between the file's curves for {:g} and {:g} kg/m³.",
                        density, dense[-1].density.high, dense->density.low);
        return curve;
    }
    if (std::abs(stated - density) > 0.05)
        monitor.warning(
            fmt::format("{}: the nearest warranted curve is for {:g} kg/m³, and is normalised to {:g} kg/m³. "
                        "With such a large change of density, the normalisation is inaccurate near rated "
                        "power. Ask for the curve at the site's density.",
                        source, stated, density));
    WarrantedCurve curve = at_other_density(nearest, stated, conditions);
    curve.origin = fmt::format("It is the file's curve for {:g} kg/m³, with its {} normalised to {:g} kg/m³.",
                               stated, conditions.pitch_control ? "wind speed" : "power", density);
    return curve;
}

}  // namespace

WarrantedCurve warranted_curve_at(const WarrantedFile& file, const CurveConditions& conditions,
                                  Monitor& monitor) {
    std::string choices;
    WarrantedCurve curve =
        at_density(nearest_tables(file, conditions, choices), conditions, file.source, monitor);
    curve.cut_out = file.cut_out;
    curve.origin = fmt::format("The warranted curve is from {}{}. {}{}",
                               std::filesystem::path(file.source).filename().string(),
                               file.title.empty() ? "" : " (" + file.title + ")", curve.origin, choices);
    return curve;
}

}  // namespace spinwind::measure
