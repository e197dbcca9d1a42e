#include "engine/report/formats/column_widths.hpp"

#include <algorithm>
#include <numeric>

#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

double longest_word(std::string_view text) {
    double longest = 0;
    double length = 0;
    for (const auto character : characters_of(text)) {
        length = character == " " ? 0 : length + 1;
        longest = std::max(longest, length);
    }
    return longest;
}

}  // namespace

std::vector<double> column_widths(const Table& table, double line) {
    constexpr double gap = 2.5;
    constexpr double room_to_write = 32;
    std::vector<double> least;
    std::vector<double> more;
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        double word = longest_word(table.header[column]);
        double cell = std::min<double>(14, static_cast<double>(table.header[column].size()));
        for (const auto& row : table.rows) {
            const std::string& text = row.at(column).text;
            word = std::max(word, table.is_form && text.empty() ? room_to_write : longest_word(text));
            cell = std::max(cell,
                            table.is_form && text.empty() ? room_to_write : static_cast<double>(text.size()));
        }
        least.push_back(1.1 * std::min(word, 17.0) + gap);
        more.push_back(std::clamp(cell + gap - least.back(), 0.0, line));
    }
    const double needed = std::reduce(least.begin(), least.end());
    const double granted =
        std::clamp((line - needed) / (std::reduce(more.begin(), more.end()) + 1e-9), 0.0, 1.0);
    std::vector<double> shares(least.size());
    for (std::size_t column = 0; column < least.size(); ++column)
        shares[column] = (least[column] + granted * more[column]) / std::max(line, needed);
    return shares;
}

}  // namespace spinwind::report
