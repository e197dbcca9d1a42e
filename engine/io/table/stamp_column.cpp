#include "engine/io/table/stamp_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/time_format.hpp"

namespace spinwind {
namespace {

constexpr std::size_t rows_that_decide = 64;
constexpr double seconds_a_day = 86'400;

Time day_of(Time time) {
    return std::chrono::floor<std::chrono::days>(time);
}

/// Databases and spreadsheets write a day zero where there is no date.
bool is_no_time(std::string_view cell) {
    return is_missing_mark(cell) || is_listed(cell, "|NaT|-|--|---|–|—|") || cell.starts_with("0000-00-00") ||
           cell.starts_with("00.01.1900") || cell.starts_with("1/0/1900") || cell.starts_with("00/01/1900");
}

std::vector<double> numbers_at(const std::vector<TableReader>& rows, std::size_t index) {
    std::vector<double> numbers;
    for (const auto& row : rows) {
        if (const auto number = row.number_if_any(index)) numbers.push_back(*number);
    }
    std::ranges::sort(numbers);
    return 2 * numbers.size() > rows.size() ? numbers : std::vector<double>{};
}

/// The middle one of the steps between sorted numbers that differ; 0 if there is none.
double middle_step(const std::vector<double>& sorted) {
    std::vector<double> steps;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
        if (sorted[i] != sorted[i - 1]) steps.push_back(sorted[i] - sorted[i - 1]);
    }
    std::ranges::sort(steps);
    return steps.empty() ? 0 : steps[(steps.size() - 1) / 2];
}

/// Ten digits may also be a date without separators. The format that reads them all, if there is one.
std::string rival_of_unix(const std::vector<double>& numbers) {
    constexpr std::size_t beyond_chance = 10;
    constexpr double year_2033 = 2e9;
    if (numbers.size() < beyond_chance && numbers.front() < year_2033) return "";
    for (const char* format : {"%Y%m%d%H", "%y%m%d%H%M"}) {
        const auto fits = [format](double number) {
            return parse_formatted_time(fmt::format("{}", number), format).has_value();
        };
        if (middle_step(numbers) > 0 && std::ranges::all_of(numbers, fits)) return format;
    }
    return "";
}

/// Four decimals of a day are 8.64 s, so such times can only have been whole minutes.
Duration rounding_of_days(const std::vector<double>& days) {
    const auto is_coarse = [](double serial) { return std::abs(std::remainder(serial * 1e4, 1.0)) < 1e-4; };
    return std::chrono::seconds(days.size() > 3 && std::ranges::all_of(days, is_coarse) ? 60 : 1);
}

/// 4 for whole numbers that can only be HHMM without its leading zeros, 6 for HHMMSS, and else 0. A count of
/// minutes or seconds soon has 60 in the place of the minutes.
std::size_t digits_of_times(const std::vector<double>& sorted) {
    constexpr std::size_t beyond_chance = 12;
    if (sorted.size() < beyond_chance || sorted.back() < 100) return 0;
    const std::size_t digits = sorted.back() <= 2400 ? 4 : 6;
    const auto is_time_of_day = [digits](double number) {
        return parse_time_of_day(fmt::format("{:0{}}", number, digits)).has_value();
    };
    return std::ranges::all_of(sorted, is_time_of_day) ? digits : 0;
}

}  // namespace

StampColumn::StampColumn(const TableReader& reader, std::vector<std::size_t> column_indices,
                         StampSettings settings)
    : column_indices_(std::move(column_indices)), settings_(std::move(settings)) {
    Rows rows;
    TableReader table = reader.look_ahead();
    try {
        while (rows.size() < rows_that_decide && table.next_row()) {
            if (!is_no_time(table.cells()[column_indices_.front()])) rows.push_back(table);
        }
    } catch (const InputError&) {
        if (rows.empty()) throw;  // else it is met again, after any earlier mistake
    }
    if (column_indices_.size() == 1 &&
        std::ranges::count(reader.form().time_indices, column_indices_.front()) > 0)
        settings_.format = "auto";  // the format is that of the text which these times were read from
    if (settings_.format.find('%') != std::string::npos) codes_ = expanded_time_format(settings_.format);
    if (rows.empty()) return;
    if (column_indices_.size() == 2) find_pair(rows);
    if (column_indices_.size() > 2 && codes_.empty()) find_parts(rows);
    if (codes_.empty()) find_count(rows);
    find_zone_and_rounding(rows);
}

