#include "engine/io/table/csv.hpp"

#include <fmt/format.h>

#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {

std::string csv_number(double value) {
    return std::isnan(value) ? "" : fmt::format("{:.12g}", value + 0.0);  // adding 0 turns −0 into 0
}

std::string csv_text(std::string_view text) {
    const bool like_formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
    std::string cell = like_formula ? "'" : "";
    for (const char letter : printable_lines(text)) cell.append(letter == '"' ? 2 : 1, letter);
    return text.find_first_of(",\"\n\r") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace spinwind
