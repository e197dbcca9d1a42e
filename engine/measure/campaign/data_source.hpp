#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/core/statistics.hpp"
#include "engine/core/time_zone.hpp"
#include "engine/measure/campaign/signals.hpp"

/// Where a campaign's records are, and how they are to be read.
namespace spinwind::measure {

/// Its ends can be read only once the data's date order and clock are known.
struct WrittenPeriod {
    std::array<std::string, 2> ends;
    Location where;
};

/// slope · x + offset.
struct Correction {
    double slope = 1, offset = 0;
    std::optional<Unit> unit;  ///< Of x and the offset. Or else it is the column's.
    std::optional<WrittenPeriod> period;
    Location where;
};

/// A column, and the signal that it holds.
struct Channel {
    std::string signal, column;
    Dimension dimension = Dimension::none;
    Limits possible = any_value;
    std::optional<Unit> unit;
    bool may_hold_words = false;
    bool may_be_absent = false;  ///< A filter names it, and it is looked for in every source.
    std::vector<Correction> corrections{};
    std::string profile{};  ///< "shear" for one of the speeds by height, and "veer" for such a direction.

    /// Under `units` and `corrections`.
    [[nodiscard]] std::string key() const { return profile.empty() ? signal : profile; }
    /// Whether the column holds a sensor's own output, such as a frequency, which only the slope makes a
    /// signal.
    [[nodiscard]] bool is_raw() const {
        return std::ranges::any_of(corrections,
                                   [](const Correction& one) { return one.slope < 0.5 || one.slope > 2; });
    }
    [[nodiscard]] bool is_wind_direction() const { return signal == "direction" || profile == "veer"; }
    [[nodiscard]] bool is_direction() const {
        return is_wind_direction() || signal == "nacelle" || signal == "yaw";
    }
};

struct DataSource {
    std::string name;
    std::string key;  ///< As in "data" or "data.mast", for messages.
    Location where;
    std::vector<Columns> tables;
    std::vector<std::string> time_columns;  ///< None, the stamp, or its parts.
    std::string turbine_column;             ///< Empty if its rows serve every turbine.
    std::string time_format = "auto";
    std::string sheet;  ///< Empty for the first that has the columns.
    std::vector<Channel> channels;
    std::vector<double> missing_numbers;
    std::vector<std::string> missing_words;
    bool finds_codes = true;
    std::vector<std::string> filtered_words;  ///< That the filters look for in its cells.
    TimeZone zone;
    std::optional<bool> stamps_at_end;  ///< Or else the files say it.
    Duration clock_ahead{};
    std::optional<DateOrder> date_order;
    std::optional<char> decimal;
    double least_coverage = 0;  ///< The share of a period that quicker rows must cover.
    double temperature_height = no_value, pressure_height = no_value;
};

}  // namespace spinwind::measure
