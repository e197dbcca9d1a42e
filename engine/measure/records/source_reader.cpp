#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include "engine/core/words.hpp"
#include "engine/measure/records/row_batch.hpp"

namespace spinwind::measure {
namespace {

Unit unit_of(const Channel& channel, const TableReader& table, std::size_t place) {
    const Unit standard = units_of(channel.dimension).front();
    if (channel.unit || place == absent_column) return channel.unit.value_or(standard);
    for (const auto& [line, cells] : table.unit_rows()) {
        if (const auto unit = unit_spelled(channel.dimension, place < cells.size() ? cells[place] : ""))
            return *unit;
    }
    return unit_in_name(channel.dimension, table.names()[place]).value_or(standard);
}

/// A few impossible values are a sensor's faults. Many that another unit explains are a mistake.
void check_unit(const DataSource& source, const FileColumn& column, const UnitEvidence& evidence) {
    const auto& [not_zero, impossible, first_impossible] = evidence;
    const Channel& channel = *column.channel;
    const Unit& unit = column.unit;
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

template <class Value>
void make_room(std::vector<Value>& values, std::size_t more) {
    if (values.size() + more > values.capacity())
        values.reserve(std::max(values.size() + more, values.capacity() * 3 / 2));
}

void append_values(RowBatch::Values& read, const Channel& channel, const Location& file, Records& records) {
    if (!read.words.empty()) {
        std::vector<double> codes;
        codes.reserve(read.words.size());
        for (const auto& word : read.words)
            codes.push_back(word_code(word, records.words[channel.signal], channel, file));
        for (double& value : read.values)
            value =
                value >= first_word_code ? codes[static_cast<std::size_t>(value - first_word_code)] : value;
    }
    Series& values = records.signals[channel.signal];
    values.insert(values.end(), read.values.begin(), read.values.end());
}

/// Reads the batches on all threads, and hands them to `take` in their order.
template <class Take>
void read_batches(TableReader& table, const DataSource& source, const std::vector<FileColumn>& columns,
                  Take take) {
    constexpr std::size_t batch_bytes = 1 << 18;  // its values stay in the cache
    using Rows = std::optional<TableReader>;
    const auto cut = [&table](tbb::flow_control& control) {
        Rows rows = table.take_rows(batch_bytes);
        if (!rows) control.stop();
        return rows;
    };
    const auto read = [&](Rows rows) { return read_batch(*rows, source, columns); };
    tbb::parallel_pipeline(std::min(4 * tbb::this_task_arena::max_concurrency(), 32),
                           tbb::make_filter<void, Rows>(tbb::filter_mode::serial_in_order, cut) &
                               tbb::make_filter<Rows, RowBatch>(tbb::filter_mode::parallel, read) &
                               tbb::make_filter<RowBatch, void>(tbb::filter_mode::serial_in_order, take));
}

}  // namespace

SourceReader::SourceReader(const DataSource& source)
    : source_(&source), impossible_(source.channels.size()) {}

InputFile SourceReader::add_file(SharedBytes bytes, const std::string& name) {
    const DataSource& source = *source_;
    auto required = source.time_columns;
    std::vector<std::string> optional;
    for (const auto& channel : source.channels)
        (channel.may_be_absent ? optional : required).push_back(channel.column);
    TableReader table(std::move(bytes), name, required, optional,
                      {source.decimal, source.key + ".decimal", true, true});
    if (table.cut_line() > 0) cut_.add({name, table.cut_line()});
    if (rows_.file_names.empty()) rows_.records.column_names = table.names();

    std::vector<FileColumn> columns;
    for (const auto& channel : source.channels) {
        const std::size_t place = table.place_of(source.time_columns.size() + columns.size());
        columns.push_back({&channel, place, unit_of(channel, table, place)});
        make_room(rows_.records.signals[channel.signal], table.lines());
    }
    make_room(rows_.stamps, table.lines());
    std::vector<UnitEvidence> evidence(columns.size());
    read_batches(table, source, columns, [&](RowBatch batch) {
        if (batch.mistake) std::rethrow_exception(batch.mistake);
        rows_.stamps.insert(rows_.stamps.end(), batch.stamps.begin(), batch.stamps.end());
        unstamped_.add(batch.unstamped.first, batch.unstamped.count);
        for (std::size_t i = 0; i < columns.size(); ++i) {
            append_values(batch.columns[i], source.channels[i], {name}, rows_.records);
            const UnitEvidence& found = batch.columns[i].evidence;
            if (evidence[i].impossible.count == 0) evidence[i].first_impossible = found.first_impossible;
            evidence[i].impossible.add(found.impossible.first, found.impossible.count);
            evidence[i].not_zero += found.not_zero;
        }
    });
    for (std::size_t i = 0; i < columns.size(); ++i) {
        check_unit(source, columns[i], evidence[i]);
        impossible_[i].add(evidence[i].impossible.first, evidence[i].impossible.count);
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
