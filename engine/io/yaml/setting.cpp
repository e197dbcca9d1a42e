#include "engine/io/yaml/setting.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

using Kind = YamlNode::Kind;

/// The shortest spelling that reads back the same. YAML 1.1 readers take "1e-05" for text, so it gets a
/// point.
std::string spelled_out(double value) {
    auto text = fmt::format("{}", value);
    if (const auto exponent = text.find('e');
        exponent != std::string::npos && text.find('.') == std::string::npos) {
        text.insert(exponent, ".0");
    }
    return text;
}

std::string described(const YamlNode& node) {
    if (node.kind == Kind::scalar) return in_quotes(node.text);
    if (node.kind == Kind::list) return fmt::format("a list of {}", node.children.size());
    return node.kind == Kind::map ? "a map of keys" : "empty";
}

std::string literal_pattern(const std::filesystem::path& folder) {
    std::string pattern;
    for (const char letter : folder.string()) {
        if (std::string_view("*?[\\").find(letter) != std::string_view::npos) pattern += '\\';
        pattern += letter;
    }
    return pattern;
}

std::vector<std::filesystem::path> files_matching(const std::filesystem::path& pattern) {
    glob_t found{};
    glob(pattern.c_str(), 0, nullptr, &found);  // NOLINT(concurrency-mt-unsafe): only GLOB_TILDE is unsafe
    std::vector<std::filesystem::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return files;
}

}  // namespace

Setting Setting::child(YamlNode& node) const {
    Setting result(node, node.key.empty() ? name_ : (is_root_ ? "" : name_ + ".") + printable(node.key));
    result.is_root_ = false;
    return result;
}

void Setting::fail(const std::string& complaint) const {
    throw InputError(where(), name_ + " " + complaint);
}

void Setting::fail_as(std::string_view expected, std::string_view remedy) const {
    fail(fmt::format("is {}, but must be {}. {}", described(*node_), expected, remedy));
}

const Setting& Setting::with_keys(const std::vector<std::string>& keys) const {
    if (node_->kind == Kind::empty) node_->kind = Kind::map;
    if (!is_map()) fail_as("a map of keys", fmt::format("Its keys are {}.", fmt::join(keys, ", ")));
    for (const auto& entry : node_->children) {
        if (std::ranges::find(keys, entry.key) != keys.end()) continue;
        // In braces, "{k1: 0,6}" is the value 0 and the key 6.
        const bool decimal_comma = entry.kind == Kind::empty && parse_number(entry.key);
        throw InputError(entry.where, fmt::format("unknown key {} in {}. {}", in_quotes(entry.key), name_,
                                                  decimal_comma ? "Write numbers with a decimal point."
                                                                : suggestion(entry.key, keys)));
    }
    return *this;
}

Setting Setting::required(std::string_view key) const {
    if (!has(key)) {
        throw InputError(
            where(), fmt::format("missing key {} in {}. Add it: it has no default.", in_quotes(key), name_));
    }
    return child(*node_->find(key));
}

Setting Setting::optional(std::string_view key, const std::string& fallback) const {
    if (!has(key)) {
        auto& added = node_->children.emplace_back(parse_yaml(fallback, where().source));
        added.key = key;
        added.where = where();
    }
    return required(key);
}

Setting Setting::section(std::string_view key, const std::vector<std::string>& keys) const {
    return optional(key, "{}").with_keys(keys);
}

void Setting::remove(std::string_view key) const {
    node_->children.remove_if([key](const YamlNode& entry) { return entry.key == key; });
}

const std::string& Setting::scalar(std::string_view expected) const {
    if (node_->kind != Kind::scalar) fail_as(expected);
    return node_->text;
}

double Setting::number(Limits limits) const {
    const auto expected = fmt::format("a number from {:g} to {:g}", limits.low, limits.high);
    const auto value = parse_number(trimmed(scalar(expected)));
    if (!value) fail_as(expected, "Write a finite number, with a decimal point and no unit.");
    if (*value < limits.low || *value > limits.high) fail_as(expected, "Check the value and its unit.");
    node_->text = spelled_out(*value);
    node_->is_text = false;
    return *value;
}

