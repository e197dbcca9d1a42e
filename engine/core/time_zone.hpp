#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/core/time.hpp"

namespace spinwind {

/// A fixed offset from UTC, or a place's clock with its summer time.
class TimeZone {
public:
    /// From "UTC", "+01:00", "UTC-5" or a name such as "Europe/Copenhagen".
    [[nodiscard]] static std::optional<TimeZone> named(const std::string& name);

    /// The moments at which the clock shows a time: one as a rule, and two when summer time ends.
    struct Moments {
        Time first, last;
    };
    /// Nothing for a time that the clock skips.
    [[nodiscard]] std::optional<Moments> moments_of(Time clock) const;

    /// What the clock shows at that moment.
    [[nodiscard]] Time clock_at(Time moment) const;

    [[nodiscard]] bool is_utc() const { return zone_ == nullptr && offset_ == Duration{}; }
    [[nodiscard]] bool has_summer_time() const { return zone_ != nullptr; }

private:
    struct Rules;
    std::shared_ptr<const Rules> zone_;
    Duration offset_{};
};

}  // namespace spinwind
