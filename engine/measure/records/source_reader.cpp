#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/measure/records/row_batch.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

Unit unit_of(const Channel& channel, const TableReader& table, std::size_t place, Tally& unknown) {
    const Unit standard = units_of(channel.dimension).front();
    if (channel.unit || place == absent_column || channel.dimension == Dimension::none)
        return channel.unit.value_or(standard);
    const auto& rows = table.unit_rows();
    const auto cell_in = [place](const TableHeader::UnitRow& row) {
        return place < row.cells.size() ? row.cells[place] : "";
    };
    for (const auto& row : rows) {
        if (const auto unit = unit_spelled(channel.dimension, cell_in(row))) return *unit;
    }
    if (const auto unit = unit_in_name(channel.dimension, table.names()[place])) return *unit;
    if (!rows.empty() && cell_in(rows.front()).find_first_not_of("[(- )]") != std::string::npos)
        unknown.add({table.where().source, rows.front().line});
    return standard;
}

std::string units_key(const DataSource& source, const Channel& channel) {
    return fmt::format("{}.units.{}", source.key,
                       signal_kind(channel.signal) != nullptr ? channel.signal : "shear");
}

/// A few impossible values are a sensor's faults. Many that another unit explains are a mistake.
void check_unit(const DataSource& source, const FileColumn& column, const UnitEvidence& evidence) {
    const auto& sample = evidence.sample;
    if (evidence.impossible.count * 10 <= evidence.not_zero || sample.empty()) return;
    const Channel& channel = *column.channel;
    for (const Unit& other : units_of(channel.dimension)) {
        const auto is_explained = [&](const auto& found) {
            return is_within(channel.possible, other.to_standard(found.first));
        };
        if (2 * static_cast<std::size_t>(std::ranges::count_if(sample, is_explained)) <= sample.size())
            continue;
        const auto [written, line] = *std::ranges::find_if(sample, is_explained);
        throw InputError({evidence.impossible.first.source, line},
                         fmt::format("{} is {}, too {} for {}{}. If it is in {}, set {}; if it marks a "
                                     "missing value, add it to {}.missing.",
                                     in_quotes(channel.column), written,
                                     column.unit.to_standard(written) < channel.possible.low ? "low" : "high",
                                     column.unit.name == "fraction" ? "a fraction" : column.unit.name,
                                     channel.dimension == Dimension::power ? " at this rated power" : "",
                                     other.name, units_key(source, channel), source.key));
    }
}

void merge(const UnitEvidence& found, UnitEvidence& all) {
    all.not_zero += found.not_zero;
    all.impossible.add(found.impossible.first, found.impossible.count);
    all.coded.add(found.coded.first, found.coded.count);
    if (all.sample.size() < UnitEvidence::sample_size)
        all.sample.insert(all.sample.end(), found.sample.begin(), found.sample.end());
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
    // An exception would cancel the pipeline, and oneTBB then leaks the batches that wait in it.
    std::exception_ptr mistake;
    std::atomic<bool> has_failed = false;
    const auto unless_failed = [&](const auto& step) {
        try {
            if (!has_failed) step();
        } catch (const std::runtime_error&) {
            if (!has_failed.exchange(true)) mistake = std::current_exception();
        }
    };
    const auto cut = [&](tbb::flow_control& control) {
        Rows rows;
        unless_failed([&] { rows = table.take_rows(batch_bytes); });
        if (!rows) control.stop();
        return rows;
    };
    const auto read = [&](Rows rows) { return read_batch(*rows, source, columns); };
    const auto hand_over = [&](RowBatch batch) { unless_failed([&] { take(std::move(batch)); }); };
    mann::with_threads([&] {
        tbb::task_group_context own_context(tbb::task_group_context::isolated);
        tbb::parallel_pipeline(
            std::min(4 * tbb::this_task_arena::max_concurrency(), 32),
            tbb::make_filter<void, Rows>(tbb::filter_mode::serial_in_order, cut) &
                tbb::make_filter<Rows, RowBatch>(tbb::filter_mode::parallel, read) &
                tbb::make_filter<RowBatch, void>(tbb::filter_mode::serial_in_order, hand_over),
            own_context);
    });
    if (mistake) std::rethrow_exception(mistake);
}

}  // namespace

SourceReader::SourceReader(const DataSource& source) : source_(&source), oddities_(source.channels.size()) {}

template <class... Input>
InputFile SourceReader::add(const std::string& name, Input... input) {
    const DataSource& source = *source_;
    auto required = source.time_columns;
    std::vector<std::string> optional;
    for (const auto& channel : source.channels)
        (channel.may_be_absent ? optional : required).push_back(channel.column);
    TableReader table(std::move(input)..., required, optional,
                      {source.decimal, source.key + ".decimal", true, true});
    if (table.cut_line() > 0) cut_.add({name, table.cut_line()});
    if (table.doubtful_line() > 0) doubtful_.add({name, table.doubtful_line()});
    if (rows_.file_names.empty()) rows_.records.column_names = table.names();

    std::vector<FileColumn> columns;
    for (const auto& channel : source.channels) {
        const std::size_t place = table.place_of(source.time_columns.size() + columns.size());
        columns.push_back(
            {&channel, place, unit_of(channel, table, place, oddities_[columns.size()].unknown_unit)});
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
            merge(batch.columns[i].evidence, evidence[i]);
        }
    });
    for (std::size_t i = 0; i < columns.size(); ++i) {
        check_unit(source, columns[i], evidence[i]);
        oddities_[i].impossible.add(evidence[i].impossible.first, evidence[i].impossible.count);
        oddities_[i].coded.add(evidence[i].coded.first, evidence[i].coded.count);
    }
    rows_.file_ends.push_back(rows_.stamps.size());
    rows_.file_names.push_back(name);
    return table.input_file();
}

InputFile SourceReader::add_table(const Columns& input) {
    return add(input.source, input);
}

InputFile SourceReader::add_bytes(SharedBytes bytes, const std::string& name) {
    return add(name, std::move(bytes), name);
}

SourceRows SourceReader::finish(Notes& notes) {
    const auto tell = [&notes](const Tally& tally, std::string_view text, const char* kind) {
        if (tally.count > 0)
            notes.monitor.warning(fmt::format("{}: {} ({}).", tally.first.text(), text,
                                              counted(tally.count, std::string("such ") + kind)));
    };
    tell(cut_, "the last line is cut off, and is left out", "file");
    tell(
        doubtful_,
        "the last line has no line end and fewer decimals than those above, so it may be cut off. It is read",
        "file");
    tell(unstamped_, "the row has no time, and is left out", "row");
    for (std::size_t i = 0; i < oddities_.size(); ++i) {
        const Channel& channel = source_->channels[i];
        const auto column = in_quotes(channel.column);
        const auto unit = units_of(channel.dimension).front().name;
        tell(oddities_[i].unknown_unit,
             fmt::format("the unit of {} is not known, so it is read in {}. If that is wrong, set {}", column,
                         unit, units_key(*source_, channel)),
             "file");
        tell(oddities_[i].impossible,
             fmt::format("{} is outside {:g} to {:g} {}, and is taken as missing", column,
                         channel.possible.low, channel.possible.high, unit),
             "value");
        tell(oddities_[i].coded,
             fmt::format("{} has a logger's code such as -999, and is taken as missing. To say so yourself, "
                         "add it to {}.missing",
                         column, source_->key),
             "value");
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
