#include "engine/core/time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// Reads from the front of a text. Once something is amiss, `failed` stays set.
struct Scanner {
    std::string_view rest;
    bool failed = false;

    [[nodiscard]] bool at_digit() const {
        return !rest.empty() && rest.front() >= '0' && rest.front() <= '9';
    }

    template <class... Letters>
    bool skip(Letters... letters) {
        const bool found = !rest.empty() && ((rest.front() == letters) || ...);
        if (found) rest.remove_prefix(1);
        return found;
    }

    template <class... Letters>
    void expect(Letters... letters) {
        failed |= !skip(letters...);
    }

    int digits(int fewest, int most, int largest) {
        int value = 0;
        int count = 0;
        for (; count < most && at_digit(); ++count, rest.remove_prefix(1))
            value = 10 * value + (rest.front() - '0');
        failed |= count < fewest || value > largest;
        return value;
    }
};

std::chrono::year_month_day scan_date(Scanner& text, DateOrder order) {
    const bool year_first = order == DateOrder::year_first;
    const int first = year_first ? text.digits(4, 4, 9999) : text.digits(1, 2, 31);
    text.expect('-', '/', '.');
    const int second = text.digits(1, 2, 31);
    text.expect('-', '/', '.');
    const int third = year_first ? text.digits(1, 2, 31) : text.digits(4, 4, 9999);
    if (year_first) return std::chrono::year(first) / second / third;
    return order == DateOrder::day_first ? std::chrono::year(third) / second / first
                                         : std::chrono::year(third) / first / second;
}

Duration scan_seconds(Scanner& text) {
    Duration time = std::chrono::seconds(text.digits(2, 2, 59));
    if (text.skip('.', ',')) {
        text.failed |= !text.at_digit();
        for (unsigned unit = 100'000; text.at_digit(); unit /= 10)
            time += Duration(unit * text.digits(1, 1, 9));
    }
    return time;
}

Duration scan_time_of_day(Scanner& text) {
    int hour = text.digits(1, 2, 24);
    text.expect(':');
    Duration time = std::chrono::minutes(text.digits(2, 2, 59));
    if (text.skip(':')) time += scan_seconds(text);
    text.skip(' ');
    if (const bool afternoon = text.skip('P', 'p'); afternoon || text.skip('A', 'a')) {
        text.expect('M', 'm');
        text.failed |= hour < 1 || hour > 12;
        hour = hour % 12 + (afternoon ? 12 : 0);
    }
    text.failed |= hour == 24 && time.count() > 0;
    return time + std::chrono::hours(hour);
}

Duration scan_offset(Scanner& text, Duration assumed) {
    if (text.rest.empty()) return assumed;
    if (text.skip('Z', 'z')) return {};
    if (text.rest == "UTC") {
        text.rest = {};
        return {};
    }
    const bool west = text.skip('-');
    if (!west) text.expect('+');
    Duration offset = std::chrono::hours(text.digits(2, 2, 14));
    if (text.skip(':') || text.at_digit()) offset += std::chrono::minutes(text.digits(2, 2, 59));
    return west ? -offset : offset;
}

std::size_t leading_digits(std::string_view text) {
    return std::ranges::find_if(text, [](char letter) { return letter < '0' || letter > '9'; }) -
           text.begin();
}

int scan_month_name(Scanner& text) {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    const auto word = lowercase(text.rest.substr(0, text.rest.find_first_of(" -/.,")));
    text.rest.remove_prefix(word.size());
    text.failed |= word.size() < 3;
    return static_cast<int>(std::ranges::find_if(names, [&](auto name) { return name.starts_with(word); }) -
                            names.begin()) +
           1;
}

std::chrono::year_month_day scan_named_date(Scanner& text) {
    const auto skip_marks = [&text] {
        while (text.skip(' ', '-', '/', '.', ',')) continue;
    };
    const bool day_first = text.at_digit();
    const int first = day_first ? text.digits(1, 2, 31) : scan_month_name(text);
    skip_marks();
    const int second = day_first ? scan_month_name(text) : text.digits(1, 2, 31);
    skip_marks();
    return std::chrono::year(text.digits(4, 4, 9999)) / (day_first ? second : first) /
           (day_first ? first : second);
}

std::chrono::year_month_day scan_compact_date(Scanner& text) {
    const int year = text.digits(4, 4, 9999);
    const int month = text.digits(2, 2, 12);
    return std::chrono::year(year) / month / text.digits(2, 2, 31);
}

std::chrono::year_month_day scan_any_date(Scanner& text, DateOrder order) {
    const std::size_t digits = leading_digits(text.rest);
    if (digits >= 8) return scan_compact_date(text);
    if (digits == 4) return scan_date(text, DateOrder::year_first);
    return needs_date_order(text.rest) ? scan_date(text, order) : scan_named_date(text);
}

Duration scan_compact_time(Scanner& text) {
    Duration time = std::chrono::hours(text.digits(2, 2, 24));
    time += std::chrono::minutes(text.digits(2, 2, 59));
    if (text.at_digit()) time += scan_seconds(text);
    text.failed |= time > std::chrono::days(1);
    return time;
}

}  // namespace

