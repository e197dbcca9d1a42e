#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace spinwind {

/// A table of input: either a file in any form that docs/input-files.md lists, or named columns in memory.
/// Both are read by the same rules.
struct Columns {
    /// Microseconds since 1970. A missing time is the lowest number, as in NumPy.
    struct Times {
        std::span<const std::int64_t> microseconds;
        bool is_utc = false;  ///< Otherwise they are what some clock showed.

        [[nodiscard]] std::size_t size() const { return microseconds.size(); }
    };

    /// A missing value is NaN or an empty text. The memory of a span must outlive the work.
    struct InMemory {
        std::string name;
        std::variant<std::vector<double>, std::vector<std::string>, std::span<const double>,
                     std::span<const float>, std::span<const std::int64_t>, Times>
            values;
        std::string units{};  ///< As a row of units would state them. Empty if they are not stated.
    };

    std::string source;                                     ///< The file's path, or a name for messages.
    std::shared_ptr<const std::vector<InMemory>> memory{};  ///< Null for a file.
    std::string time_index{};  ///< The column that has the rows' times, unless a campaign names another.

    [[nodiscard]] static Columns of_file(const std::string& path) { return {path}; }

    [[nodiscard]] static Columns in_memory(const std::string& name, std::vector<InMemory> columns) {
        return {name, std::make_shared<const std::vector<InMemory>>(std::move(columns))};
    }
};

}  // namespace spinwind
