#include "engine/io/table/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/core/words.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/row_kinds.hpp"
#include "engine/io/table/sheet_choice.hpp"
#include "engine/io/table/table_end.hpp"
#include "engine/io/table/text_sections.hpp"

namespace spinwind {
namespace {

std::size_t line_ends_in(std::string_view text) {
    std::size_t count = 0;
    for (auto at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++count;
    return count;
}

WantedColumns required_first(std::vector<std::string> columns, const std::vector<std::string>& optional) {
    const std::size_t required = columns.size();
    columns.insert(columns.end(), optional.begin(), optional.end());
    return {std::move(columns), required};
}

/// Replaces a workbook's bytes by the text of one sheet.
void open_sheet(const WantedColumns& wanted, TableBytes& bytes, TableForm& form) {
    if (!ZipArchive(bytes.start, bytes.name).is_workbook())
        throw InputError({bytes.name}, "this is an archive within an archive. Unpack it.");
    const Workbook book(bytes.start, bytes.name);
    auto [index, others] = choose_sheet(book, bytes.name, form.options.sheet, wanted);
    auto [text, uncalculated] = book.text_of(book.sheets()[index]);
    bytes.start = SharedBytes(std::move(text));
    form.is_workbook = true;
    form.sheet = book.sheets()[index].name;
    form.other_sheets = std::move(others);
    form.uncalculated = std::move(uncalculated);
    form.options.decimal.reset();  // its numbers are not stored as they are shown
    if (index > 0) form.source += fmt::format("[{}]", printable(form.sheet));
}

/// What columns in memory know of themselves, beyond their text.
void add_column_facts(const std::vector<Columns::InMemory>& columns, TableForm& form) {
    TableHeader::UnitRow units{1, {}};
    for (const auto& column : columns) {
        if (std::holds_alternative<Columns::Times>(column.values))
            form.time_indices.push_back(units.cells.size());
        units.cells.push_back(column.units);
    }
    if (!std::ranges::all_of(units.cells, &std::string::empty))
        form.header.unit_rows.insert(form.header.unit_rows.begin(), std::move(units));
}

}  // namespace

void SkippedLines::add(const SkippedLines& later) {
    for (const auto kind : {&SkippedLines::totals, &SkippedLines::commented_out, &SkippedLines::trailer,
                            &SkippedLines::cut, &SkippedLines::doubtful})
        (this->*kind).add(later.*kind);
}

TableReader::TableReader(const Columns& table, std::vector<std::string> columns,
                         const std::vector<std::string>& optional, TableOptions options)
    : TableReader(std::make_shared<const TableFile>(table), required_first(std::move(columns), optional),
                  std::move(options)) {}

TableReader::TableReader(std::shared_ptr<const TableFile> file, const WantedColumns& wanted,
                         TableOptions options)
    : TableReader(file->open_only(), wanted, std::move(options)) {
    file_ = std::move(file);
}

TableReader::TableReader(TableBytes bytes, const WantedColumns& wanted, TableOptions options) {
    if (bytes.memory) {  // its numbers have no decimal mark to choose, and no row is cut off
        options.decimal.reset();
        options.drops_cut_end = false;
    }
    auto expected = wanted.names;
    expected.insert(expected.end(), options.expected_words.begin(), options.expected_words.end());
    TableForm form{bytes.name, TableHeader{}, std::move(options), bytes.memory != nullptr};
    const auto memory = bytes.memory;
    if (!bytes.rest && !bytes.start.view.empty() &&
        bytes.start.view.find_first_not_of('\0') == std::string_view::npos)
        throw NoTable({bytes.name, 1},
                      "the file holds only zero bytes, as can happen after a power failure. Check the file.");
    if (is_zip_archive(bytes.start.view)) open_sheet(wanted, bytes, form);
    const std::size_t sections = bytes.rest ? 1 + bytes.expected_size / table_section_bytes : 1;
    sections_ = std::make_shared<TextSections>(std::move(bytes), std::move(expected));
    section_ = sections_->next("", 1);
    form.header = find_header(section_.view, form.source, wanted);
    if (memory) add_column_facts(*memory, form);
    form.expected_rows = sections * (line_ends_in(section_.view) + 1);
    if (!form.options.converts_units) check_plain_units(form.header, form.source);
    offset_ = form.header.rows_offset;
    next_line_ = form.header.rows_line;
    decimal_ = form.options.decimal.value_or('.');
    is_decimal_known_ = form.options.decimal.has_value();
    form_ = std::make_shared<const TableForm>(std::move(form));
    start_section();
}

/// A section's last rows wait for the next one. So every row sees as much text after it as in a whole file.
void TableReader::start_section() {
    text_ = section_.view;
    rows_end_ = text_.size() - (sections_->has_more() ? std::min(text_.size(), max_line_bytes + 1) : 0);
    if (!sections_->has_more()) find_end();
    if (!is_decimal_known_) find_decimal_mark();
}

bool TableReader::next_section() {
    if (!sections_ || !sections_->has_more()) return false;
    const auto kept = text_.substr(std::min(offset_, text_.size()));
    cells_.clear();
    section_ = sections_->next(kept, next_line_ + line_ends_in(kept));
    offset_ = 0;
    start_section();
    return true;
}

void TableReader::find_end() {
    auto rows = text_.substr(offset_);
    const auto place_at = [&](std::size_t start) {
        return Location{form_->source, next_line_ + line_ends_in(rows.substr(0, start))};
    };
    if (const std::size_t start = trailer_start(rows, header()); start < rows.size()) {
        const auto trailer = rows.substr(start, rows.find_last_not_of('\n') - start);
        skipped_.trailer.add(place_at(start), line_ends_in(trailer) + 1);
        rows = rows.substr(0, start);
    }
    const auto [state, start] = form_->options.drops_cut_end ? examine_end(rows, header()) : TableEnd{};
    if (state == TableEnd::State::doubtful) skipped_.doubtful.add(place_at(start));
    if (state == TableEnd::State::cut) {
        skipped_.cut.add(place_at(start));
        rows = rows.substr(0, start);
    }
    rows_end_ = offset_ + rows.size();
    text_ = text_.substr(0, rows_end_);
}

bool TableReader::next_row() {
    empty_row_line_ = 0;
    while (!next_row_in_section()) {
        if (next_section()) continue;
        warn_of_skipped();
        return false;
    }
    return true;
}

bool TableReader::next_row_in_section() {
    while (offset_ < rows_end_) {
        const auto rest = text_.substr(offset_, max_line_bytes + 1);
        const auto first_line = rest.substr(0, rest.find('\n'));
        const std::size_t length = split_row(is_comment(first_line) ? first_line : rest, header(), cells_);
        line_ = next_line_;
        if (line_ % 1024 == 0) mann::check_stop();
        check_record_size(length, cells_.size(), form_->source, line_);
        next_line_ += 1 + std::ranges::count(rest.substr(0, length).substr(first_line.size()), '\n');
        offset_ += length + 1;
        if (!is_record(first_line)) continue;
        check_cell_count();
        return true;
    }
    return false;
}

bool TableReader::is_record(std::string_view first_line) {
    const auto kind = is_comment(first_line) ? kind_of_hash_line(cells_, header()) : HashLine::record;
    if (kind == HashLine::record_as_comment) skipped_.commented_out.add(where());
    // The heading comes again where files were joined.
    if (first_line.starts_with("\ufeff")) first_line.remove_prefix(3);
    if (kind != HashLine::record || std::ranges::count(header().heading, first_line) > 0 ||
        (header().name_rows > 0 && std::ranges::equal(cells_, names())))
        return false;
    if (is_total_row(cells_, header())) {
        skipped_.totals.add(where());
        return false;
    }
    if (!form_->uncalculated.empty()) check_formulas();
    if (!std::ranges::all_of(cells_, &std::string_view::empty)) return true;
    if (cells_.size() > 1 && empty_row_line_ == 0) empty_row_line_ = line_;
    return false;
}

bool TableReader::is_uncalculated(std::size_t column) const {
    return std::ranges::binary_search(form_->uncalculated, std::pair(line_, column));
}

void TableReader::check_formulas() const {
    const std::size_t key = header().key_column;
    if (header().key_is_time && key < cells_.size() && cells_[key].empty() && !is_uncalculated(key))
        return;  // a row of totals
    for (const std::size_t column : header().wanted) {
        if (!is_uncalculated(column)) continue;
        throw InputError(where(),
                         fmt::format("column {} has a formula that was never calculated, so it has no "
                                     "value. Open the workbook in a spreadsheet program, recalculate "
                                     "it, and save it.",
                                     in_quotes(names()[column])));
    }
}

TableReader TableReader::look_ahead() const {
    TableReader copy = *this;
    copy.sections_.reset();
    copy.skipped_ = {};
    return copy;
}

std::optional<TableReader> TableReader::take_rows(std::size_t bytes) {
    while (offset_ >= rows_end_) {
        if (!next_section()) return std::nullopt;
    }
    TableReader part = look_ahead();
    const std::size_t end =
        std::min(text_.find('\n', std::min(offset_ + bytes, rows_end_ - 1)), text_.size());
    if (const auto rows = text_.substr(offset_, end - offset_); rows.find('"') == std::string_view::npos) {
        next_line_ += line_ends_in(rows) + 1;
        offset_ = end + 1;
    } else {
        TableReader scout = look_ahead();  // a quoted cell may hold a line end
        try {
            while (scout.offset_ <= end && scout.next_row()) continue;
        } catch (const InputError&) {
            scout.offset_ = rows_end_;  // the part meets it again, after any earlier mistake
            sections_.reset();
        }
        offset_ = scout.offset_;
        next_line_ = scout.next_line_;
    }
    part.rows_end_ = std::min(offset_, text_.size());
    return part;
}

/// Empty cells at the end of a row or of the header do not count: spreadsheets add and drop them. Nor do
/// notes beside a workbook's table.
void TableReader::check_cell_count() {
    const auto& names = header().names;
    while (cells_.size() > names.size() && (cells_.back().empty() || form_->is_workbook)) cells_.pop_back();
    while (cells_.size() < names.size() && names[cells_.size()].empty()) cells_.emplace_back();
    if (cells_.size() == names.size()) return;
    throw InputError(
        where(), fmt::format("the row has {} cells, but {} on line {} has {}. {}", cells_.size(),
                             header().name_rows > 0 ? "the header" : "the row", header().line, names.size(),
                             cells_.size() < names.size()
                                 ? "It may be cut off: complete or remove it."
                                 : "Check for extra delimiters, or for decimal commas without quotes."));
}

std::string TableReader::encoding() const {
    return sections_ ? sections_->encoding() : "";
}

bool TableReader::is_encoding_a_guess() const {
    return sections_ && sections_->is_encoding_a_guess();
}

std::optional<Location> TableReader::skipped_empty_row() const {
    if (empty_row_line_ == 0) return std::nullopt;
    return Location{form_->source, empty_row_line_};
}

void TableReader::warn_of_skipped() {
    if (!sections_ || form_->options.monitor == nullptr || std::exchange(has_warned_, true)) return;
    Monitor& monitor = *form_->options.monitor;
    const auto tell = [&monitor](const Tally& lines, const char* text) {
        if (lines.count > 0)
            monitor.warning(
                fmt::format("{}: {} ({}).", lines.first.text(), text, counted(lines.count, "line")));
    };
    tell(skipped_.totals, "this is a row of totals, and is left out");
    tell(skipped_.commented_out, "the row starts with #, so it is read as a comment and left out");
    tell(skipped_.trailer, "the table ends before this line, and what follows is left out");
    if (!form_->other_sheets.empty())
        monitor.warning(
            fmt::format("{}: only the sheet {} is read, although the sheet {} also has these columns.",
                        form_->source, in_quotes(form_->sheet), in_quotes(form_->other_sheets.front())));
}

}  // namespace spinwind
