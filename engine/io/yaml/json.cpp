#include "engine/io/yaml/json.hpp"

#include <nlohmann/json.hpp>

#include "engine/core/gather.hpp"

namespace spinwind {
namespace {

nlohmann::ordered_json library_json(const Json& json) {
    return std::visit(
        []<class Value>(const Value& value) -> nlohmann::ordered_json {
            if constexpr (std::is_same_v<Value, Json::List>) {
                auto list = nlohmann::ordered_json::array();
                for (const auto& item : value) list.push_back(library_json(item));
                return list;
            } else if constexpr (std::is_same_v<Value, Json::Object>) {
                auto object = nlohmann::ordered_json::object();
                for (const auto& [key, member] : value) object[key] = library_json(member);
                return object;
            } else {
                return value;
            }
        },
        json.value);
}

}  // namespace

Json Json::numbers(const std::vector<double>& values) {
    return {gather(values, [](double number) { return Json{number}; })};
}

Json Json::texts(const std::vector<std::string>& values) {
    return {gather(values, [](const std::string& text) { return Json{text}; })};
}

Json& Json::add(const std::string& key, const Json& member) {
    if (!std::holds_alternative<Object>(value)) value = Object{};
    std::get<Object>(value).emplace_back(key, member);
    return *this;
}

Json& Json::add(const std::string& key, double number) {
    return add(key, Json{number});
}

Json& Json::add(const std::string& key, const std::string& text) {
    return add(key, Json{text});
}

Json& Json::append(const Json& item) {
    if (!std::holds_alternative<List>(value)) value = List{};
    std::get<List>(value).push_back(item);
    return *this;
}

std::string json_text(const Json& json) {
    return library_json(json).dump(2, ' ', true, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace spinwind
