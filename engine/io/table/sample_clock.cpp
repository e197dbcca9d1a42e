#include "engine/io/table/sample_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

constexpr double day = 86400;

struct Stamp {
    std::string_view date;  ///< Whatever stands before the time.
    double seconds;
};

std::optional<Stamp> parse_stamp(std::string_view text) {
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
    if (const auto half = lowercase(trimmed(text.substr(end))); half == "am" || half == "pm") {
        hour = std::fmod(*hour, 12) + (half == "pm" ? 12 : 0);
    }
    return Stamp{text.substr(0, hour_start), *hour * 3600 + *minute * 60 + *second};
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
        const bool counts_time = (word == "time" || word == "timestamp") &&
                                 (parse_table_number(cell, '.') || parse_table_number(cell, ','));
        if (time_of_day_ || (counts_time && !column_)) {
            column_ = column;
            in_seconds_ = time_of_day_ || unit == "s" || unit == "sec" || unit == "seconds";
        }
    }
}

void SampleClock::find_date_column(const TableReader& table) {
    for (std::size_t column = 0; column < table.cells().size() && !date_column_; ++column) {
        for (const auto order : {DateOrder::day_first, DateOrder::month_first}) {
            const auto cell = table.cells()[column];
            const auto written = parse_written_time(cell, order);
            // A record's number may look like 20260301 too.
            const bool may_be_date =
                !parse_number(cell) || lowercase(table.names()[column]).starts_with("dat");
            if (written && !written->has_time_of_day && may_be_date) date_column_ = column;
        }
    }
}

void SampleClock::follow_dates(const TableReader& table, std::string_view cell, bool is_new_day) {
    if (is_new_day) start_.add(last_stamp_, table.where());
    last_stamp_.assign(date_column_ ? table.cells()[*date_column_] : "")
        .append(date_column_ ? " " : "")
        .append(cell);
    if (is_new_day || times_.empty()) start_.add(last_stamp_, table.where());
}

void SampleClock::read(const TableReader& table) {
    if (!std::exchange(started_, true)) find_column(table);
    if (!column_) return;
    const auto cell = table.cells()[*column_];
    const auto stamp = time_of_day_ ? parse_stamp(cell) : Stamp{"", table.number_in(*column_)};
    if (!stamp || std::isnan(stamp->seconds)) {
        throw InputError(
            table.where(),
            fmt::format("{} is not a time stamp like those above it. Correct the cell.", in_quotes(cell)));
    }
    if (time_of_day_) {
        if (times_.empty() && stamp->date.empty()) find_date_column(table);
        const bool wrapped =
            !times_.empty() && stamp->date.empty() && midnight_ + stamp->seconds < times_.back() - day / 2;
        const bool is_new_day = wrapped || (!times_.empty() && stamp->date != date_);
        if (is_new_day) midnight_ += day;
        follow_dates(table, cell, is_new_day);
    } else if (times_.empty() && stamp->seconds > 1e4) {  // smaller numbers count from the series' own start
        start_.add_number(cell, table.where());
    }
    date_ = stamp->date;
    times_.push_back(midnight_ + stamp->seconds);
}

void SampleClock::check_even(double rate, const std::string& source,
                             std::span<const std::size_t> lines) const {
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
            throw InputError(
                {source, lines[i]},
                fmt::format("there is a gap before this row: the time moves on by {:.6g}, not {:.6g}. "
                            "Fill the gap, or cut the file there.",
                            step, tick));
        }
        if (step < 0 || (step == 0 && !coarse)) {
            throw InputError(
                {source, lines[i]},
                "the time repeats or runs backwards here. Sort the rows, and remove those that come twice.");
        }
    }
    const double span = times_.back() - times_.front();
    const auto fits = [&](double per_second) {
        return std::abs(span - per_second * steps / rate) <= 0.01 * span + tick;
    };
    // Without a unit the column may count samples, or any of the usual units of time.
    const std::array units{1.0, rate, 1e3, 1e6, 1e9, 1 / 60.0, 1 / 3600.0, 1 / day};
    if (in_seconds_ ? !fits(1) : std::ranges::none_of(units, fits)) {
        throw InputError(
            {source, lines[1]},
            fmt::format("the time stamps show {:.4g} samples a second, but the rate is set to {} Hz. "
                        "Set the file's own rate.",
                        steps / span, rate));
    }
}

}  // namespace spinwind
