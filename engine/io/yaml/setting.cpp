#include "engine/io/yaml/setting.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <system_error>

#include "engine/core/c_locale.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind {
namespace {

using Kind = SettingsNode::Kind;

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

std::string described(const SettingsNode& node) {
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
    const CLocale locale;  // glob sorts and matches by the locale
    glob_t found{};
    glob(pattern.c_str(), 0, nullptr, &found);  // NOLINT(concurrency-mt-unsafe): only GLOB_TILDE is unsafe
    std::vector<std::filesystem::path> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    return files;
}

}  // namespace

struct Setting::Reading {
    std::filesystem::path folder;
    const KeyTable* keys;
    Monitor* monitor;
    Key root = Key();
    std::vector<std::string> assumed{};
};

Setting::Setting(Settings& settings, const KeyTable& keys, Monitor& monitor)
    : reading_(std::make_shared<Reading>(Reading{settings.folder, &keys, &monitor})),
      node_(&settings.tree),
      key_(&reading_->root),
      name_(keys.title) {
    with_keys(declared_keys());
}

Monitor& Setting::monitor() const {
    return *reading_->monitor;
}

const std::vector<std::string>& Setting::assumed_keys() const {
    return reading_->assumed;
}

const Key& Setting::declaration(std::string_view key) const {
    const Key* declared = reading_->keys->find(path_below(key_->path, key));
    if (declared == nullptr) throw std::logic_error("internal error: a key that is read was not declared");
    return *declared;
}

std::vector<std::string> Setting::declared_keys() const {
    return reading_->keys->names_below(key_->path);
}

/// A list's items, and the values under a user's own keys, share the declaration of their parent.
Setting Setting::child(SettingsNode& node) const {
    Setting result = *this;
    result.node_ = &node;
    if (node.key.empty()) return result;
    result.name_ = path_below(key_->path.empty() ? "" : name_, printable(node.key));
    if (const Key* declared = reading_->keys->find(path_below(key_->path, node.key))) result.key_ = declared;
    return result;
}

void Setting::warn(const std::string& complaint) const {
    monitor().warning(fmt::format("{}: {} {}", where().text(), name_, complaint));
}

void Setting::fail(const std::string& complaint) const {
    throw InputError(where(), name_ + " " + complaint);
}

void Setting::fail_as(std::string_view expected, std::string_view remedy) const {
    fail(fmt::format("is {}, but must be {}. {}", described(*node_), expected, remedy));
}

