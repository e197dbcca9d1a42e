#include "engine/laboratory/calibration_validity.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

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

    const auto identity = [](const CalibratedInstrument& one) {
        return std::tuple(lowercase(one.name), lowercase(one.serial_number), lowercase(one.turbine));
    };
    std::vector<DaySpan> calibrations{valid_days(instrument)};
    for (const CalibratedInstrument& other : all) {
        // A calibration without a date cannot show that it came before this one expired.
        if (other.calibrated && identity(other) == identity(instrument))
            calibrations.push_back(valid_days(other));
    }
    const auto gap = first_gap(used, calibrations);
    if (!gap) return {instrument.expires ? "valid" : "no expiry date"};

    Date expiry;
    for (const DaySpan& valid : calibrations) {
        if (valid.last < gap->first) expiry = std::max(expiry, Date(valid.last));
    }
    const std::string cause =
        expiry ? fmt::format("the campaign runs past the expiry of a calibration. That of {} expired on {}",
                             instrument_words(instrument), date_text(expiry))
               : fmt::format("the campaign starts before a calibration. {} was calibrated on {}",
                             instrument_words(instrument),
                             date_text(std::ranges::min(calibrations, {}, &DaySpan::first).first));
    return {expiry ? "expired" : "calibrated later",
            fmt::format("{}, so it has no valid calibration from {} to {}. Add its other certificate to "
                        "report.instruments, or leave those days out with a filter.",
                        cause, date_text(gap->first), date_text(gap->last))};
}

}  // namespace spinwind::laboratory
