#include "engine/calibrate/zero_wind.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace spinwind {
namespace {

void measure_delays(SampleTable& table, const SonicPath& path, double temperature,
                    ZeroWindCalibration& result) {
    using T = SampleTable;
    table.require({T::t1_from, T::t2_to, T::t2_from, T::t3_to, T::t3_from});
    if (std::isnan(path.length + temperature))
        table.fail("times of flight need --path-length and --temperature.");
    std::array<Moments, 6> times;
    while (table.next_row()) {
        std::array<double, 6> row{};
        for (std::size_t i = 0; i < 6; ++i) row[i] = table.number(static_cast<T::Column>(T::t1_to + i));
        if (!table.is_whole({row[0], row[1], row[2], row[3], row[4], row[5]})) continue;
        for (std::size_t i = 0; i < 6; ++i) times[i].add(row[i]);
        for (std::size_t i = 0; i < 3; ++i)
            result.speeds[i].add(path.reading({row[2 * i], row[2 * i + 1]}).speed);
    }
    const double of_sound = path.times({0, temperature}).to;
    auto& delays = result.delays.emplace();
    for (std::size_t i = 0; i < 3; ++i) {
        delays[i] = {times[2 * i].mean - of_sound, times[2 * i + 1].mean - of_sound};
        if (std::abs(delays[i].to) > 0.1 * of_sound)
            result.warnings.push_back(fmt::format(
                "sensor {}'s delay is over a tenth of the time of flight. Check --path-length.", i + 1));
    }
}

}  // namespace

ZeroWindCalibration calibrate_zero_wind(SampleTable& table, double path_length, double temperature) {
    ZeroWindCalibration result;
    if (table.has(SampleTable::t1_to)) {
        SonicPath path;
        path.length = path_length;
        measure_delays(table, path, temperature, result);
    } else {
        table.require({SampleTable::v1, SampleTable::v2, SampleTable::v3});
        while (table.next_row()) {
            const auto speeds = table.path_speeds();
            if (!table.is_whole({speeds[0], speeds[1], speeds[2]})) continue;
            for (std::size_t i = 0; i < 3; ++i) result.speeds[i].add(speeds[i]);
        }
    }
    if (result.speeds[0].count == 0)
        table.fail("there are no samples. Record a minute with the sensors covered.");
    std::ranges::move(table.left_out(), std::back_inserter(result.warnings));
    if (result.speeds[0].count < 100)
        result.warnings.emplace_back("there are under 100 samples. Record a minute.");
    for (std::size_t i = 0; i < 3; ++i) {
        if (result.speeds[i].standard_deviation() > 0.05 || std::abs(result.speeds[i].mean) > 1)
            result.warnings.push_back(
                fmt::format("the air at sensor {} does not seem still. Check its cover.", i + 1));
    }
    return result;
}

}  // namespace spinwind
