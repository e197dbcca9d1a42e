#include "engine/core/time.hpp"

#include <fmt/format.h>

#include "engine/core/time_scanner.hpp"

namespace spinwind {
namespace {

std::chrono::year_month_day scan_date(TimeScanner& text, DateOrder order) {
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

}  // namespace

std::optional<Time> parse_time(std::string_view text, DateOrder order, Duration assumed_offset) {
    TimeScanner scanner{text};
    const auto date = scan_date(scanner, order);
    scanner.expect('T', ' ', 't', '_');
    while (scanner.skip(' ')) continue;
    const Duration time_of_day = scan_time_of_day(scanner);
    const Duration offset = scan_offset(scanner, assumed_offset);
    if (scanner.failed || !scanner.rest.empty() || !date.ok()) return std::nullopt;
    return std::chrono::sys_days(date) + time_of_day - offset;
}

[[gnu::flatten]] std::optional<Time> StampReader::read(std::string_view text, DateOrder order,
                                                       Duration assumed_offset) {
    if (!before_seconds_.empty() && text.starts_with(before_seconds_)) {
        TimeScanner scanner{text.substr(before_seconds_.size())};
        const Duration seconds = scan_seconds(scanner);
        if (!scanner.failed && scanner.rest == after_seconds_) return minute_ + seconds;
    }
    const auto time = parse_time(text, order, assumed_offset);
    const std::size_t colon = text.find(':') + 3;
    if (time && colon < text.size() && text[colon] == ':' && text.substr(colon - 5, 2) != "24") {
        TimeScanner scanner{text.substr(colon + 1)};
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
