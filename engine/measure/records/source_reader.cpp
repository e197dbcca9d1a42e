#include <fmt/format.h>

#include <span>

#include "engine/core/words.hpp"
#include "engine/io/number.hpp"
#include "engine/io/table_reader.hpp"
#include "engine/measure/records/source_rows.hpp"

namespace spinwind::measure {
namespace {

constexpr std::size_t most_words = 1000;

bool is_within(Limits limits, double value) {
    return value >= limits.low && value <= limits.high;
}

/// One channel, in one file.
struct ColumnReader {
    const Channel& channel;
    std::size_t place;
    Unit unit;
    Series& values;
    std::vector<std::string>& words;
    std::size_t not_zero = 0;
    Tally impossible{};
    double first_impossible = 0;

    double word_code(const TableReader& table) {
        auto word = table.plain_cell(place);
        const auto index = static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
        if (index == most_words) {
            throw InputError(
                table.where(),
                fmt::format("column {} holds over {} different words, so it is no status. Check its name.",
                            in_quotes(channel.column), most_words));
        }
        if (index == words.size()) words.push_back(std::move(word));
        return first_word_code + static_cast<double>(index);
    }

    double read_text(const TableReader& table, const DataSource& source) {
        const auto cell = table.cells()[place];
        if (is_missing_mark(cell) || std::ranges::count(source.missing_words, cell) > 0) return no_value;
        if (channel.may_hold_words) return word_code(table);
        try {
            return table.number_in(place);
        } catch (const InputError& error) {
            throw InputError(fmt::format("{} If it marks a missing value, add it to {}.missing.",
                                         error.what(), source.key));
        }
    }

    double read(const TableReader& table, const DataSource& source) {
        if (place == absent_column) return no_value;
        const auto written = table.number_if_any(place);
        if (!written) return read_text(table, source);
        if (std::ranges::find(source.missing_numbers, *written) != source.missing_numbers.end())
            return no_value;
        not_zero += *written != 0 ? 1 : 0;
        const double value = unit.to_standard(*written);
        if (is_within(channel.possible, value)) return value;
        if (impossible.count++ == 0) {
            impossible.first = table.where();
            first_impossible = *written;
        }
        return no_value;
    }

    /// A few impossible values are a sensor's faults. Many that another unit explains are a mistake.
    void check_unit(const DataSource& source) const {
        if (impossible.count * 10 <= not_zero || first_impossible == 0) return;
        for (const Unit& other : units_of(channel.dimension)) {
            if (!is_within(channel.possible, other.to_standard(first_impossible))) continue;
            const bool too_low = unit.to_standard(first_impossible) < channel.possible.low;
            throw InputError(
                impossible.first,
                fmt::format("{} is {}, too {} for {}{}. If it is in {}, set {}.units.{}; if it marks a "
                            "missing value, add it to {}.missing.",
                            in_quotes(channel.column), first_impossible, too_low ? "low" : "high",
                            unit.name == "fraction" ? "a fraction" : unit.name,
                            channel.dimension == Dimension::power ? " at this rated power" : "", other.name,
                            source.key, signal_kind(channel.signal) != nullptr ? channel.signal : "shear",
                            source.key));
        }
    }
};

Unit unit_of(const Channel& channel, const TableReader& table, std::size_t place) {
    const Unit standard = units_of(channel.dimension).front();
    if (channel.unit || place == absent_column) return channel.unit.value_or(standard);
    for (const auto& [line, cells] : table.unit_rows()) {
        if (const auto unit = unit_spelled(channel.dimension, place < cells.size() ? cells[place] : ""))
            return *unit;
    }
    return unit_in_name(channel.dimension, table.names()[place]).value_or(standard);
}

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

template <class Value>
void make_room(std::vector<Value>& values, std::size_t more) {
    if (values.size() + more > values.capacity())
        values.reserve(std::max(values.size() + more, values.capacity() * 3 / 2));
}

}  // namespace

SourceReader::SourceReader(const DataSource& source)
    : source_(&source), impossible_(source.channels.size()) {}

InputFile SourceReader::add_file(std::string bytes, const std::string& name) {
    const DataSource& source = *source_;
    auto required = source.time_columns;
    std::vector<std::string> optional;
    for (const auto& channel : source.channels)
        (channel.may_be_absent ? optional : required).push_back(channel.column);
    TableReader table(std::move(bytes), name, required, optional,
                      {source.decimal, source.key + ".decimal", true, true});
    if (table.cut_line() > 0) cut_.add({name, table.cut_line()});
    if (rows_.file_names.empty()) rows_.records.column_names = table.names();

    std::vector<ColumnReader> columns;
    for (const auto& channel : source.channels) {
        const std::size_t place = table.place_of(source.time_columns.size() + columns.size());
        auto& values = rows_.records.signals[channel.signal];
        make_room(values, table.lines());
        columns.push_back(
            {channel, place, unit_of(channel, table, place), values, rows_.records.words[channel.signal]});
    }
    make_room(rows_.stamps, table.lines());
    while (table.next_row()) {
        const auto stamp = read_stamp(table, source);
        if (!stamp) {
            unstamped_.add(table.where());
            continue;
        }
        rows_.stamps.push_back(*stamp);
        for (auto& column : columns) column.values.push_back(column.read(table, source));
    }
    for (std::size_t i = 0; i < columns.size(); ++i) {
        columns[i].check_unit(source);
        impossible_[i].add(columns[i].impossible.first, columns[i].impossible.count);
    }
    rows_.file_ends.push_back(rows_.stamps.size());
    rows_.file_names.push_back(name);
    return {std::filesystem::absolute(name).lexically_normal().string(), table.checksum()};
}

SourceRows SourceReader::finish(Notes& notes) {
    if (cut_.count > 0)
        notes.warning(fmt::format("{}: the last line is cut off, and is left out ({} such file(s)).",
                                  cut_.first.text(), cut_.count));
    if (unstamped_.count > 0)
        notes.warning(fmt::format("{}: the row has no time, and is left out ({} such row(s)).",
                                  unstamped_.first.text(), unstamped_.count));
    for (std::size_t i = 0; i < impossible_.size(); ++i) {
        const Channel& channel = source_->channels[i];
        if (impossible_[i].count > 0) {
            notes.warning(fmt::format(
                "{}: {} is outside {:g} to {:g} {}, and is taken as missing ({} such value(s)).",
                impossible_[i].first.text(), in_quotes(channel.column), channel.possible.low,
                channel.possible.high, units_of(channel.dimension).front().name, impossible_[i].count));
        }
        auto& signals = rows_.records.signals;
        if (channel.may_be_absent &&
            std::ranges::all_of(signals[channel.signal], [](double value) { return std::isnan(value); }))
            signals.erase(channel.signal);
    }
    if (rows_.stamps.empty())
        throw InputError({rows_.file_names.front()},
                         "the table has a header but no records. Check the file.");
    return std::move(rows_);
}

}  // namespace spinwind::measure
