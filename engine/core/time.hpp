#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace spinwind {

using Duration = std::chrono::microseconds;
using Time = std::chrono::sys_time<Duration>;

[[nodiscard]] inline double seconds_of(Duration duration) {
    return std::chrono::duration<double>(duration).count();
}

[[nodiscard]] inline Duration duration_of(double seconds) {
    return std::chrono::round<Duration>(std::chrono::duration<double>(seconds));
}

[[nodiscard]] inline Time now() {
    return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

/// How many whole steps lie between `origin` and the time, rounded down.
[[nodiscard]] inline std::int64_t steps_from(Time origin, Time time, Duration step) {
    const Duration since = time - origin;
    return since / step - (since % step < Duration{} ? 1 : 0);
}

[[nodiscard]] inline Time nearest_multiple(Time time, Time origin, Duration step) {
    return origin + steps_from(origin, time + step / 2, step) * step;
}

enum class DateOrder { year_first, day_first, month_first };

/// A date with a year of four digits and a time of day, as in "2026-03-01T12:00:00.1Z" or "1.3.2026 12:00".
/// A time that names no offset from UTC has `assumed_offset`.
[[nodiscard]] std::optional<Time> parse_time(std::string_view text, DateOrder order = DateOrder::year_first,
                                             Duration assumed_offset = {});

/// `parse_time` for a stream of stamps, most of which differ from the one before only in their seconds.
class StampReader {
public:
    /// The order and the offset must be the same in all calls.
    [[nodiscard]] std::optional<Time> read(std::string_view text, DateOrder order, Duration assumed_offset);

private:
    std::string before_seconds_, after_seconds_;
    Time minute_;
};

/// With 0 to 6 decimals of the second. Year first, it is ISO 8601 in UTC.
[[nodiscard]] std::string time_text(Time time, int decimals, DateOrder order = DateOrder::year_first);

/// The fewest of 0, 3 and 6 decimals that show this exactly.
[[nodiscard]] int decimals_for(Duration duration);

}  // namespace spinwind
