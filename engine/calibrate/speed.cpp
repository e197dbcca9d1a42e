#include "engine/calibrate/speed.hpp"

#include <fmt/format.h>

namespace spinwind {

SpeedCalibration calibrate_speed(SampleTable& table, const SpeedSettings& settings) {
    constexpr double enough_records = 18;  // three hours
    constexpr double lowest_speed = 4;     // below it a cup's offset spoils a ratio
    table.require({SampleTable::u_hor, SampleTable::reference});
    Moments stopped;
    Moments turning;
    while (table.next_row()) {
        const double reference = table.number(SampleTable::reference);
        const double spinner = table.number(SampleTable::u_hor);
        if (!table.is_whole({reference, spinner}) || reference < lowest_speed) continue;
        if (std::abs(wrapped(table.number(SampleTable::yaw))) > radians(20)) continue;
        if (settings.stopped || std::abs(table.number(SampleTable::rotor_rpm)) < 1) {
            stopped.add(spinner / reference);
        } else if (reference > settings.above) {
            turning.add(spinner / reference);
        }
    }
    const bool use_stopped = stopped.count >= std::min(enough_records, turning.count + 1);
    SpeedCalibration result{use_stopped ? stopped : turning, use_stopped, table.left_out()};
    if (result.f1.count == 0) {
        table.fail(fmt::format(
            "no record that faces the wind is above {:g} m/s, or above 4 m/s with a stopped rotor. "
            "If the rotor stood still, say --stopped.",
            settings.above));
    }
    if (result.f1.count < enough_records)
        result.warnings.push_back(
            fmt::format("{} record(s) are few. Collect {} or more.", result.f1.count, enough_records));
    if (const double error = result.f1.standard_error() / result.f1.mean; error > 0.005)
        result.warnings.push_back(
            fmt::format("the scatter alone leaves F1 uncertain by {:.1f} %.", 100 * error));
    if (!use_stopped && settings.above < 15)
        result.warnings.emplace_back("below 15 m/s the rotor's induction lowers F1.");
    return result;
}

}  // namespace spinwind
