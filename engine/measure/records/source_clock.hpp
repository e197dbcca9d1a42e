#pragma once

#include <map>
#include <optional>
#include <string>

#include "engine/core/written_time.hpp"
#include "engine/measure/campaign/campaign.hpp"

namespace spinwind::measure {

/// From its start, up to but without its end.
struct Period {
    Time from = Time::min(), to = Time::max();
};

/// The clock that a source's stamps follow. The campaign's periods and times of day are on it too.
struct SourceClock {
    TimeZone zone{};
    std::optional<DateOrder> date_order{};
    /// Those that the stamps name, by the clock times on either side of each change. They count where the
    /// zone is UTC.
    std::map<Time, Duration> offsets{};

    /// A date alone at the end of a period stands for all of that day. Throws InputError, which names `where`
    /// and the setting `order_key`.
    [[nodiscard]] Time moment_of(const WrittenTime& written, bool is_end, const Location& where,
                                 const std::string& order_key) const;
    [[nodiscard]] Period period_of(const WrittenPeriod& period, const DataSource& source) const;

    /// What the clock shows at each of these moments, which are sorted.
    [[nodiscard]] std::vector<Time> readings_at(const std::vector<Time>& moments) const;
};

}  // namespace spinwind::measure
