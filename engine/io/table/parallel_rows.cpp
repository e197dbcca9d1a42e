#include "engine/io/table/parallel_rows.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "mann/simd/threads.hpp"

namespace spinwind {

std::string with_rows(std::string header, std::size_t rows,
                      const std::function<std::string(std::size_t, std::size_t)>& lines_of) {
    constexpr std::size_t rows_per_part = 4096;
    std::vector<std::string> parts((rows + rows_per_part - 1) / rows_per_part);
    mann::parallel_for(parts.size(), [&](std::size_t part) {
        parts[part] = lines_of(part * rows_per_part, std::min(rows, (part + 1) * rows_per_part));
    });
    std::string text = std::move(header);
    std::size_t size = text.size();
    for (const auto& part : parts) size += part.size();
    text.reserve(size);
    for (auto& part : parts) {
        mann::check_stop();
        text += std::exchange(part, {});
    }
    return text;
}

}  // namespace spinwind