const Setting& Setting::with_keys(const std::vector<std::string>& keys) const {
    if (node_->kind == Kind::empty) node_->kind = Kind::map;
    if (!is_map()) fail_as("a map of keys", fmt::format("Its keys are {}.", joined(keys, ", ")));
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

Setting Setting::operator[](std::string_view key) const {
    const auto& [path, form, absent, help] = declaration(key);
    if (!has(key) && absent.yaml.empty()) {
        throw InputError(where(), fmt::format("missing key {} in {}. Add it, because it has no default.",
                                              in_quotes(key), name_));
    }
    if (!has(key)) {
        Setting added = value_or(key, absent.yaml);
        if (absent.is_assumed && std::ranges::count(reading_->assumed, name_) == 0)
            reading_->assumed.push_back(added.name_);
        return added;
    }
    Setting given = child(*node_->find(key));
    const bool is_section = form.type == ValueForm::Type::section && form.most == 0;
    const bool is_long_form =
        form.type != ValueForm::Type::section && given.is_map() && !given.declared_keys().empty();
    if ((is_section || is_long_form) && !form.takes_any_key) given.with_keys(given.declared_keys());
    return given;
}

Setting Setting::value_or(std::string_view key, const std::string& fallback) const {
    if (!has(key)) {
        auto& added = node_->children.emplace_back(parse_yaml(fallback, where().source));
        added.key = key;
        added.where = where();
    }
    return (*this)[key];
}

double Setting::number_if_given(std::string_view key) const {
    return has(key) ? (*this)[key].number() : no_value;
}

void Setting::warn_if_given(std::string_view key, std::string_view reason) const {
    if (!has(key)) return;
    const Setting given = child(*node_->find(key));
    if (given.is_empty() || (given.is_map() && given.entries().empty())) return;
    given.warn(fmt::format("has no effect {}.", reason));
}

void Setting::ignore(std::string_view key, std::string_view reason) const {
    if (!has(key)) return;
    child(*node_->find(key)).warn(fmt::format("has no effect {}.", reason));
    remove(key);
}

void Setting::remove(std::string_view key) const {
    node_->children.remove_if([key](const SettingsNode& entry) { return entry.key == key; });
}

const std::string& Setting::scalar(std::string_view expected) const {
    if (node_->kind != Kind::scalar) fail_as(expected);
    return node_->text;
}

double Setting::number() const {
    ensure(key_->form.type == ValueForm::Type::number, "a key that is read as a number was declared as one");
    return number(key_->form.limits);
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

std::uint64_t Setting::integer() const {
    ensure(key_->form.type == ValueForm::Type::integer,
           "a key that is read as an integer was declared as one");
    const std::uint64_t low = key_->form.lowest;
    const std::uint64_t high = key_->form.highest;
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

std::string Setting::heading() const {
    std::string line(trimmed(text()));
    if (line.empty() || std::ranges::count_if(line, starts_character) > 100 || printable(line) != line)
        fail("must be one line of 1 to 100 characters, such as \"Icing\".");
    return line;
}

std::size_t Setting::choice(const std::vector<std::string>& choices) const {
    const auto expected = fmt::format("one of {}", joined(choices, ", "));
    const auto word = lowercase(trimmed(scalar(expected)));
    const auto match = std::ranges::find(choices, word, lowercase);
    if (match == choices.end()) {
        const auto hint = suggestion(word, choices);
        fail_as(expected, hint.ends_with('?') ? hint : "Correct the value.");
    }
    node_->text = *match;
    return match - choices.begin();
}

std::filesystem::path Setting::path() const {
    if (node_->table || node_->results) fail("must be a file's path. It cannot be given in memory.");
    const auto& folder = reading_->folder;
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

Columns Setting::table() const {
    if (!node_->table) return Columns::of_file(path());
    node_->is_text = node_->is_path = true;
    return *node_->table;
}

std::vector<Columns> Setting::tables() const {
    if (node_->table) return {table()};
    const auto& folder = reading_->folder;
    auto pattern = text();
    const auto file = path();
    if (std::error_code ignored;
        pattern.find_first_of("*?[") == std::string::npos || std::filesystem::exists(file, ignored))
        return {Columns::of_file(file)};
    std::ranges::replace(pattern, '\\', '/');
    for (const auto& base : {folder, where().line == 0 ? std::filesystem::path() : folder}) {
        auto files = files_matching(std::filesystem::path(literal_pattern(base)) / pattern);
        if (files.empty()) continue;
        node_->text = std::filesystem::path(literal_pattern(std::filesystem::absolute(base / "."))) / pattern;
        return gather(files, [](const auto& found) { return Columns::of_file(found); });
    }
    fail(fmt::format("is {}, which matches no file, starting from the folder {}. Check the pattern.",
                     in_quotes(pattern), in_quotes(folder.empty() ? "." : folder.string())));
}

std::vector<Setting> Setting::items() const {
    const ValueForm& form = key_->form;
    const std::size_t fewest = form.fewest;
    const std::size_t most = form.most;
    const bool holds_sections = form.type == ValueForm::Type::section;
    if (form.may_be_single && holds_sections && !is_list()) return {with_keys(declared_keys())};
    if (form.may_be_single && node_->kind == Kind::scalar) return {*this};
    if (is_empty() && fewest == 0) return {};
    if (!is_list() || node_->children.size() < fewest || node_->children.size() > most) {
        fail_as(fewest == most ? fmt::format("a list of {} values", most)
                               : fmt::format("a list of {} to {} values", fewest, most),
                "Write it in square brackets, with commas between the values and points for decimals.");
    }
    auto all = entries();
    if (holds_sections) {
        for (const Setting& item : all) item.with_keys(declared_keys());
    }
    return all;
}

std::vector<Setting> Setting::entries() const {
    std::vector<Setting> result;
    for (auto& entry : node_->children) result.push_back(child(entry));
    return result;
}

double Setting::key_as_number() const {
    const Limits limits = key_->form.key_limits;
    const auto value = parse_number(node_->key);
    if (!value || *value < limits.low || *value > limits.high) {
        fail(fmt::format("is not a valid key here. The keys are numbers from {:g} to {:g}.", limits.low,
                         limits.high));
    }
    return *value;
}

}  // namespace spinwind