std::uint64_t Setting::integer(std::uint64_t low, std::uint64_t high) const {
    const auto expected = fmt::format("a whole number from {} to {}", low, high);
    const auto text = trimmed(scalar(expected));
    std::uint64_t value = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
    if (parsed.ec != std::errc() || parsed.ptr != text.data() + text.size()) {
        const auto real = parse_number(text);  // as in 1e6
        if (!real || *real < 0 || *real > 0x1p53 || *real != std::floor(*real)) fail_as(expected);
        value = static_cast<std::uint64_t>(*real);
    }
    if (value < low || value > high) fail_as(expected);
    node_->text = std::to_string(value);
    node_->is_text = false;
    return value;
}

bool Setting::flag() const {
    const auto word = lowercase(scalar("true or false"));
    const bool value = word == "true" || word == "yes" || word == "on";
    if (!value && word != "false" && word != "no" && word != "off") fail_as("true or false");
    node_->text = value ? "true" : "false";
    node_->is_text = false;
    return value;
}

std::string Setting::text() const {
    if (scalar("text").find('\0') != std::string::npos) fail_as("text without zero characters");
    node_->is_text = true;
    return node_->text;
}

std::size_t Setting::choice(const std::vector<std::string>& choices) const {
    const auto expected = fmt::format("one of {}", fmt::join(choices, ", "));
    const auto word = lowercase(trimmed(scalar(expected)));
    const auto match = std::ranges::find(choices, word, lowercase);
    if (match == choices.end()) {
        const auto hint = suggestion(word, choices);
        fail_as(expected, hint.ends_with('?') ? hint : "Correct the value.");
    }
    node_->text = *match;
    return match - choices.begin();
}

std::filesystem::path Setting::path(const std::filesystem::path& folder) const {
    auto written = text();
    if (written.empty()) fail_as("a file's path");
    std::error_code ignored;
    if (!std::filesystem::exists(folder / written, ignored)) std::ranges::replace(written, '\\', '/');
    auto file = folder / written;
    // A path given with --set, which has no line, may also be meant from the working folder.
    if (where().line == 0 && !std::filesystem::exists(file.parent_path().empty() ? "." : file, ignored))
        file = written;
    node_->text = std::filesystem::absolute(file).string();
    node_->is_path = true;
    return file;
}

std::vector<std::filesystem::path> Setting::paths(const std::filesystem::path& folder) const {
    auto pattern = text();
    const auto file = path(folder);
    if (std::error_code ignored;
        pattern.find_first_of("*?[") == std::string::npos || std::filesystem::exists(file, ignored))
        return {file};
    std::ranges::replace(pattern, '\\', '/');
    for (const auto& base : {folder, where().line == 0 ? std::filesystem::path() : folder}) {
        auto files = files_matching(std::filesystem::path(literal_pattern(base)) / pattern);
        if (files.empty()) continue;
        node_->text = std::filesystem::path(literal_pattern(std::filesystem::absolute(base / "."))) / pattern;
        return files;
    }
    fail(fmt::format("is {}, which matches no file from the folder {}. Check the pattern.",
                     in_quotes(pattern), in_quotes(folder.empty() ? "." : folder.string())));
}

std::vector<Setting> Setting::items(std::size_t fewest, std::size_t most) const {
    if (node_->kind == Kind::scalar && fewest <= 1) return {*this};
    if (!is_list() || node_->children.size() < fewest || node_->children.size() > most) {
        fail_as(fewest == most ? fmt::format("a list of {} values", most)
                               : fmt::format("a list of {} to {} values", fewest, most),
                "Write it in square brackets, with commas between the values and points for decimals.");
    }
    return entries();
}

std::vector<Setting> Setting::entries() const {
    std::vector<Setting> result;
    for (auto& entry : node_->children) result.push_back(child(entry));
    return result;
}

double Setting::key_as_number(Limits limits) const {
    const auto value = parse_number(node_->key);
    if (!value || *value < limits.low || *value > limits.high) {
        fail(fmt::format("is not a valid key here. The keys are numbers from {:g} to {:g}.", limits.low,
                         limits.high));
    }
    return *value;
}

}  // namespace spinwind
