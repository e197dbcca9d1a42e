#pragma once

#include <nlohmann/json.hpp>
#include <string>

namespace spinwind {

/// In ASCII, so that every character of a user's text is kept, and none acts on a terminal.
[[nodiscard]] inline std::string json_text(const nlohmann::ordered_json& json) {
    return json.dump(2, ' ', true, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace spinwind
