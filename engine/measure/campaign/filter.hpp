#pragma once

#include <variant>

#include "engine/measure/campaign/data_source.hpp"
#include "engine/measure/campaign/sector.hpp"

/// What a record must meet.
namespace spinwind::measure {

struct RangeRule {
    Limits kept;  ///< Ends included.
};
struct ValuesRule {
    std::vector<std::string> values;
    bool keeps;
};
struct SectorRule {
    std::vector<Sector> sectors;
    bool keeps;
};
/// A table of periods, such as a stop log.
struct PeriodLog {
    std::string key;  ///< Of its settings, for messages.
    std::vector<Columns> tables;
    std::array<std::vector<std::string>, 2> columns;  ///< Of the start and of the end.
    std::string column;  ///< If there is one, only the rows with these values count.
    std::vector<std::string> values;
    bool goes_by_turbine =
        false;  ///< Each turbine of a fleet takes the rows with its name, and may have none.
    std::string sheet, time_format = "auto";
    std::optional<TimeZone> zone;
    std::optional<DateOrder> date_order;
};
struct PeriodRule {
    std::variant<WrittenPeriod, PeriodLog> periods;
    std::size_t source;
    bool keeps;
};
struct TimeOfDayRule {
    Duration from, to;  ///< It may run over midnight.
    std::size_t source;
    std::optional<TimeZone> zone;  ///< Or else it is on the source's clock.
    bool keeps;
};
struct FrozenRule {
    std::size_t records;
};

struct Filter {
    std::string label, signal;
    std::variant<RangeRule, ValuesRule, SectorRule, PeriodRule, TimeOfDayRule, FrozenRule> rule;
    Location where;
    bool keeps_missing = false;
};

}  // namespace spinwind::measure
