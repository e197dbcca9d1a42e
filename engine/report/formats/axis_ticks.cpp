#include "engine/report/formats/axis_ticks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "engine/core/time.hpp"
#include "engine/report/contents/table.hpp"
#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

/// An end that is just beyond a tick does not add a whole step.
AxisTicks stepped_axis(double low, double high, double step) {
    const double first = std::floor(low / step + 0.4);
    const double last = std::max(first + 1, std::ceil(high / step - 0.4));
    AxisTicks axis{std::min(low, first * step), std::max(high, last * step), false, {}};
    const int decimals = std::max(0, -static_cast<int>(std::floor(std::log10(step) + 1e-9)));
    for (int i = 0; first + i <= last; ++i) {
        const double value = (first + i) * step;
        axis.ticks.push_back({value, decimals > 5 || step > 1e6 ? fmt::format("{:.3g}", value + 0.0)
                                                                : fixed(value, decimals).text});
    }
    return axis;
}

AxisTicks linear_axis(double low, double high) {
    if (const double size = std::max(std::abs(low), std::abs(high)); high - low <= 1e-6 * size + 1e-30) {
        const double margin = size > 1e-20 ? size / 10 : 1;
        return linear_axis(low - margin, high + margin);
    }
    constexpr double most_steps = 7;
    const double power = std::pow(10.0, std::floor(std::log10((high - low) / most_steps)));
    const double margin = (high - low) / 40;  // keeps the data off the frame
    double step = 10 * power;
    for (const double factor : {5, 2, 1}) {
        if ((high - low) / (factor * power) <= most_steps) step = factor * power;
    }
    return stepped_axis(low == 0 ? 0 : low - margin, high + margin, step);
}

AxisTicks decade_axis(double low, double high) {
    const int first = static_cast<int>(std::floor(std::log10(low)));
    const int last = std::max(first + 1, static_cast<int>(std::ceil(std::log10(high))));
    AxisTicks axis{std::pow(10.0, first), std::pow(10.0, last), true, {}};
    for (int power = first; power <= last; power += (last - first) / 8 + 1)
        axis.ticks.push_back({std::pow(10.0, power), fmt::format("{:g}", std::pow(10.0, power))});
    return axis;
}

/// At whole hours, days, months or years.
AxisTicks time_axis(double low, double high) {
    using namespace std::chrono;
    constexpr double day_seconds = 86'400;
    constexpr double most_ticks = 5;
    AxisTicks axis{low, std::max(high, low + 3600), false, {}};
    const double span = axis.high - low;
    const auto add = [&axis](double time, std::size_t from, std::size_t length) {
        if (time >= axis.low && time <= axis.high)
            axis.ticks.push_back({time, time_text(Time(duration_of(time)), 0).substr(from, length)});
    };
    if (span < 75 * day_seconds) {
        const bool hourly = span < 2 * day_seconds;
        const double unit = hourly ? 3600 : day_seconds;
        const double step = unit * std::ceil(span / unit / (hourly ? most_ticks : most_ticks - 1));
        for (int i = 0; i <= most_ticks; ++i)
            add(std::ceil(low / unit) * unit + i * step, hourly ? 11 : 0, hourly ? 5 : 10);
        return axis;
    }
    const bool yearly = span > 900 * day_seconds;
    const int step = yearly ? 12 * static_cast<int>(std::ceil(span / (365 * day_seconds) / most_ticks))
                            : static_cast<int>(std::ceil(span / (30 * day_seconds) / most_ticks));
    const year_month_day start(floor<days>(Time(duration_of(low))));
    for (int i = 0; i <= most_ticks; ++i) {
        const sys_days date((start.year() / (yearly ? December : start.month()) + months(1 + i * step)) / 1);
        add(seconds_of(date.time_since_epoch()), 0, yearly ? 4 : 7);
    }
    return axis;
}

AxisTicks name_axis(const std::vector<std::string>& names) {
    constexpr std::size_t most_names = 17;
    AxisTicks axis{-0.5, static_cast<double>(std::max<std::size_t>(names.size(), 1)) - 0.5, false, {}};
    for (std::size_t i = 0; i < names.size(); i += (names.size() - 1) / most_names + 1)
        axis.ticks.push_back({static_cast<double>(i), shortened(names[i], 18)});
    return axis;
}

}  // namespace

double AxisTicks::share(double value) const {
    if (!(std::abs(value) < 1e100)) return no_value;
    return logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

AxisTicks ticks_for(const Axis& axis, std::vector<double> values) {
    std::erase_if(values, [&axis](double value) {
        return !(std::abs(value) < (axis.scale == Scale::time ? 2.5e11 : 1e100)) ||
               (axis.scale == Scale::logarithmic && value < 1e-100);
    });
    if (values.empty()) values.push_back(1);
    const auto [low, high] = std::ranges::minmax(values);
    switch (axis.scale) {
        case Scale::from_zero:
            return linear_axis(std::min(low, 0.0), high);
        case Scale::logarithmic:
            return decade_axis(low, high);
        case Scale::percent:
            return stepped_axis(0, 100, 20);
        case Scale::direction:
            return stepped_axis(0, 360, 45);
        case Scale::time:
            return time_axis(low, high);
        case Scale::names:
            return name_axis(axis.names);
        default:
            return linear_axis(low, high);
    }
}

}  // namespace spinwind::report
