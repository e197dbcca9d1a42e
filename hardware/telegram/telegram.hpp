#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/time.hpp"

/// One line of a sensor box, in a layout that the box file describes. docs/sensor.md lists the fields.
namespace spinwind {

namespace field {
// clang-format off
enum Field : std::size_t {
    v1, v2, v3, t1_to, t1_from, t2_to, t2_from, t3_to, t3_from, speed, yaw, inclination, x, y, z,
    p1, p2, p3, azimuth, temperature, nacelle, rotor_rpm,
    status, speed_quality, acc_quality, calculation_quality, date, time, ignore,
};
inline constexpr std::size_t count = ignore + 1;
inline constexpr std::array<std::string_view, count> names{
    "v1", "v2", "v3", "t1_to", "t1_from", "t2_to", "t2_from", "t3_to", "t3_from", "speed", "yaw", "inclination",
    "x", "y", "z", "p1", "p2", "p3", "azimuth", "temperature", "nacelle", "rotor_rpm",
    "status", "speed_quality", "acc_quality", "calculation_quality", "date", "time", "ignore"};
// clang-format on
}  // namespace field
using field::Field;

struct TelegramLayout {
    struct Entry {
        Field field;
        std::string key;  ///< Empty in a delimited layout.
    };
    struct Prefix {
        std::string text;
        double status;
    };

    std::vector<Entry> entries;
    char separator = ';';  ///< A space stands for any run of spaces and tabs.
    char decimal = '.';
    std::vector<Prefix> prefixes;               ///< One of them starts each telegram, if there are any.
    std::array<double, field::count> scales{};  ///< 0 for a field that is sent in its own unit.
    std::optional<DateOrder> date_order = DateOrder::year_first;  ///< Nothing for seconds since 1970.
    Duration utc_offset{};

    [[nodiscard]] bool has(Field wanted) const {
        return std::ranges::count(entries, wanted, &Entry::field) > 0;
    }
    [[nodiscard]] bool is_keyed() const { return !entries.front().key.empty(); }
};

struct Telegram {
    Telegram();

    std::optional<Time> time;
    StampReader stamps;  ///< Makes it quicker to parse the next telegram into this one.
    std::array<double, field::count> values{};  ///< In m/s, m/s², s, degrees and °C; NaN where there is none.
};

/// Fills `telegram` and gives nothing, or else says what is wrong with the line.
[[nodiscard]] std::optional<std::string> parse_telegram(std::string_view line, const TelegramLayout& layout,
                                                        Telegram& telegram);

/// Without a line end. Scaled fields and flags are whole numbers.
[[nodiscard]] std::string format_telegram(const Telegram& telegram, const TelegramLayout& layout);

/// As in "time;v1;v2;v3", for messages.
[[nodiscard]] std::string layout_text(const TelegramLayout& layout);

}  // namespace spinwind
