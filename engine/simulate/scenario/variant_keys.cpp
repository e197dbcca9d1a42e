#include "engine/simulate/scenario/variant_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {
namespace {

using NodeKind = SettingsNode::Kind;

/// A key of a grid, with its values.
struct GridAxis {
    std::string path;
    std::vector<SettingsNode*> values;
};

bool is_override(const SettingsNode& node) {
    return node.where.source.starts_with("--set ");
}

/// Whether setting the key `outer` also replaces the key `inner`.
bool covers_key(const std::string& outer, const std::string& inner) {
    return inner == outer || inner.starts_with(outer + ".");
}

/// `earlier` are the keys that the same variant sets before this one.
void check_swept_path(const std::string& path, const std::vector<std::string>& earlier,
                      const Location& where) {
    if (path.empty() || path.ends_with('.') || covers_key("sweep", path) || covers_key("report", path)) {
        throw InputError(
            where,
            fmt::format("a sweep cannot change {}. Name a key of the scenario, such as turbine.tilt_deg.",
                        in_quotes(path)));
    }
    for (const std::string& other : earlier) {
        if (covers_key(path, other)) {
            throw InputError(where, fmt::format("the sweep sets {} after {}, and so overwrites the earlier "
                                                "setting. Remove one of them, or change their order.",
                                                printable(path), printable(other)));
        }
    }
}

[[noreturn]] void fail_as_too_many(double variants, const Location& where) {
    throw InputError(
        where, fmt::format("the sweep has {:.0f} variants, but the limit is {}. Use fewer values.", variants,
                           max_variants));
}

std::vector<SettingsNode*> values_of_range(SettingsNode& range, const std::string& path, VariantKeys& keys) {
    const auto number = [&range](const char* key) {
        const SettingsNode* given = range.find(key);
        return given != nullptr ? parse_number(trimmed(given->text)).value_or(no_value) : no_value;
    };
    const double from = number("from");
    const double step = number("step");
    const double count = std::floor((number("to") - from) / step + 1e-9) + 1;
    if (range.children.size() != 3 || !(step > 0 && count >= 1)) {
        throw InputError(
            range.where,
            fmt::format("the range of {} needs the numbers from, to and step. The value of to must not be "
                        "below from, and step must be above 0, as in {{from: 0.5, to: 1.5, step: 0.25}}.",
                        printable(path)));
    }
    if (count > max_variants) fail_as_too_many(count, range.where);
    return gather(indices(static_cast<std::size_t>(count)), [&](std::size_t i) {
        const double value = from + static_cast<double>(i) * step;
        SettingsNode& node = keys.nodes.emplace_back();
        node.kind = NodeKind::scalar;
        node.text = fmt::format("{:.12g}", std::abs(value) < 1e-9 * step ? 0 : value);  // as in a list
        node.where = range.where;
        return &node;
    });
}

/// A key may be written as a path, or in sections as in the scenario. `--set sweep.key.path=` gives the
/// latter.
void add_grid_axes(SettingsNode& section, const std::string& prefix, VariantKeys& keys,
                   std::vector<GridAxis>& axes) {
    for (SettingsNode& entry : section.children) {
        GridAxis axis{path_below(prefix, entry.key), {}};
        const bool is_range = entry.find("from") != nullptr;
        if (is_range && axis.path == "wind_speeds_m_s")
            throw InputError(entry.where,
                             "a range of wind_speeds_m_s in a sweep could mean one variant or many. For one "
                             "variant with all these speeds, put the range in square brackets. For one "
                             "variant for each speed, list them.");
        if (entry.kind == NodeKind::map && !entry.children.empty() && !is_range) {
            add_grid_axes(entry, axis.path, keys, axes);
            continue;
        }
        if (is_range) axis.values = values_of_range(entry, axis.path, keys);
        if (entry.kind == NodeKind::scalar) axis.values = {&entry};
        if (entry.kind == NodeKind::list) {
            for (SettingsNode& item : entry.children) axis.values.push_back(&item);
        }
        if (axis.values.empty()) {
            throw InputError(entry.where,
                             fmt::format("the sweep gives no values for {}. List them, as in [4, 6].",
                                         printable(axis.path)));
        }
        if (const auto same = std::ranges::find(axes, axis.path, &GridAxis::path);
            same != axes.end() && is_override(entry)) {
            *same = std::move(axis);
            continue;
        }
        check_swept_path(axis.path, gather(axes, &GridAxis::path), entry.where);
        axes.push_back(std::move(axis));
    }
}

std::string name_of_changes(const std::vector<KeyChange>& changes) {
    const auto parts = gather(
        changes, [](const KeyChange& change) { return change.path + " = " + one_line_text(*change.value); });
    return parts.empty() ? "the scenario as it is" : printable(joined(parts, "; "));
}

/// The last key changes fastest.
void read_grid_variants(VariantKeys& keys) {
    SettingsNode& sweep = keys.nodes.front();
    if (sweep.find("set") != nullptr)
        throw InputError(sweep.where, "named variants must be a list. Write a dash before each of them.");
    std::vector<GridAxis> axes;
    add_grid_axes(sweep, "", keys, axes);
    double count = 1;
    for (const GridAxis& axis : axes) count *= static_cast<double>(axis.values.size());
    if (count > max_variants) fail_as_too_many(count, sweep.where);
    for (std::size_t variant = 0; variant < static_cast<std::size_t>(count); ++variant) {
        std::vector<KeyChange> changes(axes.size());
        for (std::size_t axis = axes.size(), rest = variant; axis-- > 0; rest /= axes[axis].values.size())
            changes[axis] = {axes[axis].path, axes[axis].values[rest % axes[axis].values.size()]};
        keys.variants.push_back({name_of_changes(changes), changes});
    }
}

std::vector<KeyChange> changes_of(SettingsNode& variant) {
    std::vector<KeyChange> changes;
    SettingsNode* set = variant.find("set");
    if (set == nullptr || set->kind == NodeKind::empty) return changes;
    if (set->kind != NodeKind::map)
        throw InputError(set->where, "sweep.set must be a map of keys, as in {turbine.tilt_deg: 4}.");
    for (SettingsNode& entry : set->children) {
        check_swept_path(entry.key, gather(changes, &KeyChange::path), entry.where);
        changes.push_back({entry.key, &entry});
    }
    return changes;
}

void read_named_variants(const Setting& sweep, VariantKeys& keys) {
    std::set<std::string> names;
    auto node = keys.nodes.front().children.begin();
    for (const Setting& item : sweep.items()) {
        const auto changes = changes_of(*node++);
        const std::string name = item.has("name") ? item["name"].heading() : name_of_changes(changes);
        if (!names.insert(name).second && item.has("name"))
            item["name"].fail(fmt::format(
                "is {}, which an earlier variant already uses. Choose another name.", in_quotes(name)));
        keys.variants.push_back({name, changes});
    }
}

/// Whether a key of the scenario is lost by mistake, when a change replaces the map that holds it.
bool is_lost(const std::string& key, const KeyChange& change) {
    if (change.value->find(key) != nullptr || scenario_keys().find(path_below(change.path, key)) == nullptr)
        return false;
    if (change.path == "turbulence") return key == "sigma_ratios" || change.value->find("source") == nullptr;
    if (change.path == "spinner.lateral_response")
        return key != "table" && change.value->find("table") == nullptr;
    if (change.value->kind == NodeKind::map) return true;
    return change.path.starts_with("budget.inputs.") && key != "u";  // a number stands for u alone
}

void warn_of_lost_keys(SettingsNode& scenario, const KeyChange& change, std::set<std::string>& warned,
                       Monitor& monitor) {
    const SettingsNode* before = scenario.find_path(change.path);
    if (before == nullptr || before->kind != NodeKind::map) return;
    for (const SettingsNode& entry : before->children) {
        if (!is_lost(entry.key, change) || !warned.insert(change.path).second) continue;
        monitor.warning(
            fmt::format("{}: the sweep replaces all of {}, so the scenario's {} is lost. To change only one "
                        "key, give its whole path{}.",
                        change.value->where.text(), change.path, path_below(change.path, entry.key),
                        change.value->kind == NodeKind::map ? "" : ", which is " + change.path + ".u"));
    }
}

void warn_of_undone_settings(SettingsNode& scenario, const VariantKeys& keys, Monitor& monitor) {
    std::set<std::string> warned;
    for (const auto& variant : keys.variants) {
        for (const KeyChange& change : variant.changes) warn_of_lost_keys(scenario, change, warned, monitor);
    }
    for (const std::string& path : keys.paths) {
        const SettingsNode* given = scenario.find_path(path);
        const auto sets_it = [&path](const auto& variant) {
            return std::ranges::count(variant.changes, path, &KeyChange::path) > 0;
        };
        if (given != nullptr && is_override(*given) && std::ranges::all_of(keys.variants, sets_it))
            monitor.warning(
                fmt::format("{}: this has no effect on {}, because every variant of the sweep sets it.",
                            given->where.text(), printable(path)));
    }
}

}  // namespace

std::optional<VariantKeys> take_variant_keys(Settings& settings, Monitor& monitor) {
    const Setting root(settings, scenario_keys(), monitor);
    if (!root.has("sweep")) return std::nullopt;
    const Setting sweep = root["sweep"];
    auto& entries = settings.tree.children;
    VariantKeys keys;
    keys.nodes.splice(keys.nodes.end(), entries, std::ranges::find(entries, "sweep", &SettingsNode::key));
    if (sweep.is_empty()) return std::nullopt;
    if (sweep.entries().empty())
        sweep.fail("has no variants. Give values by key, as in {turbine.tilt_deg: [4, 6]}, or remove it.");
    keys.is_grid = sweep.is_map();
    keys.is_grid ? read_grid_variants(keys) : read_named_variants(sweep, keys);
    for (const auto& variant : keys.variants) {
        for (const KeyChange& change : variant.changes) {
            if (std::ranges::count(keys.paths, change.path) == 0) keys.paths.push_back(change.path);
        }
    }
    warn_of_undone_settings(settings.tree, keys, monitor);
    return keys;
}

}  // namespace spinwind
