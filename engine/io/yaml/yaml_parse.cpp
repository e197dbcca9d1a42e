#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <sstream>
#include <vector>

#include "engine/core/words.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/files/text.hpp"
#include "engine/io/yaml/yaml_tree.hpp"

namespace spinwind {
namespace {

using Kind = SettingsNode::Kind;

/// Builds the tree from the parser's events, so that limits apply before anything large is made.
class TreeBuilder : public YAML::EventHandler {
public:
    explicit TreeBuilder(std::string source) : source_(std::move(source)) { root_.where = {source_, 1}; }

    SettingsNode take_root() { return std::move(root_); }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        finish(make(Kind::empty, mark), anchor);
    }

    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        auto node = make(Kind::scalar, mark);
        node.text = value;
        node.is_text = tag == "!";
        finish(std::move(node), anchor);
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto named = anchors_.find(anchor);
        if (named == anchors_.end()) {
            throw InputError(place(mark),
                             "this alias is inside the value that it refers to. Write the value in full.");
        }
        if (++aliases_ > max_yaml_aliases) {
            throw InputError(
                place(mark),
                fmt::format(
                    "the file has more than the limit of {} aliases. Replace some of them with their values.",
                    max_yaml_aliases));
        }
        count_copy(named->second, open_.size(), place(mark));
        auto node = named->second;
        node.where = place(mark);
        finish(std::move(node), YAML::NullAnchor);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({make(Kind::list, mark), anchor, {}, {}});
    }
    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open_.push_back({make(Kind::map, mark), anchor, {}, {}});
    }
    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

    [[nodiscard]] Location place(const YAML::Mark& mark) const {
        return {source_, static_cast<std::size_t>(std::max(mark.line, 0)) + 1};
    }

private:
    struct Open {
        SettingsNode node;
        YAML::anchor_t anchor;
        std::optional<SettingsNode> key;  ///< That waits for its value.
        std::map<std::string, std::size_t> key_lines;
    };

    void count(std::size_t depth, std::size_t bytes, const Location& where) {
        if (depth > max_yaml_depth) {
            throw InputError(where,
                             fmt::format("the nesting is deeper than the limit of {} levels. Check the "
                                         "brackets and the indentation.",
                                         max_yaml_depth));
        }
        bytes_ += bytes;
        if (++values_ > max_yaml_values || bytes_ > 4 * max_yaml_bytes) {
            throw InputError(
                where, fmt::format("with its aliases expanded, the file is beyond the limit of {} values "
                                   "or {} of text. Shorten its lists.",
                                   max_yaml_values, size_text(4 * max_yaml_bytes)));
        }
    }

    void count_copy(const SettingsNode& node, std::size_t depth, const Location& where) {
        count(depth, node.key.size() + node.text.size(), where);
        for (const auto& child : node.children) count_copy(child, depth + 1, where);
    }

    SettingsNode make(Kind kind, const YAML::Mark& mark) {
        SettingsNode node;
        node.kind = kind;
        node.where = place(mark);
        count(open_.size(), 0, node.where);
        return node;
    }

    void close() {
        auto closed = std::move(open_.back());
        open_.pop_back();
        finish(std::move(closed.node), closed.anchor);
    }

    void finish(SettingsNode node, YAML::anchor_t anchor) {
        if (anchor != YAML::NullAnchor) anchors_[anchor] = node;
        if (open_.empty()) {
            set_root(std::move(node));
        } else if (auto& parent = open_.back(); parent.node.kind == Kind::list) {
            parent.node.children.push_back(std::move(node));
        } else if (parent.key) {
            node.key = parent.key->text;
            node.where = parent.key->where;
            parent.node.children.push_back(std::move(node));
            parent.key.reset();
        } else {
            set_key(parent, std::move(node));
        }
    }

    void set_root(SettingsNode node) {
        if (node.kind == Kind::empty) return;
        if (root_.kind != Kind::empty) {
            throw InputError(node.where,
                             "a second YAML document begins here. Keep only one document in each file.");
        }
        root_ = std::move(node);
    }

    static void set_key(Open& map, SettingsNode key) {
        if (key.kind != Kind::scalar) {
            throw InputError(key.where, "a key must be a name or a number. Check the brackets and commas.");
        }
        if (const auto [first, added] = map.key_lines.emplace(key.text, key.where.line); !added) {
            throw InputError(key.where,
                             fmt::format("duplicate key {}, first given on line {}. Remove one of them.",
                                         in_quotes(key.text), first->second));
        }
        map.key = std::move(key);
    }

    std::string source_;
    SettingsNode root_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, SettingsNode> anchors_;
    std::size_t values_ = 0, bytes_ = 0, aliases_ = 0;
};

/// yaml-cpp takes some of these lines for part of the value above, or of the key, without a word.
void refuse_false_indentation(const std::string& text, const std::string& source) {
    std::istringstream lines(text);
    std::size_t number = 1;
    for (std::string line; std::getline(lines, line); ++number) {
        const auto content = trimmed(line);
        if (content.empty() || content.starts_with('#')) continue;
        const auto indentation = std::string_view(line).substr(0, content.data() - line.data());
        if (const auto other = indentation.find_first_not_of(' '); other != std::string_view::npos) {
            throw InputError({source, number},
                             fmt::format("the line is indented with a {}, which YAML forbids. Use spaces.",
                                         indentation[other] == '\t' ? "tab" : "no-break space"));
        }
    }
}

/// yaml-cpp reads the version in "%YAML 1.2" in the global locale, where a point may join groups of digits.
/// It takes any character between the two numbers, so it gets one that means nothing in any locale.
std::string without_point_in_version(std::string text) {
    constexpr std::string_view directive = "%YAML";
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find('\n', start), text.size());
        const auto line = trimmed(std::string_view(text).substr(start, end - start));
        if (!line.empty() && !line.starts_with('#') && !line.starts_with('%')) break;
        if (!line.starts_with(directive)) continue;
        const auto version = trimmed(line.substr(directive.size(), line.find('#') - directive.size()));
        if (const auto point = version.find('.'); point != std::string_view::npos)
            text[&version[point] - text.data()] = '_';
    }
    return text;
}

}  // namespace

SettingsNode parse_yaml(const std::string& text, const std::string& source) {
    refuse_false_indentation(text, source);
    std::istringstream stream(without_point_in_version(text));
    TreeBuilder builder(source);
    try {
        YAML::Parser parser(stream);
        // A stray comma at the top level makes yaml-cpp report empty documents without end.
        for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
            if (documents > 100)
                throw InputError({source}, "this is not valid YAML. Look for a stray comma.");
        }
    } catch (const YAML::Exception& error) {
        if (const auto space = text.find("\u00a0"); space != std::string::npos) {
            throw InputError(
                {source, static_cast<std::size_t>(std::count(text.data(), text.data() + space, '\n')) + 1},
                "the file is not valid YAML, and this line has a no-break space. Replace it with an ordinary "
                "space.");
        }
        throw InputError(builder.place(error.mark),
                         fmt::format("this is not valid YAML ({}). Check the indentation, colons, quotes and "
                                     "brackets on this line and the one before.",
                                     printable(error.msg)));
    }
    return builder.take_root();
}

SettingsNode read_yaml(const std::filesystem::path& file) {
    return parse_yaml(decode_text(read_bytes(file, max_yaml_bytes), file.string(), CodePages::refuse),
                      file.string());
}

}  // namespace spinwind
