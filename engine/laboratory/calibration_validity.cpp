#include "engine/laboratory/calibration_validity.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"

namespace spinwind::laboratory {
namespace {

using Day = std::chrono::sys_days;

/// Both ends are valid days.
struct CalibrationSpan {
    const CalibratedInstrument* item;
    Day first, last;

    [[nodiscard]] bool covers(Day day) const { return first <= day && day <= last; }
    [[nodiscard]] bool is_in_use(Day day) const {
        return item->used_from.value_or(day) <= day && day <= item->used_until.value_or(day);
    }
};

/// Without a serial number, two items of one name may be two instruments.
bool is_same_instrument(const CalibratedInstrument& one, const CalibratedInstrument& other) {
    const auto agree = [&](std::string CalibratedInstrument::*text) {
        return lowercase(one.*text) == lowercase(other.*text);
    };
    return &one == &other || (!one.serial_number.empty() && agree(&CalibratedInstrument::serial_number) &&
                              agree(&CalibratedInstrument::name) && agree(&CalibratedInstrument::turbine));
}

/// A calibration without an expiry lasts until the next one. One without a date counts only if it is the
/// first to expire, because a later one cannot show that it was made in time.
std::vector<CalibrationSpan> calibrations_of(const CalibratedInstrument& instrument,
                                             const std::vector<CalibratedInstrument>& all) {
    std::vector<CalibrationSpan> spans;
    for (const CalibratedInstrument& item : all) {
        if (is_same_instrument(instrument, item))
            spans.push_back({&item, item.calibrated.value_or(Day::min()), item.expires.value_or(Day::max())});
    }
    for (CalibrationSpan& span : spans) {
        for (const CalibrationSpan& next : spans) {
            if (!span.item->expires && next.first > span.first)
                span.last = std::min(span.last, next.first - std::chrono::days(1));
        }
    }
    const Day first_expiry = std::ranges::min(spans, {}, &CalibrationSpan::last).last;
    for (CalibrationSpan& span : spans) {
        if (!span.item->calibrated && span.last > first_expiry) span.first = Day::max();
    }
    return spans;
}

const CalibrationSpan& blamed_for(Day day, const std::vector<CalibrationSpan>& spans) {
    const auto expiry_before = [day](const CalibrationSpan& span) {
        return span.last < day ? span.last : Day::min();
    };
    const auto& latest = *std::ranges::max_element(spans, {}, expiry_before);
    return latest.last < day ? latest : *std::ranges::min_element(spans, {}, &CalibrationSpan::first);
}

std::string instrument_words(const CalibratedInstrument& instrument) {
    std::string words = in_quotes(instrument.name);
    if (!instrument.serial_number.empty())
        words += " with the serial number " + in_quotes(instrument.serial_number);
    if (!instrument.turbine.empty()) words += " on the turbine " + in_quotes(instrument.turbine);
    return words;
}

std::string uncovered_words(const Days& days) {
    return fmt::format(
        "This instrument has no valid calibration on {} with records, from {} to {}. Add its other "
        "certificate to "
        "report.instruments, or leave those days out with a filter.",
        counted(days.size(), "day"), date_text(*days.begin()), date_text(*days.rbegin()));
}

std::string code_without_gap(const CalibratedInstrument& item, std::size_t days_in_use,
                             std::size_t days_covered) {
    if (days_in_use > 0 && (!item.calibrated || !item.expires)) return "dates missing";
    if (days_covered == 0) return "not used";
    return days_covered == days_in_use ? "valid" : "valid in part";
}

}  // namespace

Validity validity_of(const CalibratedInstrument& item, const std::vector<CalibratedInstrument>& all,
                     const Days& measured) {
    if (measured.empty()) return {"not checked"};
    const auto spans = calibrations_of(item, all);
    const CalibrationSpan& own = *std::ranges::find(spans, &item, &CalibrationSpan::item);
    std::size_t in_use = 0;
    std::size_t covered = 0;
    Days too_early;
    Days too_late;
    for (const Day day : measured) {
        in_use += own.is_in_use(day) ? 1 : 0;
        covered += own.is_in_use(day) && own.covers(day) ? 1 : 0;
        if (std::ranges::any_of(spans, [day](const auto& span) { return span.is_in_use(day); }) &&
            std::ranges::none_of(spans, [day](const auto& span) { return span.covers(day); }) &&
            &blamed_for(day, spans) == &own)
            (day > own.last ? too_late : too_early).insert(day);
    }
    Validity validity{code_without_gap(item, in_use, covered)};
    if (!too_early.empty()) {
        validity.code = "calibrated later";
        validity.warnings.push_back(
            fmt::format("the campaign starts before a calibration. {} was calibrated on {}. {}",
                        instrument_words(item), date_text(item.calibrated), uncovered_words(too_early)));
    }
    if (!too_late.empty()) {
        validity.code = "expired";
        validity.warnings.push_back(fmt::format(
            "the campaign runs past the expiry of a calibration. The calibration of {} expired on {}. {}",
            instrument_words(item), date_text(item.expires), uncovered_words(too_late)));
    }
    return validity;
}

}  // namespace spinwind::laboratory
