#pragma once

#include <string_view>

#include "engine/core/time.hpp"

namespace spinwind {

/// Reads from the front of a text. Once something is amiss, `failed` stays set.
struct TimeScanner {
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

inline Duration scan_seconds(TimeScanner& text) {
    Duration time = std::chrono::seconds(text.digits(2, 2, 59));
    if (text.skip('.', ',')) {
        text.failed |= !text.at_digit();
        for (unsigned unit = 100'000; text.at_digit(); unit /= 10)
            time += Duration(unit * text.digits(1, 1, 9));
    }
    return time;
}

inline Duration scan_time_of_day(TimeScanner& text) {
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

inline Duration scan_offset(TimeScanner& text, Duration assumed) {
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

}  // namespace spinwind
