#include "engine/core/time_zone.hpp"

#include <absl/time/time.h>

#include <charconv>
#include <cmath>

#include "engine/core/words.hpp"

namespace spinwind {

/// A zone file lists the clock's changes up to 2037, or in the slim form only up to the last change of the
/// law. After that a rule at the file's end holds. Abseil follows that rule, and Hinnant's date does not.
struct TimeZone::Rules {
    absl::TimeZone zone;
};

std::optional<TimeZone> TimeZone::named(const std::string& name) {
    std::string offset = lowercase(trimmed(name));
    if (offset.starts_with("utc") || offset.starts_with("gmt"))
        offset = trimmed(std::string_view(offset).substr(3));
    TimeZone zone;
    if (offset.empty() || offset == "z") return zone;
    double hours = 0;
    const char* end = offset.data() + offset.size();
    const auto parsed = std::from_chars(offset.data() + (offset.starts_with('+') ? 1 : 0), end, hours);
    if (parsed.ec == std::errc() && parsed.ptr == end && std::abs(hours) <= 14 && offset.size() < 5) {
        zone.offset_ = duration_of(3600 * hours);
        return zone;
    }
    if (offset.find(':') == 2) offset.insert(1, "0");
    if (const auto epoch = parse_time("1970-01-01T00:00" + offset);
        epoch && (offset[0] == '+' || offset[0] == '-')) {
        zone.offset_ = -epoch->time_since_epoch();
        return zone;
    }
    // Abseil would also take a file's path, or this machine's own zone, which another machine does not have.
    const bool is_place = name[0] >= 'A' && name[0] <= 'Z' && name.find_first_of(".:") == std::string::npos;
    Rules rules;
    if (!is_place || !absl::LoadTimeZone(name, &rules.zone)) return std::nullopt;
    zone.zone_ = std::make_shared<const Rules>(rules);
    return zone;
}

std::optional<TimeZone::Moments> TimeZone::moments_of(Time clock) const {
    if (zone_ == nullptr) return Moments{clock - offset_, clock - offset_};
    const auto whole_seconds = std::chrono::floor<std::chrono::seconds>(clock);
    const auto found = zone_->zone.At(absl::CivilSecond(1970) + whole_seconds.time_since_epoch().count());
    const auto moment = [fraction = clock - whole_seconds](absl::Time time) {
        return Time(std::chrono::seconds(absl::ToUnixSeconds(time))) + fraction;
    };
    if (found.kind != absl::TimeZone::TimeInfo::SKIPPED)
        return Moments{moment(found.pre), moment(found.post)};
    // A period that ends as the clock jumps may be stamped with the time before the jump.
    if (found.pre != found.trans || clock != whole_seconds) return std::nullopt;
    return Moments{moment(found.pre), moment(found.pre)};
}

Time TimeZone::clock_at(Time moment) const {
    if (zone_ == nullptr) return moment + offset_;
    const auto seconds = std::chrono::floor<std::chrono::seconds>(moment).time_since_epoch().count();
    const absl::CivilSecond clock = zone_->zone.At(absl::FromUnixSeconds(seconds)).cs;
    return moment + std::chrono::seconds(clock - absl::CivilSecond(1970) - seconds);
}

}  // namespace spinwind
