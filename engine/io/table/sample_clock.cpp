#include "engine/io/table/sample_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"
#include "engine/core/written_time.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

constexpr double day = 86400;

struct Stamp {
    std::string date;  ///< Empty, or a text that changes with the day.
    double seconds;
};

/// A date with a time of day to the second, in any form that a campaign may have.
std::optional<Stamp> parse_whole_stamp(std::string_view text) {
    const std::size_t digits = std::ranges::count_if(text.substr(0, 15), is_digit);
    const bool is_compact = leading_digits(text) >= 8 && digits >= 14;
    const auto written =
        is_compact || std::ranges::count(text, ':') >= 2 ? parse_written_time(text) : std::nullopt;
    if (!written || !written->has_time_of_day) return std::nullopt;
    const Time clock = written->clock.latest();
    const auto midnight = std::chrono::floor<std::chrono::days>(clock);
    return Stamp{std::to_string(midnight.time_since_epoch().count()), seconds_of(clock - midnight)};
}

std::optional<Stamp> parse_stamp(std::string_view text) {
    if (auto whole = parse_whole_stamp(text)) return whole;
    if (const auto alone = std::ranges::count(text, ':') >= 2 ? parse_time_of_day(text) : std::nullopt)
        return Stamp{"", seconds_of(alone->clock.latest().time_since_epoch())};
    // Whatever stands before the time is then taken as its date.
    const auto colon = text.find(':');
    if (colon == std::string_view::npos || colon == 0 || text.size() < colon + 6 || text[colon + 3] != ':')
        return std::nullopt;
    const auto hour_start = colon >= 2 && parse_number(text.substr(colon - 2, 1)) ? colon - 2 : colon - 1;
    const auto end = std::min(text.size(), text.find_first_not_of("0123456789.,", colon + 4));
    const auto second_text = text.substr(colon + 4, end - colon - 4);
    auto hour = parse_number(text.substr(hour_start, colon - hour_start));
    const auto minute = parse_number(text.substr(colon + 1, 2));
    const auto second =
        parse_table_number(second_text, second_text.find(',') == std::string_view::npos ? '.' : ',');
    if (!hour || !minute || !second) return std::nullopt;
    if (const auto afternoon = means_afternoon(trimmed(with_plain_signs(text.substr(end)))))
        hour = std::fmod(*hour, 12) + (*afternoon ? 12 : 0);
    return Stamp{std::string(text.substr(0, hour_start)), *hour * 3600 + *minute * 60 + *second};
}

}  // namespace

void SampleClock::find_column(const TableReader& table) {
    for (std::size_t column = 0; column < table.cells().size() && !time_of_day_; ++column) {
        const auto cell = table.cells()[column];
        const auto name = lowercase(table.names()[column]);
        const auto word = name.substr(0, name.find_first_of(" _(["));
        std::string unit = name.substr(word.size());
        std::erase_if(unit, [](char letter) { return letter < 'a' || letter > 'z'; });
        time_of_day_ = parse_stamp(cell).has_value();
        // A capital T, or a t after the wind, is a sonic's temperature.
        const bool is_short =
            names_ == Names::also_short &&
            (word == "seconds" || (word == "t" && column == 0 && table.names()[0][0] == 't'));
        const bool counts_time = (word == "time" || word == "timestamp" || is_short) &&
                                 (parse_table_number(cell, '.') || parse_table_number(cell, ','));
        if (time_of_day_ || (counts_time && !column_)) {
            column_ = column;
            names_a_unit_ = !unit.empty();
            in_seconds_ =
                time_of_day_ || word == "seconds" || unit == "s" || unit == "sec" || unit == "seconds";
        }
    }
}

void SampleClock::find_date_column(const TableReader& table) {
    for (std::size_t column = 0; column < table.cells().size() && !date_column_; ++column) {
        const auto cell = table.cells()[column];
        const auto written = parse_written_time(cell);
        // A record's number may look like 20260301 too.
        const bool may_be_date = !parse_number(cell) || lowercase(table.names()[column]).starts_with("dat");
        if (written && !written->has_time_of_day && may_be_date) date_column_ = column;
    }
}

void SampleClock::find_columns(const TableReader& table) {
    const bool had_stamps = has_stamps();
    const bool had_times_of_day = time_of_day_;
    column_ = date_column_ = std::nullopt;
    time_of_day_ = false;
    find_column(table);
    if (!std::exchange(started_, true) || (had_stamps == has_stamps() && had_times_of_day == time_of_day_))
        return;
    throw InputError(table.where(),
                     "this file's timestamps are not of the same kind as those in the previous file. Give "
                     "all parts of a series the same columns.");
}

void SampleClock::follow_dates(const TableReader& table, std::string_view cell, bool is_new_day) {
    if (is_new_day) start_.add(last_stamp_, table.where());
    last_stamp_.assign(date_column_ ? table.cells()[*date_column_] : "")
        .append(date_column_ ? " " : "")
        .append(cell);
    if (is_new_day || times_.empty()) start_.add(last_stamp_, table.where());
}

