#include "engine/core/written_time.hpp"

#include <span>
#include <string>
#include <utility>

#include "engine/core/time_scanner.hpp"
#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

Time midnight_of(int year, int month, int day) {
    if (month > 12 || day > 31) return ClockReadings::none;
    const auto date = std::chrono::year(year) / month / day;
    return date.ok() ? Time(std::chrono::sys_days(date)) : ClockReadings::none;
}

ClockReadings with_year_last(int first, int second, int year) {
    return {{ClockReadings::none, midnight_of(year, second, first), midnight_of(year, first, second)}};
}

ClockReadings with_short_year(int first, int second, int third) {
    ClockReadings readings = with_year_last(first, second, whole_year(third));
    readings.by_order[0] = midnight_of(whole_year(first), second, third);
    return readings;
}

/// The forms that nearly all files have, quickly.
[[gnu::flatten]] std::optional<WrittenTime> parse_usual_time(std::string_view text) {
    TimeScanner scanner{text};
    const std::size_t digits = leading_digits(text);
    const bool year_first = digits == 4;
    if (digits > 2 && !year_first) return std::nullopt;
    const int first = scanner.digits(1, 4, 9999);
    scanner.expect('-', '/', '.');
    const int second = scanner.digits(1, 2, 31);
    scanner.expect('-', '/', '.');
    const int third = year_first ? scanner.digits(1, 2, 31) : scanner.digits(4, 4, 9999);
    scanner.expect('T', ' ');
    const Duration time_of_day = scan_time_of_day(scanner);
    WrittenTime written{year_first ? ClockReadings::certain(midnight_of(first, second, third))
                                   : with_year_last(first, second, third)};
    if (!scanner.rest.empty()) written.offset = scan_offset(scanner, {});
    if (scanner.failed || !scanner.rest.empty() || written.clock.latest() == ClockReadings::none)
        return std::nullopt;
    written.clock.change([time_of_day](Time midnight) { return midnight + time_of_day; });
    return written;
}

/// A run of digits, or a month's name.
struct TimeField {
    std::string_view digits;
    int month = 0;
    char mark = 0;  ///< That stands just before it.

    [[nodiscard]] int value(std::size_t start = 0, std::size_t length = 4) const {
        return TimeScanner{digits.substr(start, length)}.digits(0, 4, 9999);
    }
    [[nodiscard]] bool is_short() const { return digits.size() == 1 || digits.size() == 2; }
};

struct TimeFields {
    std::array<TimeField, 8> all{};
    std::size_t count = 0;
    std::optional<bool> is_afternoon;

    /// False for a word or a sign that no time has.
    bool read(std::string_view text) {
        for (char mark = 0; !text.empty();) {
            const std::size_t digits = leading_digits(text);
            const std::size_t letters = std::ranges::find_if_not(text, is_letter) - text.begin();
            if (count == all.size() && digits + letters > 0) return false;
            if (digits > 0) all[count++] = {text.substr(0, digits), 0, mark};
            if (letters > 0 && !read_word(text.substr(0, letters))) return false;
            const bool is_mark = std::string_view(" -/.,:_").find(text.front()) != std::string_view::npos;
            if (digits + letters == 0 && (!is_mark || (text.size() == 1 && text != "."))) return false;
            mark = is_mark ? text.front() : '\0';
            text.remove_prefix(std::max<std::size_t>(digits + letters, 1));
        }
        return true;
    }

    bool read_word(std::string_view word) {
        for (const std::string_view day : {"日", "일"}) {
            if (word.starts_with(day)) word.remove_prefix(day.size());
        }
        if (word.empty() || is_listed(word, "|T|t|h|de|kl|klo|г|Uhr|年|月|時|时|分|秒|년|월|시|분|초|"))
            return true;
        if (const auto afternoon = means_afternoon(word)) return (is_afternoon = afternoon).has_value();
        if (count == 0 && is_weekday(word)) return true;
        all[count] = {{}, month_named(word), 0};
        return all[count++].month > 0;
    }
};

using Fields = std::span<TimeField>;

ClockReadings day_of_year(int year, int day) {
    if (day < 1 || day > (std::chrono::year(year).is_leap() ? 366 : 365)) return {};
    return ClockReadings::certain(midnight_of(year, 1, 1) + std::chrono::days(day - 1));
}

/// A date without separators. What follows its digits stays as a field.
ClockReadings take_compact_date(Fields& fields) {
    const TimeField field = fields.front();
    const std::size_t length = field.digits.size();
    fields.front().digits.remove_prefix(std::min<std::size_t>(length, 8));
    if (length <= 8) fields = fields.subspan(1);
    if (length < 8 && (fields.empty() || fields.front().mark == '.' || fields.front().mark == ',')) return {};
    if (length == 6) return with_short_year(field.value(0, 2), field.value(2, 2), field.value(4, 2));
    if (length == 7) return day_of_year(field.value(), field.value(4));
    const int middle = field.value(4, 2);
    if (middle == 19 || middle == 20)
        return with_year_last(field.value(0, 2), field.value(2, 2), field.value(4));
    return ClockReadings::certain(midnight_of(field.value(), middle, field.value(6, 2)));
}

