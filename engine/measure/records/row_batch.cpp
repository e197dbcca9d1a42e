#include "engine/measure/records/row_batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

/// Nothing if the row has none.
std::optional<RowStamp> read_stamp(const TableReader& table, const DataSource& source) {
    RowStamp stamp;
    stamp.line = static_cast<std::uint32_t>(table.line());
    if (source.time_columns.empty()) return stamp;
    auto text = table.cells()[table.place_of(0)];
    std::string joined;
    if (source.time_columns.size() > 1) {
        // A workbook gives each of the two cells a date and a time.
        const auto time_of_day = table.cells()[table.place_of(1)];
        text = joined = fmt::format("{} {}", text.substr(0, text.find("T00:00")),
                                    time_of_day.substr(time_of_day.find('T') + 1));
        if (is_missing_mark(time_of_day)) return std::nullopt;
    }
    const auto day_first = parse_written_time(text, DateOrder::day_first);
    const auto month_first =
        needs_date_order(text) ? parse_written_time(text, DateOrder::month_first) : day_first;
    if (!day_first && !month_first) {
        if (is_missing_mark(table.cells()[table.place_of(0)])) return std::nullopt;
        throw InputError(
            table.where(),
            fmt::format("{} in column {} is not a date and time. Write it with a year of four digits, as in "
                        "2026-03-31 12:00, 31/03/2026 12:00 or 202603311200.",
                        in_quotes(text), in_quotes(source.time_columns.front())));
    }
    const auto clock_of = [](const auto& written) {
        return written ? Time(std::chrono::round<std::chrono::seconds>(written->clock)) : Time::min();
    };
    stamp.day_first = clock_of(day_first);
    stamp.month_first = clock_of(month_first);
    if (const auto offset = (day_first ? day_first : month_first)->offset)
        stamp.offset_minutes = static_cast<std::int32_t>(*offset / std::chrono::minutes(1));
    return stamp;
}

double read_text(const TableReader& table, const DataSource& source, const FileColumn& column,
                 std::vector<std::string>& words) {
    const auto cell = table.cells()[column.place];
    if (is_missing_mark(cell) || std::ranges::count(source.missing_words, cell) > 0) return no_value;
    if (column.channel->may_hold_words)
        return word_code(table.plain_cell(column.place), words, *column.channel, table.where());
    try {
        return table.number_in(column.place);
    } catch (const InputError& error) {
        throw InputError(
            fmt::format("{} If it marks a missing value, add it to {}.missing.", error.what(), source.key));
    }
}

/// No signal has these values, though some could.
bool is_loggers_code(double value) {
    constexpr std::array codes{-99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0};
    return value <= codes.front() && std::ranges::count(codes, value) > 0;
}

double checked_value(double written, double value, const TableReader& table, const Channel& channel,
                     UnitEvidence& evidence) {
    if (is_loggers_code(written) && !channel.may_hold_words) {
        evidence.coded.add(table.where());
        return no_value;
    }
    evidence.not_zero += written != 0 ? 1 : 0;
    if (is_within(channel.possible, value)) return value;
    evidence.impossible.add(table.where());
    if (written != 0 && evidence.sample.size() < UnitEvidence::sample_size)
        evidence.sample.emplace_back(written, table.line());
    return no_value;
}

double read_value(const TableReader& table, const DataSource& source, const FileColumn& column,
                  RowBatch::Values& read) {
    if (column.place == absent_column) return no_value;
    double written = 0;
    bool converts = column.converts;
    if (!table.plain_number(column.place, written)) {
        const auto cell = table.cells()[column.place];
        if (const auto known = std::ranges::find(read.words, cell); known != read.words.end())
            return first_word_code + static_cast<double>(known - read.words.begin());
        const auto number = table.number_if_any(column.place);
        if (!number) return read_text(table, source, column, read.words);
        written = *number;
        if (cell.ends_with('%')) {  // a share by its own sign; any other column as it is shown
            converts = false;
            if (column.channel->dimension != Dimension::share) written = std::round(1e14 * written) / 1e12;
        }
    }
    if (std::ranges::find(source.missing_numbers, written) != source.missing_numbers.end()) return no_value;
    return checked_value(written, converts ? column.unit.to_standard(written) : written, table,
                         *column.channel, read.evidence);
}

}  // namespace

double word_code(std::string word, std::vector<std::string>& words, const Channel& channel,
                 const Location& where) {
    constexpr std::size_t most_words = 1000;
    const auto index = static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
    if (index == most_words) {
        throw InputError(
            where, fmt::format("column {} holds over {} different words, so it is no status. Check its name.",
                               in_quotes(channel.column), most_words));
    }
    if (index == words.size()) words.push_back(std::move(word));
    return first_word_code + static_cast<double>(index);
}

RowBatch read_batch(TableReader& table, const DataSource& source, const std::vector<FileColumn>& columns) {
    RowBatch batch;
    batch.columns.resize(columns.size());
    for (auto& column : batch.columns) column.values.reserve(2048);
    try {
        while (table.next_row()) {
            const auto stamp = read_stamp(table, source);
            if (!stamp) {
                batch.unstamped.add(table.where());
                continue;
            }
            batch.stamps.push_back(*stamp);
            for (std::size_t i = 0; i < columns.size(); ++i)
                batch.columns[i].values.push_back(read_value(table, source, columns[i], batch.columns[i]));
        }
    } catch (const std::runtime_error&) {
        batch.mistake = std::current_exception();
    }
    return batch;
}

}  // namespace spinwind::measure
