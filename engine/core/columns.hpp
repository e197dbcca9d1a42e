#pragma once

#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace spinwind {

/// A table of input: either a file in any form that docs/input-files.md lists, or named columns in memory.
/// Both are read by the same rules.
struct Columns {
    /// A missing value is NaN or an empty text. Times are texts.
    struct InMemory {
        std::string name;
        std::variant<std::vector<double>, std::vector<std::string>> values;
    };

    std::string source;                                     ///< The file's path, or a name for messages.
    std::shared_ptr<const std::vector<InMemory>> memory{};  ///< Null for a file.

    [[nodiscard]] static Columns of_file(const std::string& path) { return {path}; }

    [[nodiscard]] static Columns in_memory(const std::string& name, std::vector<InMemory> columns) {
        return {name, std::make_shared<const std::vector<InMemory>>(std::move(columns))};
    }
};

}  // namespace spinwind