StampColumn::Count StampColumn::stated_count(const std::string& format) {
    if (format == "excel") return Count::excel_days;
    return format == "unix" ? Count::unix_s : Count::unix_ms;
}

/// Of the Unix times that are finer than seconds.
StampColumn::Count StampColumn::fine_count(double number) {
    if (is_unix_time(number / 1e3)) return Count::unix_ms;
    if (is_unix_time(number / 1e6)) return Count::unix_us;
    return is_unix_time(number / 1e9) ? Count::unix_ns : Count::none;
}

void StampColumn::find_count(const Rows& rows) {
    const auto numbers = numbers_at(rows, column_indices_.front());
    const auto& format = settings_.format;
    const double usual = numbers.empty() ? 0 : numbers[numbers.size() / 2];
    const auto fail = [&](const std::string& readings, const std::string& formats) {
        throw InputError(rows.front().where(),
                         fmt::format("the time {} may be {}. Set {} to {}.", in_quotes(text_of(rows.front())),
                                     readings, settings_.format_key, formats));
    };
    if (format != "auto") {
        count_ = stated_count(format);
    } else if (is_serial_day(usual)) {
        if (column_indices_.size() == 1 && !settings_.are_events && middle_step(numbers) > 0.05)
            fail("an Excel serial date or a counter", "excel if it is a serial date");
        count_ = Count::excel_days;
    } else if (is_unix_time(usual)) {
        if (const auto rival = rival_of_unix(numbers); !rival.empty())
            fail("Unix seconds or a date without separators", fmt::format("unix or to \"{}\"", rival));
        count_ = Count::unix_s;
    } else if (usual >= 1e12 || !parse_written_time(text_of(rows.front()))) {
        count_ = fine_count(usual);
    }
    if (count_ == Count::excel_days && column_indices_.size() == 1) rounding_ = rounding_of_days(numbers);
    if (count_ != Count::none || usual < 1e11) return;
    const auto first = parse_written_time(text_of(rows[rows.size() / 2]));
    if (first && first->clock.latest() > std::chrono::sys_days(std::chrono::year(2100) / 1 / 1))
        fail("a date with a year of two digits", "its format, such as \"%y%m%d%H%M%S\"");
}

void StampColumn::find_pair(const Rows& rows) {
    const auto& cells = rows.front().cells();
    if (codes_.empty() && cells[column_indices_[0]].substr(0, 3).find(':') != std::string_view::npos)
        std::swap(column_indices_[0], column_indices_[1]);
    const auto fractions = numbers_at(rows, column_indices_[1]);
    has_day_fractions_ =
        !fractions.empty() && fractions.front() >= 0 && fractions.back() <= 1 && middle_step(fractions) < 0.5;
    if (has_day_fractions_) rounding_ = rounding_of_days(fractions);
    if (codes_.empty()) time_digits_ = digits_of_times(fractions);
    if (const auto dated = parse_written_time(rows[rows.size() / 2].cells()[column_indices_[1]]))
        day_of_times_ = day_of(dated->clock.latest());
}

/// Loggers write a year, its day and the time of day as three numbers, without their leading zeros.
void StampColumn::find_parts(const Rows& rows) {
    if (column_indices_.size() <= 4) time_digits_ = digits_of_times(numbers_at(rows, column_indices_.back()));
    const auto& first = rows.front();
    const auto days = numbers_at(rows, column_indices_[1]);
    const bool is_time_next =
        column_indices_.size() == 3 &&
        (time_digits_ > 0 || first.cells()[column_indices_[2]].find(':') != std::string_view::npos);
    const bool is_named = is_listed(lowercase(first.names()[column_indices_[1]]),
                                    "|doy|day_of_year|day of year|jday|julian day|");
    const auto years = numbers_at(rows, column_indices_[0]);
    const bool starts_with_year = !years.empty() && years.front() >= 1900 && years.back() < 10'000;
    has_day_of_year_ = starts_with_year && !days.empty() && (is_time_next || is_named || days.front() > 31);
    if (column_indices_.size() == 3 && !has_day_of_year_) time_digits_ = 0;  // as in day, month and year
}

