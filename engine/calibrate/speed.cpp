#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/sample_table.hpp"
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

Dataset speed_results(const Setting& root, SampleTable& table) {
    const double k1 = root["k1"].number();
    const double above = root["above_m_s"].number();
    const bool is_always_stopped = root["stopped"].flag();
    constexpr double lowest_speed = 4;  // below it a cup's offset spoils a ratio
    table.require({SampleTable::u_hor, SampleTable::reference});
    std::vector<double> stopped;
    std::vector<double> turning;
    while (table.next_row()) {
        const double reference = table.number(SampleTable::reference);
        const double spinner = table.number(SampleTable::u_hor);
        if (!table.is_whole({reference, spinner}) || reference < lowest_speed) continue;
        if (std::abs(wrapped(table.number(SampleTable::yaw))) > radians(20)) continue;
        if (is_always_stopped || std::abs(table.number(SampleTable::rotor_rpm)) < 1) {
            if (std::abs(table.number(SampleTable::rotor_rpm)) >= 1)
                throw InputError(table.reader().where(),
                                 "the rotor turns in this record. Leave out --stopped.");
            stopped.push_back(spinner / reference);
        } else if (reference > above) {
            turning.push_back(spinner / reference);
        }
    }
    const bool use_stopped = stopped.size() >= std::min(enough_f1_records, turning.size() + 1);
    const auto& ratios = use_stopped ? stopped : turning;
    const Moments f1 = near_median(ratios);
    if (f1.count == 0) {
        table.fail(fmt::format(
            "no record can be used. A record needs a yaw misalignment within ±20°, and a reference speed "
            "above {:g} m/s, or above 4 m/s with a stopped rotor. If the rotor stood still, add --stopped.",
            above));
    }
    if (const double strays = static_cast<double>(ratios.size()) - f1.count; strays > 0)
        table.warn(
            fmt::format("in {}, the ratio of spinner to reference speed is more than 25 % from the median. "
                        "Such records are left out.",
                        counted(static_cast<std::size_t>(strays), "record")));
    if (f1.count < enough_f1_records)
        table.warn(fmt::format("F1 is based on only {}. Collect {} or more.",
                               counted(static_cast<std::size_t>(f1.count), "record"), enough_f1_records));
    if (const double error = f1.standard_error() / f1.mean; error > 0.005)
        table.warn(fmt::format(
            "the scatter of the records alone gives F1 an uncertainty of {:.1f} %. Collect more records.",
            100 * error));
    if (!use_stopped && above < 15)
        table.warn("below 15 m/s, the rotor's induction makes F1 too low. Raise --above to 15 or more.");

    Dataset dataset = table.start_results("speed calibration");
    dataset.add_number("f1", "1", "mean ratio of spinner to reference speed", f1.mean);
    dataset.add_number("k1", "1", "calibrated k1", k1 * f1.mean);
    dataset.add_number("standard_error", "1", "standard error of F1", f1.standard_error());
    dataset.add_number("records", "1", "number of records that F1 is based on", f1.count);
    dataset.add_number("stopped_rotor", "1", "1 if F1 is from a stopped rotor, 0 if it is from high wind",
                       use_stopped ? 1 : 0);
    return dataset;
}

}  // namespace

Dataset calibrate_speed(Settings settings, const Columns& records, Monitor& monitor) {
    return compute_from_samples(settings, speed_keys(), records, monitor, speed_results);
}

}  // namespace spinwind
