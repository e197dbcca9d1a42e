#include "engine/io/yaml/yaml_tree.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <vector>

#include "engine/core/words.hpp"
#include "engine/io/files/text.hpp"

namespace spinwind {
namespace {

using Kind = SettingsNode::Kind;

/// yaml-cpp writes DEL as it is, which YAML forbids, and turns U+FFFF into another character. So texts with
/// such characters are quoted here, and the emitter sees only a placeholder for each.
struct QuotedTexts {
    std::string stem;  ///< Of the placeholders. No text of the tree holds it.
    std::vector<std::string> texts;

    [[nodiscard]] std::string placeholder(std::size_t index) const {
        return fmt::format("{}{}_", stem, index);
    }

    void emit(YAML::Emitter& out, const std::string& text, bool in_quotes) {
        if (!is_utf8(text) || printable_lines(text) == text) {
            out << (in_quotes ? YAML::DoubleQuoted : YAML::Auto) << text;
            return;
        }
        std::string inner;
        for (const char letter : text) inner.append(letter == '"' || letter == '\\' ? 1 : 0, '\\') += letter;
        out << placeholder(texts.size());
        texts.push_back('"' + printable(inner) + '"');
    }
};

void emit(YAML::Emitter& out, const SettingsNode& node, QuotedTexts& quoted) {
    if (node.kind == Kind::empty) {
        out << YAML::Null;
    } else if (node.kind == Kind::scalar) {
        quoted.emit(out, node.text, node.is_text);
    } else {
        const bool is_map = node.kind == Kind::map;
        const bool holds_maps = std::ranges::count(node.children, Kind::map, &SettingsNode::kind) > 0;
        out << (is_map || holds_maps ? YAML::Block : YAML::Flow)
            << (is_map ? YAML::BeginMap : YAML::BeginSeq);
        for (const auto& child : node.children) {
            if (is_map) quoted.emit(out, child.key, false);
            emit(out, child, quoted);
        }
        out << (is_map ? YAML::EndMap : YAML::EndSeq);
    }
}

bool mentions(const SettingsNode& node, const std::string& word) {
    return node.key.find(word) != std::string::npos || node.text.find(word) != std::string::npos ||
           std::ranges::any_of(node.children, [&word](const auto& child) { return mentions(child, word); });
}

}  // namespace

void apply_override(Settings& settings, const std::string& assignment) {
    const Location where{"--set " + printable(assignment)};
    const auto equals = assignment.find('=');
    if (equals == std::string::npos || equals == 0) {
        throw InputError(
            where,
            "this does not have the form key.path=value. Write, for example, --set turbine.tilt_deg=6.");
    }
    auto value =
        parse_yaml(decode_text(assignment.substr(equals + 1), where.source, CodePages::refuse), where.source);
    relocate(value, where);
    settings.assign(assignment.substr(0, equals), std::move(value));
}

Settings read_settings(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
    Settings settings{read_yaml(file), file.parent_path(), file};
    for (const auto& assignment : overrides) apply_override(settings, assignment);
    return settings;
}

std::string to_yaml(const SettingsNode& root) {
    QuotedTexts quoted{"quoted_", {}};
    while (mentions(root, quoted.stem)) quoted.stem += "text_";
    YAML::Emitter out;
    emit(out, root, quoted);
    std::string text = std::string(out.c_str()) + "\n";
    for (std::size_t i = 0; i < quoted.texts.size(); ++i)
        text.replace(text.find(quoted.placeholder(i)), quoted.placeholder(i).size(), quoted.texts[i]);
    return text;
}

std::string one_line_text(const SettingsNode& root) {
    if (root.kind != Kind::list && root.kind != Kind::map) return root.text;
    std::vector<std::string> children;
    for (const auto& child : root.children)
        children.push_back((root.kind == Kind::map ? child.key + ": " : "") + one_line_text(child));
    return root.kind == Kind::map ? "{" + joined(children, ", ") + "}" : "[" + joined(children, ", ") + "]";
}

std::string canonical_text(const SettingsNode& root) {
    if (root.kind == Kind::scalar)
        return root.is_path ? "path" : fmt::format("{}:{}", root.text.size(), root.text);
    std::vector<std::string> children;
    for (const auto& child : root.children) children.push_back(child.key + "=" + canonical_text(child));
    if (root.kind == Kind::map) std::ranges::sort(children);
    return fmt::format("({})", joined(children, ","));
}

}  // namespace spinwind
