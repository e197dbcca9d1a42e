#include "engine/laboratory/calibration_validity.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind::laboratory {
namespace {

using Day = std::chrono::sys_days;
constexpr std::chrono::days one_day{1};

/// Both ends are a part of it.
struct DaySpan {
    Day first, last;
};

DaySpan valid_days(const CalibratedInstrument& instrument) {
    return {instrument.calibrated.value_or(Day::min()), instrument.expires.value_or(Day::max() - one_day)};
}

/// A calibration without a date counts only if it is the first to expire. A later one cannot show that it was
/// made in time.
std::vector<DaySpan> calibrations_of(const CalibratedInstrument& instrument,
                                     const std::vector<CalibratedInstrument>& all) {
    const auto is_same = [&instrument](const CalibratedInstrument& other) {
        return lowercase(other.name) == lowercase(instrument.name) &&
               lowercase(other.serial_number) == lowercase(instrument.serial_number) &&
               lowercase(other.turbine) == lowercase(instrument.turbine);
    };
    std::vector<DaySpan> calibrations;
    for (const CalibratedInstrument& other : all) {
        if (is_same(other)) calibrations.push_back(valid_days(other));
    }
    const Day first_expiry = std::ranges::min(calibrations, {}, &DaySpan::last).last;
    std::erase_if(calibrations, [first_expiry](DaySpan valid) {
        return valid.first == Day::min() && valid.last > first_expiry;
    });
    return calibrations;
}

/// The first stretch of `used` that none of the calibrations covers.
std::optional<DaySpan> first_gap(DaySpan used, std::vector<DaySpan> calibrations) {
    std::ranges::sort(calibrations, {}, &DaySpan::first);
    Day next = used.first;
    for (const auto& [first, last] : calibrations) {
        if (next > used.last) return std::nullopt;
        if (first > next) return DaySpan{next, std::min(first - one_day, used.last)};
        next = std::max(next, last + one_day);
    }
    return next > used.last ? std::nullopt : std::optional(DaySpan{next, used.last});
}

std::string instrument_words(const CalibratedInstrument& instrument) {
    std::string words = in_quotes(instrument.name);
    if (!instrument.serial_number.empty())
        words += " with the serial number " + in_quotes(instrument.serial_number);
    if (!instrument.turbine.empty()) words += " on the turbine " + in_quotes(instrument.turbine);
    return words;
}

}  // namespace

Validity validity_of(const CalibratedInstrument& instrument, const std::vector<CalibratedInstrument>& all,
                     std::optional<MeasuredSpan> measured) {
    if (!measured) return {"not checked"};
    const auto day_of = [](Time time) { return std::chrono::floor<std::chrono::days>(time); };
    const DaySpan used{
        std::max(day_of(measured->from), instrument.used_from.value_or(Day::min())),
        std::min(day_of(measured->to - Duration(1)), instrument.used_until.value_or(Day::max()))};
    if (used.last < used.first) return {"not used"};

    const auto calibrations = calibrations_of(instrument, all);
    const auto gap = first_gap(used, calibrations);
    if (!gap) return {instrument.expires ? "valid" : "no expiry date"};

    Date expiry;
    for (const DaySpan& valid : calibrations) {
        if (valid.last < gap->first) expiry = std::max(expiry, Date(valid.last));
    }
    const std::string cause =
        expiry
            ? fmt::format(
                  "the campaign runs past the expiry of a calibration. The calibration of {} expired on {}",
                  instrument_words(instrument), date_text(expiry))
            : fmt::format("the campaign starts before a calibration. {} was calibrated on {}",
                          instrument_words(instrument),
                          date_text(std::ranges::min(calibrations, {}, &DaySpan::first).first));
    return {expiry ? "expired" : "calibrated later",
            fmt::format("{}, so this instrument has no valid calibration from {} to {}. Add its other "
                        "certificate to report.instruments, or leave those days out with a filter.",
                        cause, date_text(gap->first), date_text(gap->last))};
}

}  // namespace spinwind::laboratory
