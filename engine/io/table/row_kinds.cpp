#include "engine/io/table/row_kinds.hpp"

#include <algorithm>

#include "engine/core/time_words.hpp"
#include "engine/core/words.hpp"
#include "engine/core/written_time.hpp"
#include "engine/io/table/cells.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

constexpr std::string_view labels_of_totals =
    "|total|totals|subtotal|grand|sum|mean|average|avg|min|max|minimum|maximum|median|count|std|stdev|stddev|"
    "summe|gesamt|gesamtsumme|zwischensumme|yhteensä|gesamtergebnis|ergebnis|mittelwert|durchschnitt|somme|"
    "moyenne|suma|promedio|media|média|"
    "totale|totaal|gemiddelde|totalt|summa|ialt|middel|gennemsnit|razem|toplam|итого|всего|среднее|"
    "合計|合计|总计|總計|小計|小计|平均|平均值|합계|총계|소계|평균|";

/// Between spaces, a date, its time and AM or PM are several cells, though the header has one name for them.
void join_times(std::vector<std::string_view>& cells, std::size_t columns) {
    const auto is_time_of_day = [](std::string_view cell) {
        return cell.size() >= 4 && is_digit(cell.front()) &&
               cell.substr(0, 3).find(':') != std::string_view::npos;
    };
    const auto join_with_next = [&cells](std::size_t index) {
        cells[index] = {cells[index].data(), cells[index + 1].data() + cells[index + 1].size()};
        cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(index) + 1);
    };
    const std::size_t time = std::ranges::find_if(cells, is_time_of_day) - cells.begin();
    if (time + 1 < cells.size() && means_afternoon(cells[time + 1])) join_with_next(time);
    if (time > 0 && time < cells.size() && cells.size() == columns + 1) join_with_next(time - 1);
}

/// Whether one of the next few lines is a row by itself, and has its times and numbers where `first` has
/// them.
bool holds_row_like(Cells first, std::string_view lines, const TableHeader& header) {
    std::vector<std::string_view> cells;
    for (int count = 0; count < 3 && !lines.empty(); ++count) {
        const auto line = lines.substr(0, lines.find('\n'));
        lines.remove_prefix(std::min(lines.size(), line.size() + 1));
        split_record(line, header.delimiter, cells);
        bool is_alike = cells.size() == first.size();
        bool has_value = false;
        for (std::size_t i = 0; is_alike && i < cells.size(); ++i) {
            const bool is_stamp = is_time(first[i]) && !is_number(first[i]);
            if (is_stamp)
                is_alike = is_time(cells[i]) && std::abs(std::ssize(cells[i]) - std::ssize(first[i])) <= 2;
            if (i == header.key_column) is_alike &= is_value(cells[i]);
            has_value |= is_value(first[i]) && is_value(cells[i]);
        }
        if (is_alike && has_value) return true;
    }
    return false;
}

}  // namespace

bool is_label_of_total(std::string_view cell, std::size_t most_words) {
    if (cell.empty() || !is_letter(cell.front())) return false;
    const auto words = words_in(cell);
    return words.size() <= most_words && std::ranges::any_of(words, [](const std::string& word) {
               return is_listed(word, labels_of_totals);
           });
}

bool is_number(std::string_view cell) {
    return parse_table_number(cell, '.') || parse_table_number(cell, ',');
}

bool is_time(std::string_view cell) {
    return parse_written_time(cell).has_value() ||
           (cell.find(':') != std::string_view::npos && parse_time_of_day(cell).has_value());
}

bool fits_header(Cells cells, const TableHeader& header) {
    const std::size_t common = std::min(cells.size(), header.names.size());
    return std::ranges::all_of(cells.subspan(common), &std::string_view::empty) &&
           std::ranges::all_of(std::span(header.names).subspan(common), &std::string::empty);
}

HashLine kind_of_hash_line(Cells cells, const TableHeader& header) {
    const auto holds_value = [cells](std::size_t index) {
        return index > 0 && index < cells.size() && is_value(cells[index]);
    };
    if (cells.empty()) return HashLine::comment;
    if (!is_comment(cells.front()))
        return is_error_value(cells.front()) ? HashLine::record : HashLine::comment;
    if (!fits_header(cells, header) || std::ranges::none_of(header.wanted, holds_value))
        return HashLine::comment;
    const auto rest =
        trimmed(cells.front().substr(std::min(cells.front().find_first_not_of('#'), cells.front().size())));
    const bool is_quoted = rest.starts_with('"') && rest.ends_with('"');
    if (is_quoted || (is_time(rest) && !is_number(rest))) return HashLine::record_as_comment;
    if (!header.first_is_value) return HashLine::record;
    if (is_number(rest)) return HashLine::record_as_comment;
    // A spreadsheet shows ##### where a value does not fit, and that value is lost.
    return rest.empty() && cells.front().size() > 2 ? HashLine::record : HashLine::comment;
}

bool is_total_row(Cells cells, const TableHeader& header) {
    constexpr std::size_t most_words = 4;
    if (header.key_column == absent_column || cells.empty()) return false;
    const auto key = header.key_column < cells.size() ? cells[header.key_column] : std::string_view();
    if (header.key_is_time && !key.empty() &&
        is_digit(key.front()))  // as in a spreadsheet's "2026-03-14 Total"
        return is_letter(key.back()) && key.size() > 2 && is_letter(key[key.size() - 3]) &&
               is_label_of_total(key.substr(key.rfind(' ') + 1), 1);
    if (is_label_of_total(key, most_words)) return true;
    if (key.empty() && header.key_is_time) return is_label_of_total(cells.front(), most_words);
    return !header.key_is_time && header.starts_with_value && is_label_of_total(cells.front(), 1);
}

std::size_t split_row(std::string_view text, const TableHeader& header,
                      std::vector<std::string_view>& cells) {
    const std::size_t length = split_record(text, header.delimiter, cells);
    if (header.delimiter == ' ' && cells.size() > header.names.size()) join_times(cells, header.names.size());
    const auto line = text.substr(0, std::min(length, text.find('\n')));
    const bool is_one_line = line.size() == length;
    if (is_one_line && (cells.size() >= header.names.size() || line.find('"') == std::string_view::npos))
        return length;
    const bool fits = fits_header(cells, header);
    if (fits && is_one_line) return length;
    std::vector<std::string_view> alone;
    split_record(line, header.delimiter, alone);
    if (!fits_header(alone, header) && header.delimiter != ' ')
        split_through_quotes(line, header.delimiter, alone);
    if (!fits_header(alone, header) ||
        (fits && !holds_row_like(alone, text.substr(line.size() + 1, length - line.size() - 1), header)))
        return length;
    cells = alone;
    return line.size();
}

}  // namespace spinwind
