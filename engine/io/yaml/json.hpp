#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace spinwind {

/// A value of a JSON file. The JSON library is slow to compile, so only this header's source includes
/// it.
struct Json {
    using List = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;

    std::variant<std::nullptr_t, bool, std::uint64_t, double, std::string, List, Object> value = nullptr;

    [[nodiscard]] static Json numbers(const std::vector<double>& values);
    [[nodiscard]] static Json texts(const std::vector<std::string>& values);

    /// Each adds to the end, and makes a null value an object or a list.
    Json& add(const std::string& key, const Json& member);
    Json& add(const std::string& key, double number);
    Json& add(const std::string& key, const std::string& text);
    Json& append(const Json& item);

    /// Null if this is no object, or lacks the key.
    [[nodiscard]] const Json* find(std::string_view key) const;
};

/// Of UTF-8 text. All its numbers become doubles. Throws InputError, which names `source` and the line.
[[nodiscard]] Json parse_json(const std::string& text, const std::string& source);

/// In ASCII, so that every character of a user's text is kept, and none acts on a terminal. NaN becomes null.
[[nodiscard]] std::string json_text(const Json& json);

}  // namespace spinwind
