#include "engine/calibrate/speed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// Without those that a dead or iced instrument gives.
Moments near_median(std::vector<double> ratios) {
    std::ranges::sort(ratios);
    Moments kept;
    for (const double ratio : ratios) {
        if (std::abs(ratio / ratios[ratios.size() / 2] - 1) < 0.25) kept.add(ratio);
    }
    return kept;
}

}  // namespace

SpeedCalibration calibrate_speed(SampleTable& table, const SpeedSettings& settings) {
    constexpr double lowest_speed = 4;  // below it a cup's offset spoils a ratio
    table.require({SampleTable::u_hor, SampleTable::reference});
    std::vector<double> stopped;
    std::vector<double> turning;
    while (table.next_row()) {
        const double reference = table.number(SampleTable::reference);
        const double spinner = table.number(SampleTable::u_hor);
        if (!table.is_whole({reference, spinner}) || reference < lowest_speed) continue;
        if (std::abs(wrapped(table.number(SampleTable::yaw))) > radians(20)) continue;
        if (settings.stopped || std::abs(table.number(SampleTable::rotor_rpm)) < 1) {
            if (std::abs(table.number(SampleTable::rotor_rpm)) >= 1)
                throw InputError(table.reader().where(),
                                 "the rotor turns in this record. Leave out --stopped.");
            stopped.push_back(spinner / reference);
        } else if (reference > settings.above) {
            turning.push_back(spinner / reference);
        }
    }
    const bool use_stopped = stopped.size() >= std::min(enough_f1_records, turning.size() + 1);
    const auto& ratios = use_stopped ? stopped : turning;
    SpeedCalibration result{near_median(ratios), use_stopped, table.left_out()};
    if (result.f1.count == 0) {
        table.fail(fmt::format(
            "no record that faces the wind is above {:g} m/s, or above 4 m/s with a stopped rotor. "
            "If the rotor stood still, say --stopped.",
            settings.above));
    }
    if (const double strays = static_cast<double>(ratios.size()) - result.f1.count; strays > 0)
        result.warnings.push_back(
            fmt::format("the ratio of {} is over 25 % from the median, and is left out.",
                        counted(static_cast<std::size_t>(strays), "record")));
    if (result.f1.count < enough_f1_records)
        result.warnings.push_back(fmt::format("F1 rests on only {}. Collect {} or more.",
                                              counted(static_cast<std::size_t>(result.f1.count), "record"),
                                              enough_f1_records));
    if (const double error = result.f1.standard_error() / result.f1.mean; error > 0.005)
        result.warnings.push_back(
            fmt::format("the scatter alone leaves F1 uncertain by {:.1f} %.", 100 * error));
    if (!use_stopped && settings.above < 15)
        result.warnings.emplace_back("below 15 m/s the rotor's induction lowers F1.");
    return result;
}

}  // namespace spinwind
