#include "engine/measure/records/period_log.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/date_order.hpp"
#include "engine/io/table/stamp_column.hpp"
#include "engine/measure/records/header_zone.hpp"
#include "engine/measure/records/states.hpp"

namespace spinwind::measure {
namespace {

struct LoggedPeriod {
    RowStamp start;
    std::optional<RowStamp> end;
};

WantedColumns columns_of(const PeriodLog& log) {
    WantedColumns wanted{log.columns[0]};
    wanted.names.insert(wanted.names.end(), log.columns[1].begin(), log.columns[1].end());
    if (!log.column.empty()) wanted.names.push_back(wanted.with_text.emplace_back(log.column));
    wanted.required = wanted.names.size();
    return wanted;
}

WrittenTime as_written(const RowStamp& stamp, bool has_time_of_day) {
    WrittenTime written{stamp.clock, std::nullopt, has_time_of_day};
    if (stamp.offset_minutes != RowStamp::no_offset)
        written.offset = std::chrono::minutes(stamp.offset_minutes);
    return written;
}

std::vector<Period> joined_periods(std::vector<Period> periods) {
    std::ranges::sort(periods, {}, &Period::from);
    std::vector<Period> apart;
    for (const Period& period : periods) {
        if (apart.empty() || period.from > apart.back().to) apart.push_back(period);
        apart.back().to = std::max(apart.back().to, period.to);
    }
    return apart;
}

class LogReading {
public:
    LogReading(const PeriodLog& log, SourceClock clock) : log_(&log), clock_(std::move(clock)) {
        if (log.zone) clock_ = {*log.zone, clock_.date_order};
    }

    void read(TableBytes bytes, Monitor& monitor) {
        TableReader table(std::move(bytes), columns_of(*log_),
                          {.converts_units = true,
                           .sheet = log_->sheet,
                           .expected_words = log_->values,
                           .monitor = &monitor});
        const auto& column_indices = table.header().wanted;
        const auto middle = column_indices.begin() + std::ssize(log_->columns[0]);
        const StampSettings settings{log_->time_format, clock_.zone, log_->key + ".time_format",
                                     log_->key + ".time_zone", true};
        const StampColumn starts(table, {column_indices.begin(), middle}, settings);
        const StampColumn ends(table, {middle, middle + std::ssize(log_->columns[1])}, settings);
        if (const std::size_t line = line_with_zone(table.header(), {column_indices.begin(), middle});
            line > 0 && !log_->zone && !starts.names_zone() && clock_.zone.is_utc())
            other_zone.add({table.form().source, line});
        std::vector<LoggedPeriod> rows;
        bool has_times = log_->columns[1].size() > 1;
        while (table.next_row()) {
            if (!log_->column.empty() && !is_among(table.plain_cell(column_indices.back()), log_->values))
                continue;
            const auto start = starts.read(table);
            if (!start)
                throw InputError(table.where(), "the period has no start. Fill it in, or remove the row.");
            rows.push_back({*start, ends.read(table)});
            // Among times, a date alone is a midnight that a spreadsheet has shortened.
            for (const std::size_t column_index : {column_indices.front(), *middle}) {
                const auto written = parse_written_time(table.cells()[column_index]);
                has_times |=
                    written ? written->has_time_of_day && !(table.form().is_workbook && is_midnight(*written))
                            : !is_missing_mark(table.cells()[column_index]);
            }
        }
        add(rows, has_times, starts.zone(), table.where().source);
    }

    std::vector<Period> periods;
    Tally open, very_long, other_zone;

private:
    static bool is_midnight(const WrittenTime& written) {
        return written.clock.latest().time_since_epoch() % std::chrono::days(1) == Duration{};
    }

    void add(const std::vector<LoggedPeriod>& rows, bool has_times, const TimeZone& zone,
             const std::string& file) {
        std::vector<RowStamp> stamps = gather(rows, &LoggedPeriod::start);
        for (const auto& row : rows) stamps.push_back(row.end.value_or(row.start));
        SourceClock clock = clock_;
        clock.zone = zone;
        if (const auto order = log_->date_order ? log_->date_order : proven_order(stamps))
            clock.date_order = order;
        const std::string order_key = log_->key + ".date_order";
        for (const auto& [start, end] : rows) {
            const Location where{file, start.line};

            const Time from = clock.moment_of(as_written(start, true), false, where, order_key);
            Time to =
                end ? clock.moment_of(as_written(*end, has_times), true, where, order_key) : Time::max();
            const bool has_one_date =
                log_->columns[0].size() > 1 && log_->columns[0].front() == log_->columns[1].front();
            if (has_one_date && to < from) to += std::chrono::days(1);
            if (to < from)
                throw InputError(
                    where,
                    "the period ends before its start. Check the dates, and the order of day and month.");
            if (!end) open.add(where);
            if (end && to - from > std::chrono::years(1)) very_long.add(where);
            periods.push_back({from, std::max(to, from + Duration(1))});
        }
    }

    const PeriodLog* log_;
    SourceClock clock_;
};

}  // namespace

std::vector<Period> read_period_log(const PeriodLog& log, SourceClock clock, Period span,
                                    const SourceNotes& notes) {
    LogReading reading(log, std::move(clock));
    for (const auto& table : log.tables) {
        const TableFile file(table);
        for (std::size_t index = 0; index < file.tables(); ++index)
            reading.read(file.open(index), notes.all.monitor);
        notes.all.files.push_back(file.input_file());
    }
    using enum ReadingStep::Action;
    notes.warn(recognised, reading.open, "row",
               "the period has no end, so it lasts to the end of the campaign");
    notes.warn(recognised, reading.very_long, "row",
               "the period lasts for more than a year. Check its dates");
    notes.warn(recognised, reading.other_zone, "file",
               fmt::format("the header names a time zone, but the times are read in the time zone of the "
                           "records. If that is wrong, set {}.time_zone",
                           log.key));
    const Location file{log.tables.front().source};
    const auto is_in_campaign = [span](const Period& period) {
        return period.from < span.to && period.to > span.from;
    };
    if (std::ranges::none_of(reading.periods, is_in_campaign) &&
        !(log.goes_by_turbine && reading.periods.empty()))
        notes.all.monitor.warning(
            fmt::format("{}: none of the table's periods lies within the campaign. If that is wrong, check "
                        "{}.date_order.",
                        file.text(), log.key));
    notes.note(recognised, {reading.periods.size(), file}, "period",
               "A filter takes its periods from this table.");
    return joined_periods(std::move(reading.periods));
}

}  // namespace spinwind::measure
