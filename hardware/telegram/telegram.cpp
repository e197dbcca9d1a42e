#include "hardware/telegram/telegram.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

using Problem = std::optional<std::string>;

bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

void skip_blanks(std::string_view& text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
}

/// Takes the text up to the separator, which it leaves, and gives it without blanks and quotes.
std::string_view take_cell(std::string_view& rest, char separator) {
    while (!rest.empty() && is_blank(rest.front()) && (rest.front() != separator || separator == ' '))
        rest.remove_prefix(1);
    auto cell = rest.substr(0, rest.find(separator));
    if (separator == ' ') cell = cell.substr(0, cell.find('\t'));
    rest.remove_prefix(cell.size());
    while (!cell.empty() && is_blank(cell.back())) cell.remove_suffix(1);
    return cell.size() > 1 && cell.front() == '"' && cell.back() == '"' ? cell.substr(1, cell.size() - 2)
                                                                        : cell;
}

class FieldReader {
public:
    FieldReader(const TelegramLayout& layout, Telegram& telegram) : layout_(&layout), telegram_(&telegram) {}

    /// False if the cell is not what the field holds.
    bool read(Field field, std::string_view cell) {
        if (field >= field::date) {
            if (field != field::ignore) (field == field::date ? date_ : time_) = cell;
            return field == field::ignore || !cell.empty();
        }
        const auto value = layout_->decimal == '.' ? parse_number(cell) : parse_table_number(cell, ',');
        if (value) store(field, *value);
        return value.has_value();
    }

    void store(Field field, double value) {
        const double scale = layout_->scales[field];
        telegram_->values[field] = scale == 0 ? value : value * scale;
    }

    Problem finish() {
        if (time_.empty()) return std::nullopt;
        if (const auto order = layout_->date_order) {
            telegram_->time =
                date_.empty() ? telegram_->stamps.read(time_, *order, layout_->utc_offset)
                              : parse_time(fmt::format("{} {}", date_, time_), *order, layout_->utc_offset);
        } else {
            const double seconds = parse_table_number(time_, layout_->decimal).value_or(-1);
            telegram_->time =
                seconds >= 0 && seconds < 1e11 ? std::optional(Time(duration_of(seconds))) : std::nullopt;
        }
        return telegram_->time ? std::nullopt
                               : Problem(in_quotes(time_) + " is not a time in the layout's time_format");
    }

private:
    const TelegramLayout* layout_;
    Telegram* telegram_;
    std::string_view date_, time_;
};

Problem bad_cell(Field field, std::string_view cell) {
    return fmt::format("{} is {}", field::names[field],
                       cell.empty() ? "empty" : in_quotes(cell) + ", which is not a number");
}

Problem read_delimited(std::string_view rest, const TelegramLayout& layout, FieldReader& reader) {
    const std::size_t count = layout.entries.size();
    for (std::size_t i = 0; i < count; ++i) {
        if (i > 0 && rest.empty()) return fmt::format("the line ends after {} of {} fields", i, count);
        if (i > 0) rest.remove_prefix(1);
        const Field field = layout.entries[i].field;
        if (double value = 0;
            field < field::date && take_plain_number(rest, layout.separator, layout.decimal, value)) {
            reader.store(field, value);
        } else if (const auto cell = take_cell(rest, layout.separator); !reader.read(field, cell)) {
            return bad_cell(field, cell);
        }
    }
    if (std::ranges::all_of(rest,
                            [&](char letter) { return is_blank(letter) || letter == layout.separator; }))
        return std::nullopt;
    return fmt::format("the line continues after its {} fields", layout.entries.size());
}

Problem read_keyed(std::string_view rest, const TelegramLayout& layout, FieldReader& reader) {
    std::uint64_t seen = 0;
    for (skip_blanks(rest); !rest.empty(); skip_blanks(rest)) {
        const auto key = take_cell(rest, '=');
        const auto entry = std::ranges::find(layout.entries, key, &TelegramLayout::Entry::key);
        if (rest.empty() || entry == layout.entries.end())
            return in_quotes(key) + " is not a known key, or has no value";
        const std::uint64_t bit = std::uint64_t{1} << (entry - layout.entries.begin());
        if ((seen & bit) != 0) return in_quotes(key) + " appears twice";
        seen |= bit;
        rest.remove_prefix(1);
        const auto cell = take_cell(rest, layout.separator);
        if (!reader.read(entry->field, cell)) return bad_cell(entry->field, cell);
        if (!rest.empty()) rest.remove_prefix(1);
    }
    for (std::size_t i = 0; i < layout.entries.size(); ++i) {
        if ((seen >> i & 1) == 0) return in_quotes(layout.entries[i].key) + " is missing";
    }
    return std::nullopt;
}

std::string cell_for(Field field, const Telegram& telegram, const TelegramLayout& layout) {
    if (field == field::ignore) return "0";
    std::string cell;
    if (const double scale = layout.scales[field]; field < field::date) {
        int decimals = field >= field::t1_to && field <= field::t3_from ? 12 : 3;
        if (scale != 0 || field >= field::status) decimals = 0;
        cell = fmt::format("{:.{}f}", telegram.values[field] / (scale != 0 ? scale : 1), decimals);
    } else if (const Time time = telegram.time.value_or(Time{}); !layout.date_order) {
        cell = fmt::format("{:.6f}", seconds_of(time.time_since_epoch()));
    } else {
        cell = time_text(time + layout.utc_offset, std::max(3, decimals_for(time.time_since_epoch())),
                         *layout.date_order);
        if (cell.ends_with('Z') && layout.utc_offset.count() != 0) cell.pop_back();
        constexpr std::size_t date_length = 10;
        if (!layout.has(field::date)) return cell;
        return field == field::date ? cell.substr(0, date_length) : cell.substr(date_length + 1);
    }
    std::ranges::replace(cell, '.', layout.decimal);
    return cell;
}

template <class Cell>
std::string joined(const TelegramLayout& layout, Cell cell_of) {
    std::string line = layout.prefixes.empty() ? "" : layout.prefixes.front().text;
    for (const auto& [field, key] : layout.entries)
        line += (key.empty() ? cell_of(field) : fmt::format("{} = {:>5}", key, cell_of(field))) +
                layout.separator;
    line.pop_back();
    return line;
}

}  // namespace

Telegram::Telegram() {
    values.fill(no_value);
}

std::optional<std::string> parse_telegram(std::string_view line, const TelegramLayout& layout,
                                          Telegram& telegram) {
    if (!layout.prefixes.empty()) {
        skip_blanks(line);
        const auto prefix = std::ranges::find_if(
            layout.prefixes, [line](const auto& one) { return line.starts_with(one.text); });
        if (prefix == layout.prefixes.end()) return "the line does not start with one of the prefixes";
        telegram.values[field::status] = prefix->status;
        line.remove_prefix(prefix->text.size());
    }
    FieldReader reader(layout, telegram);
    auto problem =
        layout.is_keyed() ? read_keyed(line, layout, reader) : read_delimited(line, layout, reader);
    return problem ? problem : reader.finish();
}

std::string format_telegram(const Telegram& telegram, const TelegramLayout& layout) {
    return joined(layout, [&](Field field) { return cell_for(field, telegram, layout); });
}

std::string layout_text(const TelegramLayout& layout) {
    return joined(layout, [](Field field) { return fmt::format("<{}>", field::names[field]); });
}

}  // namespace spinwind
