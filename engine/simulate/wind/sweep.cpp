#include "engine/simulate/wind/sweep.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "engine/simulate/scenario/variant_keys.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// Spells the files in `given` as they are in the resolved settings, but for those at `changed` keys below
/// it.
void copy_file_paths(SettingsNode& resolved, SettingsNode& given, const std::string& path,
                     const std::vector<KeyChange>& changed) {
    if (given.kind != resolved.kind) return;
    if (resolved.is_path) {
        given.text = resolved.text;
        given.is_text = true;
    }
    auto item = resolved.children.begin();
    for (SettingsNode& child : given.children) {
        SettingsNode* same = resolved.find(child.key);
        if (given.kind == SettingsNode::Kind::list)
            same = item != resolved.children.end() ? &*item++ : nullptr;
        const std::string below = path_below(path, child.key);
        if (same != nullptr && std::ranges::count(changed, below, &KeyChange::path) == 0)
            copy_file_paths(*same, child, below, changed);
    }
}

/// Loads the variants one by one.
class SweepLoader {
public:
    SweepLoader(Settings scenario, VariantKeys keys)
        : scenario_(std::move(scenario)), repeatable_(scenario_.tree), keys_(std::move(keys)) {}

    Sweep load() {
        sweep_.form = keys_.is_grid ? Sweep::Form::grid : Sweep::Form::list;
        sweep_.keys = keys_.paths;
        Monitor silent;
        Settings named = scenario_;  // reading a key adds its default
        sweep_.name = Setting(named, scenario_keys(), silent)["name"].text();
        for (const auto& [name, changes] : keys_.variants) {
            mann::check_stop();
            Variant& variant = sweep_.variants.emplace_back(Variant{Study{}, name});
            sweep_.in_variant(sweep_.variants.size() - 1,
                              [&, &own = changes] { load_variant(own, variant); });
        }
        for (auto& [given, resolved] : with_files_) *given = std::move(resolved);
        repeatable_.children.push_back(keys_.nodes.front());
        sweep_.provenance.scenario = to_yaml(repeatable_);
        add_fingerprint();
        return std::move(sweep_);
    }

private:
    void load_variant(const std::vector<KeyChange>& changes, Variant& variant) {
        Settings settings = scenario_;
        for (const auto& [path, value] : changes) settings.assign(path, *value);
        Settings given = settings;
        Monitor silent;
        WarningKeeper keeper(silent);
        variant.study = load_study(settings, *sweep_.inputs, keeper);
        variant.warnings = keeper.warnings();
        for (const std::string& path : keys_.paths) {
            const SettingsNode* value = given.tree.find_path(path);
            if (value == nullptr) value = settings.tree.find_path(path);
            variant.values.push_back(value != nullptr ? one_line_text(*value) : "");
        }
        copy_file_paths(settings.tree, repeatable_, "", changes);
        for (const auto& [path, value] : changes) {
            if (SettingsNode* resolved = settings.tree.find_path(path))
                copy_file_paths(*resolved, with_files_.try_emplace(value, *value).first->second, path,
                                changes);
        }
    }

    /// The variants' fingerprints do not tell their files apart, so it also has each one's place in the list.
    void add_fingerprint() {
        Provenance& whole = sweep_.provenance;
        std::map<std::string, std::size_t> places;
        std::string text = joined(sweep_.keys, " ") + "\n";
        for (const Variant& variant : sweep_.variants) {
            const Provenance& own = variant.study.provenance;
            text += own.fingerprint + (keys_.is_grid ? "" : variant.name);
            for (const InputFile& file : own.files) {
                const auto [place, is_new] = places.try_emplace(file.path, whole.files.size());
                if (is_new) whole.files.push_back(file);
                text += fmt::format(" {}", place->second);
            }
            text += "\n";
            whole.program_version = own.program_version;
        }
        whole.fingerprint = sha256(text);
    }

    Settings scenario_;
    /// The scenario and the sweep's values with the files' whole paths, so that their text repeats the run.
    SettingsNode repeatable_;
    std::map<SettingsNode*, SettingsNode> with_files_;
    VariantKeys keys_;
    Sweep sweep_;
};

/// As in "variants 1, 2, 3 and 7 more".
std::string variants_text(const std::vector<std::size_t>& variants) {
    const std::size_t shown = variants.size() > 4 ? 3 : variants.size();
    const std::string numbers = joined(
        gather(std::span(variants).first(shown), [](std::size_t one) { return std::to_string(one + 1); }),
        ", ");
    if (variants.size() == 1) return "variant " + numbers;
    return "variants " + numbers +
           (shown < variants.size() ? fmt::format(" and {} more", variants.size() - shown) : "");
}

}  // namespace

std::string Sweep::mention(std::size_t variant) const {
    if (is_plain()) return "";
    return fmt::format(" This is in variant {} of the sweep ({}).", variant + 1, variants[variant].name);
}

void Sweep::in_variant(std::size_t variant, const std::function<void()>& work) const {
    try {
        work();
    } catch (const InputError& error) {
        throw InputError(error.what() + mention(variant));
    }
}

std::vector<std::string> Sweep::assumed() const {
    std::vector<std::string> all;
    for (const Variant& variant : variants) {
        for (const std::string& key : variant.study.scenario.assumed) {
            if (std::ranges::count(all, key) == 0) all.push_back(key);
        }
    }
    return all;
}

Sweep load_sweep(Settings settings, Monitor& monitor) {
    auto report = laboratory::take_report_details(settings);
    if (auto keys = take_variant_keys(settings, monitor)) {
        Sweep sweep = SweepLoader(std::move(settings), std::move(*keys)).load();
        sweep.report = std::move(report);
        pass_on_warnings(gather(sweep.variants, &Variant::warnings), monitor);
        return sweep;
    }
    Sweep plain;
    plain.report = std::move(report);
    const Study& study =
        plain.variants.emplace_back(Variant{load_study(settings, *plain.inputs, monitor)}).study;
    plain.name = study.scenario.name;
    plain.provenance = study.provenance;
    return plain;
}

void pass_on_warnings(const std::vector<std::vector<std::string>>& by_variant, Monitor& monitor) {
    constexpr std::size_t most_shown = 20;
    std::vector<std::string> in_order;
    std::map<std::string, std::vector<std::size_t>> variants_with;
    for (std::size_t variant = 0; variant < by_variant.size(); ++variant) {
        for (const std::string& warning : by_variant[variant]) {
            auto& variants = variants_with[warning];
            if (variants.empty()) in_order.push_back(warning);
            if (variants.empty() || variants.back() != variant) variants.push_back(variant);
        }
    }
    for (const std::string& warning : std::span(in_order).first(std::min(in_order.size(), most_shown))) {
        const auto& variants = variants_with[warning];
        monitor.warning(variants.size() == by_variant.size() ? warning
                                                             : variants_text(variants) + ": " + warning);
    }
    if (in_order.size() > most_shown)
        monitor.warning(
            fmt::format("the variants have {} more. The results of each variant list all its warnings.",
                        counted(in_order.size() - most_shown, "such warning")));
}

}  // namespace spinwind
