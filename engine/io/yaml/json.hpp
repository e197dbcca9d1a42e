#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace spinwind {

/// A value to be written as JSON. The JSON library is slow to compile, so only this header's source includes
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
};

/// In ASCII, so that every character of a user's text is kept, and none acts on a terminal. NaN becomes null.
[[nodiscard]] std::string json_text(const Json& json);

}  // namespace spinwind
