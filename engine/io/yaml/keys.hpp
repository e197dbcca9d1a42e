#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/limits.hpp"

namespace spinwind {

/// What a key's value may look like. The functions in `keys` below make one, and its own functions widen it.
struct ValueForm {
    enum class Type { section, number, integer, flag, text, choice };

    Type type = Type::section;
    Limits limits{};
    std::uint64_t lowest = 0, highest = 0;  ///< Of an integer.
    std::vector<std::string> choices{};     ///< Also the words that may stand for a number.
    bool may_be_single = true;              ///< One value, outside of any list or map.
    std::size_t fewest = 0, most = 0;       ///< Items, if it may be a list.
    bool may_be_list_of_lists = false;
    bool takes_any_key = false;  ///< Its keys are the user's data.
    bool has_numbers_as_keys = false;
    Limits key_limits{};  ///< Of such keys, if they are numbers.

    /// One value alone counts as a list of one, unless it is a section.
    [[nodiscard]] ValueForm list(std::size_t fewest_items, std::size_t most_items) const;
    [[nodiscard]] ValueForm or_list_of_lists() const;

    /// A map of such values, as in {4: 8.6, 11: 16.1}.
    [[nodiscard]] ValueForm by_number(Limits of_keys) const;
    [[nodiscard]] ValueForm or_by_name() const;
    [[nodiscard]] ValueForm or_single() const;
    [[nodiscard]] ValueForm or_word(const std::string& word) const;

    /// The spellings of a text that editors offer and ask for. Its reader may know more.
    [[nodiscard]] ValueForm usually(const std::vector<std::string>& spellings) const;
};

/// What happens if a key is not given.
struct KeyDefault {
    std::string yaml{};    ///< Empty if there is no default, or if it depends on other keys.
    std::string source{};  ///< Where an assumed default is from.
    bool is_assumed = false, is_required = false;
};

/// The one declaration of a key. The checks, the default and the JSON Schema for editors follow from it.
struct Key {
    std::string path;  ///< As in "spinner.k1". The keys of a list's items stand directly below the list.
    ValueForm form;
    KeyDefault absent;
    std::string help;
};

/// All keys of one kind of settings, each after its parent.
struct KeyTable {
    std::string title;  ///< As in "the scenario".
    std::vector<Key> keys{};

    /// Throws std::logic_error if the path is taken, or if its parent is not declared.
    void add(std::string_view path, const ValueForm& form, const KeyDefault& absent, std::string_view help);

    /// Null if there is no such key.
    [[nodiscard]] const Key* find(std::string_view path) const;

    /// The last parts of the paths directly below this one. The root's path is empty.
    [[nodiscard]] std::vector<std::string> names_below(std::string_view path) const;
};

/// The path of a key within a section.
[[nodiscard]] std::string path_below(std::string_view section, std::string_view name);

/// The words that tables of keys are written in.
namespace keys {

[[nodiscard]] ValueForm section();
[[nodiscard]] ValueForm number(Limits limits);
[[nodiscard]] ValueForm integer(std::uint64_t lowest, std::uint64_t highest);
[[nodiscard]] ValueForm flag();
[[nodiscard]] ValueForm text();
[[nodiscard]] ValueForm choice(std::initializer_list<const char*> choices);
[[nodiscard]] ValueForm choice(const std::vector<std::string>& choices);

[[nodiscard]] KeyDefault required();
[[nodiscard]] KeyDefault no_default();
[[nodiscard]] KeyDefault by_default(std::string_view yaml);

/// A default that bears on the uncertainty, so that the results must name it when it is used.
[[nodiscard]] KeyDefault assumed(std::string_view yaml, std::string_view source = "");

}  // namespace keys
}  // namespace spinwind