void SampleClock::read(const TableReader& table) {
    const bool is_first_row = std::exchange(is_new_table_, false);
    if (is_first_row) find_columns(table);
    if (!column_) return;
    const auto cell = table.cells()[*column_];
    const auto stamp = time_of_day_ ? parse_stamp(cell) : Stamp{"", table.number_in(*column_)};
    if (!stamp || std::isnan(stamp->seconds)) {
        throw InputError(
            table.where(),
            fmt::format("{} is not a timestamp like those above it. Correct the cell.", in_quotes(cell)));
    }
    if (time_of_day_) {
        if (is_first_row && stamp->date.empty()) find_date_column(table);
        const bool wrapped =
            !times_.empty() && stamp->date.empty() && midnight_ + stamp->seconds < times_.back() - day / 2;
        const bool is_new_day = wrapped || (!times_.empty() && stamp->date != date_);
        if (is_new_day) midnight_ += day;
        follow_dates(table, cell, is_new_day);
    } else if (times_.empty() && stamp->seconds > 1e4) {  // smaller numbers count from the series' own start
        start_.add_number(cell, table.where());
    } else if (is_first_row && times_.size() > 1 &&
               stamp->seconds <= first_number_) {  // each file counts from its start
        midnight_ = times_.back() +
                    (times_.back() - times_.front()) / static_cast<double>(times_.size() - 1) -
                    stamp->seconds;
    }
    if (is_first_row) first_number_ = stamp->seconds < 1e4 ? stamp->seconds : -1;
    if (times_.empty()) first_midnight_ = day * parse_number(stamp->date).value_or(0);
    date_ = stamp->date;
    times_.push_back(midnight_ + stamp->seconds);
}

std::optional<SampleClock::Rate> SampleClock::rate() const {
    // A clock may be coarser than the sampling. Only the rows where it moves on tell the time.
    std::vector<std::size_t> rows;
    for (std::size_t i = 1; i < times_.size(); ++i) {
        if (times_[i] != times_[i - 1]) rows.push_back(i);
    }
    if (rows.size() < 2) return std::nullopt;
    const double start = times_[rows.front()];
    const double span = std::abs(times_[rows.back()] - start);
    const double hertz = static_cast<double>(rows.back() - rows.front()) / span;
    if (!std::isnormal(hertz)) return std::nullopt;
    double jitter = 0;
    for (const std::size_t row : rows)
        jitter =
            std::max(jitter, std::abs(times_[row] - start - static_cast<double>(row - rows.front()) / hertz));
    return Rate{hertz, hertz * 2 * std::min(jitter, 1 / hertz) / span};
}

void SampleClock::check_even(double rate, const RowPlaces& places) {
    std::vector<double> ticks;
    for (std::size_t i = 1; i < times_.size(); ++i) {
        if (times_[i] != times_[i - 1]) ticks.push_back(std::abs(times_[i] - times_[i - 1]));
    }
    if (ticks.empty()) return;
    const auto middle = ticks.begin() + static_cast<std::ptrdiff_t>(ticks.size() / 2);
    std::ranges::nth_element(ticks, middle);
    const double tick = *middle;
    const auto steps = static_cast<double>(times_.size() - 1);
    // A clock may be coarser than the sampling, and then repeats its stamps.
    const bool coarse = static_cast<double>(ticks.size()) < 0.9 * steps;
    const double longest = 1.75 * std::max(tick, in_seconds_ ? 1 / rate : 0);
    for (std::size_t i = 1; i < times_.size(); ++i) {
        const double step = times_[i] - times_[i - 1];
        if (step > longest) {
            throw InputError(places.of(i),
                             fmt::format("there is a gap before this row: the time step is {:.5g}, not "
                                         "{:.5g}. Fill the gap, or cut the file there.",
                                         step, tick));
        }
        if (step < 0 || (step == 0 && !coarse)) {
            throw InputError(
                places.of(i),
                "the time repeats or runs backwards here. Sort the rows, and remove duplicates.");
        }
    }
    const double span = times_.back() - times_.front();
    const auto fits = [&](double per_second) {
        return std::abs(span - per_second * steps / rate) <= 0.01 * span + tick;
    };
    // Without a unit the column may count samples, or any of the usual units of time.
    const std::array units{1.0, rate, 1e3, 1e6, 1e9, 1 / 60.0, 1 / 3600.0, 1 / day};
    if (in_seconds_ ? !fits(1) : std::ranges::none_of(units, fits)) {
        throw InputError(places.of(1), fmt::format("the timestamps show {:.4g} samples per second, but the "
                                                   "rate is set to {} Hz. Set the rate to that of the file.",
                                                   steps / span, rate));
    }
    if (time_of_day_) return;
    for (const double per_second : {1.0, 1e3, 1e6, 1e9}) {
        if (const double seconds = times_.front() / per_second; fits(per_second) && is_unix_time(seconds))
            start_.set(Time(duration_of(seconds)));
    }
    if (!in_seconds_ && fits(1 / day) && is_serial_day(times_.front()))
        start_.set(std::chrono::round<std::chrono::milliseconds>(time_of_serial_day(times_.front())));
}

}  // namespace spinwind