void StampColumn::find_zone_and_rounding(const Rows& rows) {
    std::vector<double> seconds;
    for (const auto& row : rows) {
        std::string joined;
        const auto written = written_time(row, joined);
        if (!written) continue;
        seconds.push_back(seconds_of(written->clock.latest().time_since_epoch()));
        names_zone_ |= written->offset || !written->zone.empty();
        if (!place_name_.empty() || written->zone.find('/') == std::string_view::npos) continue;
        place_name_ = written->zone;
        const auto zone = TimeZone::named(place_name_);
        if (!zone)
            throw InputError(row.where(),
                             fmt::format("{} is not a known time zone. Correct it.", in_quotes(place_name_)));
        settings_.zone = *zone;
    }
    std::ranges::sort(seconds);
    // Serial days are seldom exact, and two stamps of quick rows could round to one second.
    const double quick = count_ == Count::excel_days || has_day_fractions_ ? 0.5 : 10;
    if (const double step = middle_step(seconds); step > 0 && step < quick)
        rounding_ = std::chrono::milliseconds(1);
}

std::optional<WrittenTime> StampColumn::counted_time(const TableReader& table, std::size_t index) const {
    constexpr std::array per_second{1.0, 1.0, 1e3, 1e6, 1e9};
    constexpr double longest_seconds = 2.6e11;  // just beyond the year 9999
    double number = 0;
    if (!table.plain_number(index, number)) number = table.number_if_any(index).value_or(no_value);
    const bool is_excel = count_ == Count::excel_days;
    const double seconds =
        is_excel ? number * seconds_a_day : number / per_second.at(static_cast<std::size_t>(count_));
    if (!(std::abs(seconds) < longest_seconds)) return std::nullopt;
    if (is_excel) return WrittenTime{ClockReadings::certain(time_of_serial_day(number))};
    return WrittenTime{ClockReadings::certain(Time(duration_of(seconds))), Duration{}};
}

std::optional<WrittenTime> StampColumn::time_of_day(const TableReader& table) const {
    const auto cell = table.cells()[column_indices_[1]];
    if (const auto days = has_day_fractions_ ? table.number_if_any(column_indices_[1]) : std::nullopt) {
        if (*days < 0 || *days > 1) return std::nullopt;
        return WrittenTime{ClockReadings::certain(Time(duration_of(*days * seconds_a_day)))};
    }
    if (time_digits_ > cell.size() && leading_digits(cell) == cell.size())
        return parse_time_of_day(std::string(time_digits_ - cell.size(), '0').append(cell));
    if (const auto alone = parse_time_of_day(cell)) return alone;
    auto dated = parse_written_time(cell);
    if (!dated || !dated->has_time_of_day) return std::nullopt;
    // A spreadsheet's times of day lie on a day around 1900, and its 24:00 on a later one.
    const Time clock = dated->clock.latest();
    const bool is_end_of_day = clock == day_of(clock) && clock != day_of_times_ &&
                               clock < std::chrono::sys_days(std::chrono::year(1905) / 1 / 1);
    dated->clock = ClockReadings::certain(Time(is_end_of_day ? std::chrono::days(1) : clock - day_of(clock)));
    return dated;
}

std::optional<WrittenTime> StampColumn::date_and_time(const TableReader& table) const {
    auto date = count_ != Count::none ? counted_time(table, column_indices_[0]) : std::nullopt;
    if (!date) date = parse_written_time(table.cells()[column_indices_[0]]);
    auto time = time_of_day(table);
    if (!date || !time) return std::nullopt;
    const Duration since_midnight = time->clock.latest().time_since_epoch();
    time->clock = date->clock;
    time->clock.change([since_midnight](Time clock) { return day_of(clock) + since_midnight; });
    if (!time->offset) time->offset = date->offset;
    return time;
}

/// The result may refer to `joined`.
std::optional<WrittenTime> StampColumn::written_time(const TableReader& table, std::string& joined) const {
    const auto text = column_indices_.size() == 1 ? table.cells()[column_indices_[0]] : std::string_view();
    if (!codes_.empty()) {
        const auto formatted =
            parse_formatted_time(column_indices_.size() == 1 ? text : joined = text_of(table), codes_);
        // A workbook's dates are not stored as they are shown.
        if (formatted || !table.form().is_workbook) return formatted;
    }
    if (column_indices_.size() == 1) {
        const auto counted = count_ != Count::none ? counted_time(table, column_indices_[0]) : std::nullopt;
        const auto written = counted ? counted : parse_written_time(text);
        // Some cells of a spreadsheet may have lost their format.
        const double days =
            written || count_ != Count::none ? 0 : table.number_if_any(column_indices_[0]).value_or(0);
        return is_serial_day(days) ? WrittenTime{ClockReadings::certain(time_of_serial_day(days))} : written;
    }
    const auto pair = column_indices_.size() == 2 ? date_and_time(table) : std::nullopt;
    return pair ? pair : parse_written_time(joined = text_of(table));
}

