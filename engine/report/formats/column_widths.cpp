#include "engine/report/formats/column_widths.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"

namespace spinwind::report {
namespace {

double longest_word(std::string_view text) {
    double longest = 0;
    double length = 0;
    for (const char byte : text) {
        length = byte == ' ' ? 0 : length + static_cast<double>(starts_character(byte));
        longest = std::max(longest, length);
    }
    return longest;
}

/// In characters, with the most urgent first: room for its numbers and short words, for all its words, and
/// for its whole cells.
using ColumnNeeds = std::array<double, 3>;

ColumnNeeds needs_of(const Table& table, std::size_t column) {
    const auto room_for = [](double word) { return 1.1 * std::min(word, 17.0) + 2.5; };
    constexpr double room_to_sign = 32;
    double word = 0;
    double cell = std::min<double>(14, static_cast<double>(table.header[column].size()));
    for (const auto& row : table.rows) {
        const std::string& text = row.at(column).text;
        const bool is_blank = table.is_form && text.empty();
        word = std::max(word, is_blank ? room_to_sign : longest_word(text));
        cell = std::max(cell, is_blank ? room_to_sign : static_cast<double>(text.size()));
    }
    constexpr double never_hyphenated = 5;
    const double any_word = std::max(word, longest_word(table.header[column]));
    const double unbroken =
        std::max(table.holds_numbers(column) ? word : 0, std::min(any_word, never_hyphenated));
    return {room_for(unbroken), room_for(any_word), cell + 2.5};
}

}  // namespace

std::vector<double> column_widths(const Table& table, double line) {
    const auto needs = gather(indices(table.header.size()),
                              [&table](std::size_t column) { return needs_of(table, column); });
    std::vector<double> shares(needs.size());
    for (std::size_t step = 0; step < std::tuple_size_v<ColumnNeeds>; ++step) {
        const auto more = gather(indices(needs.size()), [&](std::size_t column) {
            return std::clamp(needs[column].at(step) / line - shares[column], 0.0, 1.0);
        });
        const double left = 1 - std::reduce(shares.begin(), shares.end());
        const double granted = std::clamp(left / (std::reduce(more.begin(), more.end()) + 1e-9), 0.0, 1.0);
        for (std::size_t column = 0; column < shares.size(); ++column)
            shares[column] += granted * more[column];
    }
    return shares;
}

double room_for_words(const Table& table) {
    double room = 0;
    for (std::size_t column = 0; column < table.header.size(); ++column) room += needs_of(table, column)[1];
    return room;
}

}  // namespace spinwind::report
