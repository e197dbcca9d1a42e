#include "engine/measure/records/source_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/records/header_zone.hpp"
#include "engine/measure/records/row_loops.hpp"
#include "engine/measure/records/stamp_marks.hpp"

namespace spinwind::measure {
namespace {

std::size_t bytes_of_row(const DataSource& source) {
    return sizeof(RowStamp) + sizeof(double) * source.channels.size();
}

/// How many rows are offered at a time.
std::size_t rows_of_part(const DataSource& source) {
    return std::max<std::size_t>((8 << 20) / bytes_of_row(source), 20'000);
}

WantedColumns columns_of(const DataSource& source) {
    WantedColumns wanted{source.time_columns, source.time_columns.size()};
    if (!source.turbine_column.empty()) {
        wanted.names.push_back(wanted.with_text.emplace_back(source.turbine_column));
        ++wanted.required;
    }
    for (const auto& channel : source.channels) {  // those that may be absent come last
        wanted.names.push_back(channel.column);
        wanted.required += channel.may_be_absent ? 0 : 1;
        if (channel.may_hold_words) wanted.with_text.push_back(channel.column);
    }
    return wanted;
}

std::span<const std::size_t> time_indices(const TableReader& table, const DataSource& source) {
    return std::span(table.header().wanted).first(source.time_columns.size());
}

const char* delimiter_name(char delimiter) {
    constexpr std::string_view delimiters = ",;\t| ";
    return std::array{"commas", "semicolons", "tabs", "bars", "spaces"}.at(delimiters.find(delimiter));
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

}  // namespace

SourceReader::SourceReader(const DataSource& source, double rated_power, Offer offer)
    : source_(&source),
      rated_power_(rated_power),
      offer_(std::move(offer)),
      offered_at_(rows_of_part(source)),
      channels_(source.channels.size()) {
    for (const auto& channel : source.channels) rows_.records.signals[channel.signal];
}

void SourceReader::add(const TableFile& file) {
    for (std::size_t index = 0; index < file.tables(); ++index) {
        TableBytes bytes = file.open(index);
        const Location whole_file{bytes.name};
        if (bytes.is_packed)
            forms_["The file is compressed, and is unpacked while it is read."].add(whole_file);
        try {
            add_sheets(std::move(bytes));
        } catch (const NoTable&) {
            if (!first_without_table_) first_without_table_ = std::current_exception();
            without_table_.add(whole_file);
        } catch (const OtherTable&) {
            if (file.tables() == 1) throw;
            first_without_table_ = std::current_exception();
            other_tables_.add(whole_file);
        }
    }
}

void SourceReader::add_sheets(TableBytes bytes) {
    const DataSource& source = *source_;
    const bool takes_all = source.sheet == "*";
    TableOptions options{source.decimal, source.key + ".decimal",       true,
                         true,           takes_all ? "" : source.sheet, source.filtered_words};
    const auto workbook = takes_all ? std::optional(bytes) : std::nullopt;
    TableReader first(std::move(bytes), columns_of(source), options);
    add_table(first);
    if (!workbook) return;
    for (const auto& sheet : first.form().other_sheets) {
        options.sheet = sheet;
        TableReader table(*workbook, columns_of(source), options);
        add_table(table);
    }
}

FileColumn SourceReader::column_of(const TableReader& table, std::size_t channel_index) {
    const Channel& channel = source_->channels[channel_index];
    ChannelLog& log = channels_[channel_index];
    const std::size_t column_index =
        table.index_of(table.header().wanted.size() - channels_.size() + channel_index);
    StatedUnit stated{channel.unit};
    if (!channel.unit && column_index != absent_column && channel.dimension != Dimension::none)
        stated = unit_of_column(channel.dimension, table.header(), column_index);
    if (TableReader first = table.look_ahead(); !stated.unit && channel.dimension == Dimension::power &&
                                                first.next_row() &&
                                                first.cells()[column_index].ends_with('%'))
        stated = {unit_spelled(Dimension::power, "%")};
    if (!stated.unit && table.header().name_rows == 0 && !log.units.empty())
        stated.unit = log.units.front();  // it goes on from the file before
    if (!stated.unit && column_index != absent_column)
        log.unstated.add({table.form().source, table.header().line});
    if (stated.unknown_line > 0) log.unknown_unit.add({table.form().source, stated.unknown_line});
    const Unit unit =
        stated.unit.value_or(units_of(channel.dimension).front()).with_rated_power(rated_power_);
    if (!log.units.empty() && log.is_energy() != unit.is_energy()) {
        throw InputError({table.form().source, table.header().line},
                         fmt::format("{} is in {} here, but in {} in an earlier file. Convert the energy to "
                                     "power, or use the files in separate campaigns.",
                                     in_quotes(channel.column), unit.name, log.units.front().name));
    }
    if (std::ranges::count(log.units, unit.name, &Unit::name) == 0) log.units.push_back(unit);
    return {&channel, column_index, unit};
}

/// The first file sets the source's mark. Gives how much later this file's is.
double SourceReader::stamp_mark_of(const TableReader& table, const StampColumn& stamps) {
    const DataSource& source = *source_;
    const auto& name = table.form().source;
    const auto stated = stated_mark(table.header(), time_indices(table, source));
    const auto given = source.stamps_at_end ? std::optional(*source.stamps_at_end ? 1.0 : 0.0) : std::nullopt;
    if (given && stated && stated->place != *given) other_mark_.add({name, stated->line});
    if (!given && !stated && is_toa5(table.header())) toa5_.add({name, 1});
    if (!given && stated && stated->place > 0) {
        forms_[fmt::format("The header says that the timestamps mark the {} of each period.",
                           stated->place == 1 ? "end" : "middle")]
            .add({name, stated->line});
    }
    if (const std::size_t line = line_with_zone(table.header(), time_indices(table, source));
        line > 0 && source.zone.is_utc() && !stamps.names_zone())
        other_zone_.add({name, line});
    const double mark = given.value_or(stated ? stated->place : 0);
    if (!source_mark_) source_mark_ = std::floor(mark);
    return mark - *source_mark_;
}

void SourceReader::note_form(const TableReader& table, const FileLayout& layout) {
    const TableForm& form = table.form();
    const Location header{form.source, form.header.line};
    const auto note = [&](const std::string& sentence) { forms_[sentence].add(header); };
    if (form.is_workbook) {
        note(fmt::format("The table is the sheet {} of a workbook.", in_quotes(form.sheet)));
    } else if (!form.is_in_memory) {
        note(fmt::format("The table is text in {}, with {} between the cells and decimal {}.",
                         table.encoding(), delimiter_name(form.header.delimiter),
                         table.decimal_mark() == '.' ? "points" : "commas"));
    }
    if (form.header.name_rows > 1)
        note(fmt::format("The column names take up {} rows.", form.header.name_rows));
    if (form.header.name_rows == 0) note("The columns are selected by their numbers.");
    if (layout.stamps && !layout.stamps->kind().empty())
        note(fmt::format("The times are {}.", layout.stamps->kind()));
    if (!form.other_sheets.empty() && source_->sheet.empty()) other_sheets_.add({form.source});
}

void SourceReader::add_table(TableReader& table) {
    const DataSource& source = *source_;
    FileLayout layout{&source, std::nullopt, {}};
    SourceRows::File file{table.form().source, rows_.stamps.size(), source.zone};
    if (!source.time_columns.empty()) {
        const auto column_indices = time_indices(table, source);
        const auto& stamps =
            layout.stamps.emplace(table, std::vector(column_indices.begin(), column_indices.end()),
                                  StampSettings{source.time_format, source.zone, source.key + ".time_format",
                                                source.key + ".time_zone"});
        file.zone = stamps.zone();
        file.stamped_later = stamp_mark_of(table, stamps);
    }
    for (std::size_t i = 0; i < channels_.size(); ++i) layout.columns.push_back(column_of(table, i));
    if (!source.turbine_column.empty()) layout.turbine_index = table.index_of(source.time_columns.size());
    if (rows_.records.column_names.empty()) rows_.records.column_names = table.names();
    rows_.files.push_back(std::move(file));

    std::vector<UnitEvidence> evidence(channels_.size());
    const std::size_t rows_before = rows_read_;
    read_batches(table, layout, [&](RowBatch& batch) {
        for (std::size_t i = 0; i < channels_.size(); ++i) evidence[i].add(batch.columns[i].evidence);
        append(batch,
               table.form().expected_rows - std::min(table.form().expected_rows, rows_read_ - rows_before));
    });
    for (std::size_t i = 0; i < channels_.size(); ++i)
        channels_[i].add(evidence[i], layout.columns[i].unit, source.channels[i], source);
    skipped_.add(table.skipped());
    note_form(table, layout);
}

void SourceReader::append_turbines(const RowBatch& batch) {
    constexpr std::size_t most_turbines = 2000;
    const auto numbers = gather(batch.names.all(), [this](std::string name) {
        replace_all(name, "\"\"", "\"");
        return turbines_.number_of(name);
    });
    if (turbines().size() > most_turbines)
        throw InputError({rows_.files.back().name},
                         fmt::format("column {} holds more than {} different names, which is more than a "
                                     "fleet may have. Check {}.columns.turbine.",
                                     in_quotes(source_->turbine_column), most_turbines, source_->key));
    for (const TurbineNumber number : batch.turbines) rows_.turbines.push_back(numbers[number]);
    unnamed_.add(batch.unnamed);
}

void SourceReader::append(RowBatch& batch, std::size_t rows_to_come) {
    const std::size_t part = rows_of_part(*source_);
    if (rows_.stamps.size() + batch.stamps.size() > rows_.stamps.capacity()) {
        constexpr std::size_t most_bytes_at_once = 256 << 20;
        const std::size_t ahead =
            keeps_all_ ? most_bytes_at_once / bytes_of_row(*source_) : part + batch.stamps.size();
        const std::size_t more = std::max(batch.stamps.size(), std::min(rows_to_come, ahead));
        if (keeps_all_) {
            require_memory(static_cast<double>((rows_.stamps.size() + more) * bytes_of_row(*source_)),
                           "the rows of " + source_->key,
                           "If the rows are faster than the records that you want, set averaging_s.");
        }
        make_room(rows_.stamps, more);
        for (auto& [name, values] : rows_.records.signals) make_room(values, more);
    }
    rows_.stamps.insert(rows_.stamps.end(), batch.stamps.begin(), batch.stamps.end());
    rows_.files.back().end = rows_.stamps.size();
    rows_read_ += batch.stamps.size();
    rows_to_come_ = rows_to_come;
    for (std::size_t i = 0; i < channels_.size(); ++i)
        append_values(batch.columns[i], source_->channels[i], {rows_.files.back().name}, rows_.records);
    append_turbines(batch);
    unstamped_.add(batch.unstamped);
    skipped_.add(batch.skipped);
    if (rows_.stamps.size() < offered_at_) return;
    const Answer answer = offer_(rows_);
    keeps_all_ = answer == Answer::not_wanted;
    offered_at_ =
        answer == Answer::taken ? part : rows_.stamps.size() + (keeps_all_ ? part : rows_.stamps.size() / 8);
    if (answer == Answer::taken) rows_.clear();
}

SourceRows& SourceReader::last_rows() {
    if (rows_read_ > 0) return rows_;
    if (rows_.files.empty()) std::rethrow_exception(first_without_table_);
    if (unnamed_.count > 0)
        throw InputError(unnamed_.first,
                         "no row has a turbine name. Check the column that columns.turbine names.");
    if (unstamped_.count > 0)
        throw InputError(unstamped_.first, "no row has a time. Check the column that columns.time names.");
    throw InputError({rows_.files.front().name}, "the table has a header but no records. Check the file.");
}

void SourceReader::report(const SourceNotes& notes) const {
    using enum ReadingStep::Action;
    const std::string& key = source_->key;
    for (const auto& [sentence, files] : forms_) notes.note(recognised, files, "file", sentence);
    notes.warn(recognised, other_sheets_, "file",
               fmt::format("several sheets have the columns, but only the first is read. Set {}.sheet to the "
                           "name of another sheet, or to \"*\" to read them all",
                           key));
    notes.warn(recognised, toa5_, "file",
               fmt::format("a logger that writes TOA5 files puts the timestamp at the end of each period, "
                           "but the timestamps are read as the start. Set {}.stamps to end, or to start if "
                           "the timestamps have already been shifted",
                           key));
    notes.warn(recognised, other_mark_, "file",
               fmt::format("the header and {0}.stamps disagree on which end of a period the timestamp marks. "
                           "The value of {0}.stamps is used",
                           key));
    notes.warn(recognised, other_zone_, "file",
               fmt::format("the header names a time zone, but the timestamps are read as UTC. If that is "
                           "wrong, set {}.time_zone",
                           key));
    if (stamps_at_end()) {
        notes.all.corrections.push_back(fmt::format(
            "The timestamps of {} are moved from the end of each record to its start.", source_->name));
        notes.note(corrected, notes.all.corrections.back());
    }
    notes.warn(dropped, without_table_, "file", "the file holds no table, and is left out");
    notes.warn(dropped, other_tables_, "file",
               "this table in the archive has other columns, and is left out");
    notes.warn(dropped, skipped_.totals, "row", "this is a row of totals, and is left out");
    notes.warn(dropped, skipped_.trailer, "line",
               "the table ends before this line, and what follows is left out");
    notes.warn(dropped, skipped_.commented_out, "row",
               "the row starts with #, so it is read as a comment and left out");
    notes.warn(dropped, skipped_.cut, "file", "the last line is cut off, and is left out");
    notes.warn(recognised, skipped_.doubtful, "file",
               "the last line has no line end and fewer decimals than the lines above, so it may be cut off. "
               "It is used as it is");
    notes.warn(dropped, unstamped_, "row", "the row has no time, and is left out");
    notes.warn(dropped, unnamed_, "row", "the row has no turbine name, and is left out");
}

}  // namespace spinwind::measure
