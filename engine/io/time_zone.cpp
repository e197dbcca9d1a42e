#include "engine/io/time_zone.hpp"

#include <date/tz.h>

#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/number.hpp"

namespace spinwind {

std::optional<TimeZone> TimeZone::named(const std::string& name) {
    std::string offset = lowercase(trimmed(name));
    if (offset.starts_with("utc") || offset.starts_with("gmt"))
        offset = trimmed(std::string_view(offset).substr(3));
    TimeZone zone;
    if (offset.empty() || offset == "z") return zone;
    if (const auto hours = parse_number(offset); hours && std::abs(*hours) <= 14 && offset.size() < 5) {
        zone.offset_ = duration_of(3600 * *hours);
        return zone;
    }
    if (offset.find(':') == 2) offset.insert(1, "0");
    if (const auto epoch = parse_time("1970-01-01T00:00" + offset);
        epoch && (offset[0] == '+' || offset[0] == '-')) {
        zone.offset_ = -epoch->time_since_epoch();
        return zone;
    }
    try {
        zone.zone_ = date::locate_zone(name);
        return zone;
    } catch (const std::runtime_error&) {
        return std::nullopt;
    }
}

std::optional<TimeZone::Moments> TimeZone::moments_of(Time clock) const {
    if (zone_ == nullptr) return Moments{clock - offset_, clock - offset_};
    const auto info = zone_->get_info(date::local_time<Duration>(clock.time_since_epoch()));
    const Time first = clock - info.first.offset;
    // A period that ends as the clock jumps may be stamped with the time before the jump.
    if (info.result == date::local_info::nonexistent && first != info.first.end) return std::nullopt;
    return Moments{first, info.result == date::local_info::ambiguous ? clock - info.second.offset : first};
}

}  // namespace spinwind
