#include "engine/measure/curve/conditions.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/core/gather.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {

namespace {

template <class Mean>
void add_if_any(double value, Mean& mean) {
    if (!std::isnan(value)) mean.add(value);
}

Conditions conditions_in(const Records& records, const std::string& speed_signal,
                         std::span<const std::size_t> rows) {
    Conditions conditions;
    const auto series =
        gather(condition_signals, [&records](const char* name) { return records.find(name); });
    const Series* speeds = records.find(speed_signal);
    const Series* directions = records.find("direction");
    const Series* yaws = records.find("yaw");
    // Each record goes into one cell of speed and direction; the last of each holds those that lack it.
    SpeedBins<std::array<ConditionBin, direction_bins + 1>> cells{conditions.by_speed.width};
    std::array<ConditionBin, direction_bins + 1> without_speed;
    for (const std::size_t row : rows) {
        const auto value_of = [row](const Series* values) {
            return values != nullptr ? (*values)[row] : no_value;
        };
        const double speed = value_of(speeds);
        const double direction = value_of(directions);
        auto& cell =
            (std::isnan(speed)
                 ? without_speed
                 : cells.at(speed))[std::isnan(direction) ? direction_bins : direction_bin(direction)];
        ++cell.records;
        add_if_any(speed, cell.speed);
        add_if_any(direction, cell.direction);
        add_if_any(value_of(yaws), cell.yaw);
        for (std::size_t i = 0; i < series.size(); ++i) add_if_any(value_of(series[i]), cell.signals[i]);
    }
    conditions.by_speed.bins.resize(cells.bins.size());
    cells.bins.push_back(without_speed);
    for (std::size_t speed = 0; speed < cells.bins.size(); ++speed) {
        for (std::size_t direction = 0; direction <= direction_bins; ++direction) {
            const ConditionBin& cell = cells.bins[speed][direction];
            conditions.all.merge(cell);
            if (speed < conditions.by_speed.bins.size()) conditions.by_speed.bins[speed].merge(cell);
            if (direction < direction_bins) conditions.by_direction[direction].merge(cell);
        }
    }
    return conditions;
}

Conditions merged(Conditions first, const Conditions& second) {
    first.all.merge(second.all);
    auto& by_speed = first.by_speed.bins;
    by_speed.resize(std::max(by_speed.size(), second.by_speed.bins.size()));
    for (std::size_t i = 0; i < second.by_speed.bins.size(); ++i) by_speed[i].merge(second.by_speed.bins[i]);
    for (std::size_t i = 0; i < direction_bins; ++i) first.by_direction[i].merge(second.by_direction[i]);
    return first;
}

}  // namespace

void ConditionBin::merge(const ConditionBin& other) {
    records += other.records;
    speed.merge(other.speed);
    direction.sum += other.direction.sum;
    yaw.sum += other.yaw.sum;
    for (std::size_t i = 0; i < signals.size(); ++i) signals[i].merge(other.signals[i]);
}

double ConditionBin::mean(std::string_view signal) const {
    if (signal == "yaw") return yaw.signed_mean();
    const Moments& values =
        signals.at(std::ranges::find(condition_signals, signal) - condition_signals.begin());
    return values.count > 0 ? values.mean : no_value;
}

Conditions describe_conditions(const Records& records, const Selection& selection) {
    const auto speed_signal =
        records.first_of({"reference_speed", "free_speed", "spinner_speed", nacelle_free_signal});
    const auto& used = selection.used;
    const auto describe = [&](std::size_t first, std::size_t end) {
        return merged({speed_signal, {}, {1}, {}},
                      conditions_in(records, speed_signal, std::span(used).subspan(first, end - first)));
    };
    return mann::parallel_reduce(0, used.size(), 1 << 16, describe, merged);
}

YawLoss yaw_loss(const CurveInputs& inputs, const PowerCurve& curve, double mean_yaw) {
    const Curve line = curve.line();
    const double cut_out = inputs.campaign.turbine.cut_out;
    const Series& speeds = *inputs.records.find(curve.signal);
    const Series& yaws = *inputs.records.find("yaw");

    const double mean_cosine = std::max(std::cos(radians(mean_yaw)), 1e-9);
    using Sums = std::array<double, 3>;
    const auto& used = inputs.selection.used;
    const auto add = [&](std::size_t first, std::size_t end) {
        Sums sums{};
        for (const std::size_t row : std::span(used).subspan(first, end - first)) {
            if (!(speeds[row] <= cut_out) || std::isnan(yaws[row])) continue;
            const double speed = speeds[row] * inputs.speed_factors[row];
            sums[0] += line(speed);
            sums[1] += line(speed * mean_cosine);
            sums[2] += line(speed * std::cos(radians(yaws[row])));
        }
        return sums;
    };
    const Sums sums = mann::parallel_reduce(0, used.size(), 1 << 14, add, [](Sums a, Sums b) {
        return Sums{a[0] + b[0], a[1] + b[1], a[2] + b[2]};
    });
    const Curve yawed{gather(line.x, [mean_cosine](double speed) { return speed / mean_cosine; }), line.y};
    return {1 - sums[1] / sums[0], 1 - sums[2] / sums[0],
            gather(curve.energy, [&](const AnnualEnergy& energy) {
                return 1 - yearly_energy(yawed, energy.wind, cut_out).second / energy.extrapolated;
            })};
}

}  // namespace spinwind::measure