/// For an abbreviation with several meanings. It still tells summer time from winter time.
Duration StampColumn::offset_of_zone(const WrittenTime& written, const TableReader& table) const {
    const Time clock = written.clock.latest();
    if (written.zone.find('/') != std::string_view::npos) {
        throw InputError(table.where(), fmt::format("the time zone {} differs from that of the first rows. "
                                                    "Use a separate file for each time zone.",
                                                    in_quotes(written.zone)));
    }
    const auto moments = settings_.zone.moments_of(clock);
    if (settings_.zone.is_utc() || !moments) {
        throw InputError(
            table.where(),
            fmt::format("{} does not identify the time zone, because such abbreviations differ between "
                        "countries. Set {} to the name of the zone, such as America/Chicago.",
                        in_quotes(written.zone), settings_.zone_key));
    }
    const bool is_summer = written.zone.ends_with("DT") || written.zone == "IST" ||
                           (written.zone.size() > 3 && written.zone.ends_with("ST"));
    return clock - (is_summer ? moments->first : moments->last);
}

std::optional<RowStamp> StampColumn::read(const TableReader& table) const {
    std::string joined;
    const auto written = written_time(table, joined);
    const auto is_absent = [&table](std::size_t index) { return is_no_time(table.cells()[index]); };
    if ((!written || column_indices_.size() > 1) && std::ranges::any_of(column_indices_, is_absent))
        return std::nullopt;
    if (!written) {
        throw InputError(
            table.where(),
            fmt::format("{} in column {} is not a date and time{}. Correct it, or set {} to its format, as "
                        "in \"%d/%m/%Y %H:%M\".",
                        in_quotes(text_of(table)), in_quotes(table.names()[column_indices_.front()]),
                        settings_.format == "auto" ? "" : " in the format " + in_quotes(settings_.format),
                        settings_.format_key));
    }
    RowStamp stamp{written->clock, RowStamp::no_offset, static_cast<std::uint32_t>(table.line())};
    if (rounding_ == std::chrono::seconds(1)) {
        stamp.clock.change([](Time clock) { return std::chrono::round<std::chrono::seconds>(clock); });
    } else {
        stamp.clock.change([this](Time clock) { return nearest_multiple(clock, Time{}, rounding_); });
    }
    auto offset = written->offset;
    if (!offset && !written->zone.empty() && written->zone != place_name_)
        offset = offset_of_zone(*written, table);
    if (offset) stamp.offset_minutes = static_cast<std::int32_t>(*offset / std::chrono::minutes(1));
    return stamp;
}

std::string StampColumn::text_of(const TableReader& table) const {
    std::string text;
    for (const std::size_t index : column_indices_) {
        auto cell = table.cells()[index];
        // pandas writes whole numbers so, if their column has a gap.
        if (const auto decimals = cell.substr(leading_digits(cell));
            column_indices_.size() > 1 && (decimals == ".0" || decimals == ",0"))
            cell.remove_suffix(2);
        const std::size_t digits = has_day_of_year_ && index == column_indices_[1] ? 3
                                   : column_indices_.size() > 2 && index == column_indices_.back()
                                       ? time_digits_
                                       : 0;
        const std::size_t zeros =
            leading_digits(cell) == cell.size() ? digits - std::min(digits, cell.size()) : 0;
        text.append(text.empty() ? "" : " ").append(zeros, '0').append(cell);
    }
    return text;
}

std::string StampColumn::kind() const {
    constexpr std::array names{"",
                               "Unix seconds",
                               "Unix milliseconds",
                               "Unix microseconds",
                               "Unix nanoseconds",
                               "Excel serial dates"};
    return place_name_.empty() ? names.at(static_cast<std::size_t>(count_)) : "local times of " + place_name_;
}

}  // namespace spinwind