std::optional<Time> parse_time(std::string_view text, DateOrder order, Duration assumed_offset) {
    Scanner scanner{text};
    const auto date = scan_date(scanner, order);
    scanner.expect('T', ' ', 't', '_');
    while (scanner.skip(' ')) continue;
    const Duration time_of_day = scan_time_of_day(scanner);
    const Duration offset = scan_offset(scanner, assumed_offset);
    if (scanner.failed || !scanner.rest.empty() || !date.ok()) return std::nullopt;
    return std::chrono::sys_days(date) + time_of_day - offset;
}

bool needs_date_order(std::string_view text) {
    const std::size_t digits = leading_digits(text);
    return digits > 0 && digits <= 2 && digits < text.size() && leading_digits(text.substr(digits + 1)) > 0;
}

[[gnu::flatten]] std::optional<WrittenTime> parse_written_time(std::string_view text, DateOrder order) {
    Scanner scanner{text};
    const auto date = scan_any_date(scanner, order);
    if (scanner.failed || !date.ok()) return std::nullopt;
    WrittenTime written{std::chrono::sys_days(date), std::nullopt, !scanner.rest.empty()};
    if (!written.has_time_of_day) return written;
    while (scanner.skip('T', ' ', 't', '_', ',')) continue;
    written.clock +=
        leading_digits(scanner.rest) >= 4 ? scan_compact_time(scanner) : scan_time_of_day(scanner);
    scanner.skip(' ');
    if (!scanner.rest.empty()) written.offset = scan_offset(scanner, {});
    if (scanner.failed || !scanner.rest.empty()) return std::nullopt;
    return written;
}

[[gnu::flatten]] std::optional<Time> StampReader::read(std::string_view text, DateOrder order,
                                                       Duration assumed_offset) {
    if (!before_seconds_.empty() && text.starts_with(before_seconds_)) {
        Scanner scanner{text.substr(before_seconds_.size())};
        const Duration seconds = scan_seconds(scanner);
        if (!scanner.failed && scanner.rest == after_seconds_) return minute_ + seconds;
    }
    const auto time = parse_time(text, order, assumed_offset);
    const std::size_t colon = text.find(':') + 3;
    if (time && colon < text.size() && text[colon] == ':' && text.substr(colon - 5, 2) != "24") {
        Scanner scanner{text.substr(colon + 1)};
        minute_ = *time - scan_seconds(scanner);
        before_seconds_ = text.substr(0, colon + 1);
        after_seconds_ = scanner.rest;
    }
    return time;
}

std::string time_text(Time time, int decimals, DateOrder order) {
    const auto midnight = std::chrono::floor<std::chrono::days>(time);
    const std::chrono::year_month_day date(midnight);
    const std::chrono::hh_mm_ss clock(time - midnight);
    const auto year = static_cast<int>(date.year());
    const auto month = static_cast<unsigned>(date.month());
    const auto day = static_cast<unsigned>(date.day());
    auto of_day = fmt::format("{:02}:{:02}:{:02}.{:06}", clock.hours().count(), clock.minutes().count(),
                              clock.seconds().count(), clock.subseconds().count());
    of_day.resize(decimals > 0 ? 9 + decimals : 8);
    if (order == DateOrder::year_first) return fmt::format("{:04}-{:02}-{:02}T{}Z", year, month, day, of_day);
    const bool day_first = order == DateOrder::day_first;
    return fmt::format("{:02}/{:02}/{:04} {}", day_first ? day : month, day_first ? month : day, year,
                       of_day);
}

int decimals_for(Duration duration) {
    if (duration.count() % 1'000'000 == 0) return 0;
    return duration.count() % 1000 == 0 ? 3 : 6;
}

}  // namespace spinwind
