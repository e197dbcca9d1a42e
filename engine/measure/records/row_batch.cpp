#include "engine/measure/records/row_batch.hpp"

#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "engine/core/words.hpp"

namespace spinwind::measure {
namespace {

double read_text(const TableReader& table, const DataSource& source, const FileColumn& column,
                 std::vector<std::string>& words) {
    const auto cell = table.cells()[column.cell_index];
    if (is_missing_mark(cell) || std::ranges::count(source.missing_words, cell) > 0) return no_value;
    if (column.channel->may_hold_words)
        return word_code(table.plain_cell(column.cell_index), words, *column.channel, table.where());
    try {
        return table.number_in(column.cell_index);
    } catch (const InputError& error) {
        throw InputError(
            fmt::format("{} If it marks a missing value, add it to {}.missing.", error.what(), source.key));
    }
}

double checked_value(double written, double value, const TableReader& table, const DataSource& source,
                     const FileColumn& column, UnitEvidence& evidence) {
    const bool is_measurable = is_within(column.measurable, value);
    if ((is_sure_code(written) || (!is_measurable && source.finds_codes && may_be_code(written))) &&
        !column.channel->may_hold_words) {
        evidence.codes.add(written, {1, table.where()});
        return no_value;
    }
    evidence.not_zero += written != 0 ? 1 : 0;
    if (is_measurable || is_within(column.possible, value)) return value;
    evidence.add_impossible(written, table.where());
    return no_value;
}

double read_value(const TableReader& table, const DataSource& source, const FileColumn& column,
                  RowBatch::Values& read) {
    if (column.cell_index == absent_column) return no_value;
    double written = 0;
    bool converts = column.converts;
    if (!table.plain_number(column.cell_index, written)) {
        const auto cell = table.cells()[column.cell_index];
        if (const auto known = std::ranges::find(read.words, cell); known != read.words.end())
            return first_word_code + static_cast<double>(known - read.words.begin());
        const auto number = table.number_if_any(column.cell_index);
        if (!number) return read_text(table, source, column, read.words);
        written = *number;
        if (cell.ends_with('%')) {  // a share by its own sign; any other column as it is shown
            const Dimension dimension = column.channel->dimension;
            if (dimension != Dimension::share) written = std::round(1e14 * written) / 1e12;
            if (dimension == Dimension::power && column.unit.name != "%") {
                throw InputError(
                    table.where(),
                    fmt::format("{} is in per cent. If that means per cent of rated power, set {} to \"%\".",
                                in_quotes(cell), units_key(source, *column.channel)));
            }
            converts = dimension == Dimension::power;
        }
    }
    if (std::ranges::find(source.missing_numbers, written) != source.missing_numbers.end()) return no_value;
    return checked_value(written, converts ? column.unit.to_standard(written) : written, table, source,
                         column, read.evidence);
}

/// Where files were joined, a row without a time may be a later file's row of units.
void check_later_units(const TableReader& table, const FileLayout& layout) {
    for (const FileColumn& column : layout.columns) {
        if (column.cell_index == absent_column || column.channel->unit) continue;
        const auto unit = unit_spelled(column.channel->dimension, table.cells()[column.cell_index]);
        if (!unit || unit->name == column.unit.name || table.number_if_any(column.cell_index)) continue;
        throw InputError(
            table.where(),
            fmt::format(
                "from this row on, {} is in {}, but in the rows above it is in {}. Split the file here.",
                in_quotes(column.channel->column), unit->name, column.unit.name));
    }
}

RowBatch read_batch(TableReader& table, const FileLayout& layout) {
    RowBatch batch;
    batch.columns.resize(layout.columns.size());
    for (auto& column : batch.columns) column.values.reserve(2048);
    try {
        while (table.next_row()) {
            const auto stamp = layout.stamps ? layout.stamps->read(table)
                                             : RowStamp{ClockReadings::certain(Time{}), RowStamp::no_offset,
                                                        static_cast<std::uint32_t>(table.line())};
            if (!stamp) {
                check_later_units(table, layout);
                batch.unstamped.add(table.where());
                continue;
            }
            if (layout.turbine_index != absent_column) {
                const auto name = trimmed(table.cells()[layout.turbine_index]);
                if (name.empty()) {
                    batch.unnamed.add(table.where());
                    continue;
                }
                batch.turbines.push_back(batch.names.number_of(name));
            }
            batch.stamps.push_back(*stamp);
            for (std::size_t i = 0; i < layout.columns.size(); ++i)
                batch.columns[i].values.push_back(
                    read_value(table, *layout.source, layout.columns[i], batch.columns[i]));
        }
    } catch (const std::runtime_error&) {
        batch.mistake = std::current_exception();
    }
    batch.skipped = table.skipped();
    return batch;
}

}  // namespace

double word_code(std::string word, std::vector<std::string>& words, const Channel& channel,
                 const Location& where) {
    constexpr std::size_t most_words = 1000;
    const auto index = static_cast<std::size_t>(std::ranges::find(words, word) - words.begin());
    if (index == most_words) {
        throw InputError(where, fmt::format("column {} holds more than {} different words, so it cannot be a "
                                            "status signal. Check the column's name.",
                                            in_quotes(channel.column), most_words));
    }
    if (index == words.size()) words.push_back(std::move(word));
    return first_word_code + static_cast<double>(index);
}

void read_batches(TableReader& table, const FileLayout& layout, const std::function<void(RowBatch&)>& take) {
    constexpr std::size_t batch_bytes = 1 << 18;  // its values stay in the cache
    using Rows = std::optional<TableReader>;
    // An exception would cancel the pipeline, and oneTBB then leaks the batches that wait in it.
    std::exception_ptr mistake;
    std::exception_ptr later_mistake;
    std::atomic<bool> has_failed = false;
    const auto cut = [&](tbb::flow_control& control) {
        Rows rows;
        try {
            if (!has_failed) rows = table.take_rows(batch_bytes);
        } catch (const std::runtime_error&) {
            later_mistake = std::current_exception();
        }
        if (!rows) control.stop();
        return rows;
    };
    const auto read = [&](Rows rows) { return read_batch(*rows, layout); };
    const auto hand_over = [&](RowBatch batch) {
        try {
            if (has_failed) return;
            if (batch.mistake) std::rethrow_exception(batch.mistake);
            take(batch);
        } catch (const std::runtime_error&) {
            mistake = std::current_exception();
            has_failed = true;
        }
    };
    mann::with_threads([&] {
        tbb::task_group_context own_context(tbb::task_group_context::isolated);
        tbb::parallel_pipeline(
            std::min(4 * tbb::this_task_arena::max_concurrency(), 32),
            tbb::make_filter<void, Rows>(tbb::filter_mode::serial_in_order, cut) &
                tbb::make_filter<Rows, RowBatch>(tbb::filter_mode::parallel, read) &
                tbb::make_filter<RowBatch, void>(tbb::filter_mode::serial_in_order, hand_over),
            own_context);
    });
    if (mistake || later_mistake) std::rethrow_exception(mistake ? mistake : later_mistake);
}

}  // namespace spinwind::measure
