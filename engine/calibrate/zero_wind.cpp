#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/spinner/sonic.hpp"

namespace spinwind {
namespace {

struct ZeroWindCalibration {
    std::optional<std::array<FlightTimes, 3>>
        delays;                     ///< What the times of flight exceed the time of sound by.
    std::array<Moments, 3> speeds;  ///< What each path reads without the calibration, in m/s.
};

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
            table.warn(fmt::format(
                "the delay of sensor {} is more than a tenth of the time of flight. Check --path-length.",
                i + 1));
    }
}

Dataset zero_wind_results(const Setting& root, SampleTable& table) {
    ZeroWindCalibration result;
    if (table.has(SampleTable::t1_to)) {
        SonicPath path;
        path.length = root.number_if_given("path_length_m");
        measure_delays(table, path, root.number_if_given("temperature_c"), result);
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

    if (result.speeds[0].count < 100)
        table.warn("there are fewer than 100 samples. Record for a minute or more.");
    for (std::size_t i = 0; i < 3; ++i) {
        if (result.speeds[i].standard_deviation() > 0.05 || std::abs(result.speeds[i].mean) > 1)
            table.warn(fmt::format(
                "the air at sensor {} does not seem to be still. Check the sensor's cover.", i + 1));
    }

    Dataset dataset = table.start_results("zero wind calibration");
    const auto& [first, second, third] = result.speeds;
    add_by_sensor("offset", "m s-1", "path speed in still air", {first.mean, second.mean, third.mean},
                  dataset);
    add_by_sensor("standard_error", "m s-1", "standard error of the offset",
                  {first.standard_error(), second.standard_error(), third.standard_error()}, dataset);
    if (const auto& delays = result.delays) {
        add_by_sensor("delay_to", "s", "delay of the time of flight with the wind",
                      {(*delays)[0].to, (*delays)[1].to, (*delays)[2].to}, dataset);
        add_by_sensor("delay_from", "s", "delay of the time of flight against the wind",
                      {(*delays)[0].from, (*delays)[1].from, (*delays)[2].from}, dataset);
    }
    return dataset;
}

}  // namespace

Dataset calibrate_zero_wind(Settings settings, const Columns& samples, Monitor& monitor) {
    return compute_from_samples(settings, zero_wind_keys(), samples, monitor, zero_wind_results);
}

}  // namespace spinwind
