#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/core/time.hpp"

/// The words in dates and times.
namespace spinwind {

/// From 1, for a month's name or its first three or more letters, in the main languages of Europe. Else 0.
[[nodiscard]] int month_named(std::string_view word);

[[nodiscard]] bool is_weekday(std::string_view word);

/// Whether the word means PM. Nothing if it means neither AM nor PM.
[[nodiscard]] std::optional<bool> means_afternoon(std::string_view word);

/// On a clock of 24 hours; -1 if a clock of 12 has no such hour.
[[nodiscard]] int hour_of_day(int hour, bool is_afternoon);

/// With a year of two digits from 1970 to 2069.
[[nodiscard]] constexpr int whole_year(int short_year) {
    return short_year + (short_year < 70 ? 2000 : 1900);
}

/// A zone at the end of a time.
struct WrittenZone {
    std::string_view before;  ///< The text without it.
    std::optional<Duration> offset{};
    std::string_view name{};  ///< If that does not settle the offset.
};

/// Takes off "Z", "+01:00", "UTC+1", "CEST" and "Europe/Paris", also in brackets.
[[nodiscard]] WrittenZone split_zone(std::string_view text);

/// With plain spaces and colons, and with AM and PM as single words.
[[nodiscard]] std::string with_plain_signs(std::string_view text);

}  // namespace spinwind
