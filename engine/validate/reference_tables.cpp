#include "engine/validate/reference_tables.hpp"

#include <algorithm>
#include <charconv>
#include <stdexcept>

#include "built_in.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"

namespace spinwind::validate {

std::string reference_text(std::string_view file) {
    for (const auto& [name, text] : built_in_files) {
        if (name == file) return std::string(text);
    }
    throw std::out_of_range("the program does not hold the file " + std::string(file));
}

Numbers reference_column(std::string_view file, std::string_view header) {
    const auto lines = split(reference_text(file), '\n');
    const auto headers = split(lines.at(0), ',');
    const auto column = static_cast<std::size_t>(std::ranges::find(headers, header) - headers.begin());
    return gather(std::span(lines).subspan(1), [column](const std::string& line) {
        const std::string cell = split(line, ',').at(column);
        double number = no_value;
        std::from_chars(cell.data(), cell.data() + cell.size(), number);
        return number;
    });
}

Columns reference_columns(const std::string& file, const std::vector<std::string>& headers) {
    return Columns::in_memory(file, gather(headers, [&file](const std::string& header) {
                                  return Columns::InMemory{header, reference_column(file, header)};
                              }));
}

}  // namespace spinwind::validate
