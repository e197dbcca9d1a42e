#include "engine/io/table/time_format.hpp"

#include <algorithm>
#include <array>

#include "engine/core/time_scanner.hpp"
#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

constexpr std::string_view number_codes = "YymdjHIMS";
constexpr std::string_view other_codes = "fpbazZ%";

std::size_t width_of(char code) {
    if (code == 'Y') return 4;
    return code == 'j' ? 3 : 2;
}

class FormattedTime {
public:
    FormattedTime(std::string_view text, std::string_view format) : text_{text}, format_(format) {}

    /// False if the text does not fit.
    bool read() {
        while (!format_.empty() && !text_.failed && !text_.rest.empty()) {
            if (is_number_code(0)) {
                read_numbers();
            } else if (format_.front() == '%') {
                read_word(format_[1]);
                format_.remove_prefix(2);
            } else {
                read_sign(format_.front());
                format_.remove_prefix(1);
            }
        }
        // Spreadsheets leave out the time of midnight, and a fraction that is zero.
        const auto lacks = [this](std::string_view code) {
            return format_.find(code) != std::string_view::npos;
        };
        const bool has_hour = value('H') >= 0 || value('I') >= 0;
        return !text_.failed && text_.rest.empty() &&
               !(has_hour && (lacks("%M") || lacks("%S") || lacks("%p")));
    }

    [[nodiscard]] std::optional<Time> clock() const {
        const int year = value('y') >= 0 ? whole_year(value('y')) : value('Y');
        const int day_of_year = value('j');
        const auto date = day_of_year >= 0 ? std::chrono::year(year) / 1 / 1
                                           : std::chrono::year(year) / value('m') / value('d');
        int hour = std::max({value('H'), value('I'), 0});
        if (is_afternoon_) hour = hour_of_day(hour, *is_afternoon_);
        const Duration time =
            std::chrono::seconds(3600 * hour + 60 * std::max(value('M'), 0) + std::max(value('S'), 0)) +
            fraction_;
        if (year < 0 || !date.ok() || day_of_year == 0 || day_of_year > (date.year().is_leap() ? 366 : 365) ||
            hour < 0 || value('M') > 59 || value('S') > 59 || time > std::chrono::days(1))
            return std::nullopt;
        return std::chrono::sys_days(date) + std::chrono::days(std::max(day_of_year - 1, 0)) + time;
    }

private:
    [[nodiscard]] int value(char code) const { return values_[number_codes.find(code)]; }

    [[nodiscard]] bool is_number_code(std::size_t index) const {
        return index + 1 < format_.size() && format_[index] == '%' &&
               number_codes.find(format_[index + 1]) != std::string_view::npos;
    }

    /// Numbers without a sign between them are one number, which may have lost its leading zeros.
    void read_numbers() {
        std::size_t end = 0;
        std::size_t width = 0;
        for (; is_number_code(end); end += 2) width += width_of(format_[end + 1]);
        const std::size_t digits = std::min(leading_digits(text_.rest), width);
        text_.failed |= digits == 0 || (format_[1] == 'Y' && digits < width);
        const std::string padded = std::string(width - digits, '0').append(text_.rest.substr(0, digits));
        text_.rest.remove_prefix(digits);
        TimeScanner numbers{padded};
        for (std::size_t index = 1; index < end; index += 2)
            values_[number_codes.find(format_[index])] =
                numbers.digits(1, static_cast<int>(width_of(format_[index])), 9999);
        const bool ends_in_seconds = format_[end - 1] == 'S';
        format_.remove_prefix(end);
        if (ends_in_seconds && format_.find("%f") == std::string_view::npos && text_.skip('.', ','))
            read_word('f');
    }

    void read_word(char code) {
        if (code == '%') return text_.expect('%');
        for (unsigned unit = 100'000; code == 'f' && text_.at_digit(); unit /= 10)
            fraction_ += Duration(unit * text_.digits(1, 1, 9));
        if (code == 'f' || code == 'z' || code == 'Z') return;
        const auto word =
            text_.rest.substr(0, std::ranges::find_if_not(text_.rest, is_letter) - text_.rest.begin());
        text_.rest.remove_prefix(word.size());
        if (code == 'b') values_[number_codes.find('m')] = month_named(word);
        if (code == 'p') is_afternoon_ = means_afternoon(word);
        text_.failed |= word.empty() || (code == 'p' && !is_afternoon_);
    }

    void read_sign(char sign) {
        if (sign != ' ') return text_.expect(sign);
        while (text_.skip(' ')) continue;
    }

    TimeScanner text_;
    std::string_view format_;
    std::array<int, number_codes.size()> values_{-1, -1, -1, -1, -1, -1, -1, -1, -1};
    Duration fraction_{};
    std::optional<bool> is_afternoon_;
};

}  // namespace

std::string expanded_time_format(std::string format) {
    constexpr std::array<std::pair<const char*, const char*>, 12> short_forms{{{"%-", "%"},
                                                                               {"%#", "%"},
                                                                               {"%:z", "%z"},
                                                                               {"%F", "%Y-%m-%d"},
                                                                               {"%D", "%m/%d/%y"},
                                                                               {"%T", "%H:%M:%S"},
                                                                               {"%R", "%H:%M"},
                                                                               {"%e", "%d"},
                                                                               {"%k", "%H"},
                                                                               {"%B", "%b"},
                                                                               {"%h", "%b"},
                                                                               {"%A", "%a"}}};
    for (const auto& [code, meaning] : short_forms) replace_all(format, code, meaning);
    return with_plain_signs(format);
}

std::string fault_of_time_format(std::string_view format) {
    std::string codes;
    for (auto at = format.find('%'); at != std::string_view::npos; at = format.find('%', at + 2)) {
        const char code = at + 1 < format.size() ? format[at + 1] : ' ';
        if (number_codes.find(code) == std::string_view::npos &&
            other_codes.find(code) == std::string_view::npos)
            return "has the unknown code " + in_quotes(format.substr(at, 2));
        if (code != '%' && codes.find(code) != std::string::npos)
            return "has " + in_quotes(format.substr(at, 2)) + " twice (%m is the month, and %M the minute)";
        codes += code;
    }
    const auto has = [&codes](const char* any) { return codes.find_first_of(any) != std::string::npos; };
    if (!has("Yy")) return "has no year";
    if (!has("j") && !(has("mb") && has("d"))) return "has neither month and day, nor the day of the year";
    return has("I") && !has("p") ? "has %I, the hour from 1 to 12, but no %p for AM and PM" : "";
}

std::optional<WrittenTime> parse_formatted_time(std::string_view text, std::string_view format) {
    const auto parsed = [format](const WrittenZone& zone) -> std::optional<WrittenTime> {
        const std::string plain = with_plain_signs(zone.before);
        FormattedTime formatted(plain, format);
        const auto clock = formatted.read() ? formatted.clock() : std::nullopt;
        if (!clock) return std::nullopt;
        return WrittenTime{ClockReadings::certain(*clock), zone.offset, true, zone.name};
    };
    const auto without_zone = parsed({text});
    return without_zone ? without_zone : parsed(split_zone(text));
}

}  // namespace spinwind
