#include "engine/io/yaml/json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/core/error.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"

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

Json own_json(const nlohmann::ordered_json& json, const std::string& source, int depth) {
    constexpr int deepest = 100;
    if (depth > deepest) throw InputError({source}, "the JSON is nested too deeply. Check the file.");
    if (json.is_number()) return {json.get<double>()};
    if (json.is_string()) return {json.get<std::string>()};
    if (json.is_boolean()) return {json.get<bool>()};
    Json own;
    if (json.is_array())
        own.value = gather(json, [&](const auto& item) { return own_json(item, source, depth + 1); });
    if (!json.is_object()) return own;
    Json::Object members;
    for (const auto& member : json.items())
        members.emplace_back(member.key(), own_json(member.value(), source, depth + 1));
    return {std::move(members)};
}

/// The library's message, without its code and its place.
std::string json_fault(std::string_view message) {
    const auto dash = message.find(" - ");
    message.remove_prefix(dash != std::string::npos ? dash + 3 : message.find("] ") + 2);
    return printable(message.substr(0, std::min<std::size_t>(message.find("; last read"), 200)));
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

const Json* Json::find(std::string_view key) const {
    const auto* members = std::get_if<Object>(&value);
    if (members == nullptr) return nullptr;
    const auto member = std::ranges::find(*members, key, &Object::value_type::first);
    return member == members->end() ? nullptr : &member->second;
}

Json parse_json(const std::string& text, const std::string& source) {
    const auto refusal = [&](std::size_t line, const char* message) {
        return InputError({source, line}, "this is not valid JSON: " + json_fault(message) + ". Correct it.");
    };
    try {
        return own_json(nlohmann::ordered_json::parse(text), source, 0);
    } catch (const nlohmann::json::parse_error& error) {
        const auto before = std::string_view(text).substr(0, error.byte - 1);
        throw refusal(1 + std::ranges::count(before, '\n'), error.what());
    } catch (const nlohmann::json::exception& error) {
        throw refusal(0, error.what());
    }
}

std::string json_text(const Json& json) {
    return library_json(json).dump(2, ' ', true, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace spinwind