ClockReadings take_date(Fields& fields) {
    if (!fields.empty() && fields[0].digits.size() >= 6) return take_compact_date(fields);
    if (fields.size() < 3 || fields[1].mark == ':') return {};
    const auto [first, second, third] = std::array{fields[0], fields[1], fields[2]};
    const bool starts_with_year = first.digits.size() == 4;
    if (starts_with_year && second.digits.size() == 3) {
        fields = fields.subspan(2);
        return day_of_year(first.value(), second.value());
    }
    fields = fields.subspan(3);
    if (third.mark == ':' || !(second.is_short() || second.month > 0)) return {};
    if (starts_with_year) {
        const int month = second.month + second.value();
        return third.is_short() ? ClockReadings::certain(midnight_of(first.value(), month, third.value()))
                                : ClockReadings{};
    }
    const bool is_whole_year = third.digits.size() == 4;
    if (!(first.is_short() || first.month > 0) || !(is_whole_year || third.digits.size() == 2)) return {};
    const int year = is_whole_year ? third.value() : whole_year(third.value());
    if (first.month > 0) return ClockReadings::certain(midnight_of(year, first.month, second.value()));
    if (second.month > 0) return ClockReadings::certain(midnight_of(year, second.month, first.value()));
    return is_whole_year ? with_year_last(first.value(), second.value(), year)
                         : with_short_year(first.value(), second.value(), third.value());
}

std::optional<Duration> time_of_day_in(Fields fields, std::optional<bool> is_afternoon) {
    std::array<int, 3> parts{};
    std::size_t count = 0;
    if (const TimeField first = fields.front(); first.digits.size() == 4 || first.digits.size() == 6) {
        for (; 2 * count < first.digits.size(); ++count) parts.at(count) = first.value(2 * count, 2);
        fields = fields.subspan(1);
    } else {
        // One digit after a colon is a number that was cut off.
        const auto fits = [&count](const TimeField& field) {
            return field.digits.size() == 2 ||
                   (field.is_short() && (count == 0 || field.mark == ' ' || field.mark == 0));
        };
        for (; count < 3 && !fields.empty() && fits(fields.front()); fields = fields.subspan(1))
            parts.at(count++) = fields.front().value();
    }
    Duration fraction{};
    if ((count == 3 || (fields.size() == 1 && fields[0].digits == "0")) && fields.size() == 1 &&
        (fields[0].mark == '.' || fields[0].mark == ',')) {
        for (unsigned unit = 100'000; const char digit : fields[0].digits)
            fraction += Duration(std::exchange(unit, unit / 10) * (digit - '0'));
        fields = {};
    }
    const int hour = is_afternoon ? hour_of_day(parts[0], *is_afternoon) : parts[0];
    const Duration time = std::chrono::seconds(3600 * hour + 60 * parts[1] + parts[2]) + fraction;
    if (!fields.empty() || count < (is_afternoon ? 1 : 2) || hour < 0 || parts[1] > 59 || parts[2] > 59 ||
        time > std::chrono::days(1))
        return std::nullopt;
    return time;
}

std::optional<WrittenTime> parse_any_time(std::string_view text, bool has_date) {
    constexpr std::size_t longest = 100;
    if (text.size() > longest || std::ranges::none_of(text, is_digit) || text.starts_with('-'))
        return std::nullopt;
    const WrittenZone zone = split_zone(text);
    const std::string plain = with_plain_signs(zone.before);
    TimeFields found;
    if (!found.read(trimmed(plain))) return std::nullopt;
    Fields fields = Fields(found.all).first(found.count);
    if (has_date && fields.size() > 4 && fields[1].mark == ':')  // the time stands before the date
        std::rotate(fields.begin(), fields.begin() + (fields[2].mark == ':' ? 3 : 2), fields.end());
    if (has_date && fields.size() > 4 && fields[0].month > 0 &&
        fields[3].mark == ':')  // C's "Mar 14 00:10 2026"
        std::rotate(fields.begin() + 2, fields.end() - 1, fields.end());
    WrittenTime written{has_date ? take_date(fields) : ClockReadings::certain(Time{}), zone.offset, false,
                        zone.name};
    if (written.clock.latest() == ClockReadings::none) return std::nullopt;
    if (fields.empty()) return has_date ? std::optional(written) : std::nullopt;
    const auto time_of_day = time_of_day_in(fields, found.is_afternoon);
    if (!time_of_day) return std::nullopt;
    written.has_time_of_day = true;
    written.clock.change([&time_of_day](Time midnight) { return midnight + *time_of_day; });
    return written;
}

}  // namespace

std::optional<WrittenTime> parse_written_time(std::string_view text) {
    const auto usual = parse_usual_time(text);
    return usual ? usual : parse_any_time(text, true);
}

std::optional<WrittenTime> parse_time_of_day(std::string_view text) {
    TimeScanner scanner{text};
    const Duration usual = scan_time_of_day(scanner);
    if (!scanner.failed && scanner.rest.empty()) return WrittenTime{ClockReadings::certain(Time(usual))};
    return parse_any_time(text, false);
}

}  // namespace spinwind
