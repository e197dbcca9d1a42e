#include "engine/measure/compare/compared_campaigns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/checksum.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/hdf5.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/measure/dataset/stored_campaign.hpp"

namespace spinwind::measure {
namespace {

void require_campaign(const std::string& kind, const std::string& source) {
    if (kind == "campaign") return;
    throw InputError(
        {source},
        kind == "fleet"
            ? "these are the results of a whole fleet. Name those of one turbine, such as DIR/turbines/NAME, "
              "or results.turbines[NAME] in Python."
            : fmt::format("these are results of the kind {}. Only results of measure can be compared.",
                          in_quotes(kind)));
}

ComparedCampaign read_campaign(const Setting& setting, std::vector<InputFile>& files) {
    if (const auto& results = setting.results()) {
        require_campaign(results->attribute_text("kind"), setting.text());
        return {setting.text(), results};
    }
    const auto path = setting.path();
    const auto file = result_file_at(path);
    const Hdf5Reader reader(file);
    require_campaign(reader.kind(), path.string());
    Dataset results = reader.dataset();
    using_stored(file, [&results] { complete_campaign(results); });
    files.push_back({std::filesystem::absolute(file).lexically_normal().string(),
                     sha256(SharedBytes(file, SIZE_MAX).view)});
    return {path.string(), std::make_shared<const Dataset>(std::move(results))};
}

bool has_curve(const ComparedCampaign& campaign, const std::string& curve) {
    return std::ranges::count(campaign.results->optional_texts("curve"), curve) > 0;
}

std::string curves_text(const ComparedCampaign& campaign) {
    const auto curves = campaign.results->optional_texts("curve");
    return curves.empty() ? "no power curve" : "only the " + joined(curves, " and the ") + " curve";
}

std::string chosen_curve(const Setting& root, const std::vector<ComparedCampaign>& campaigns) {
    const auto choices =
        root.has("curve") ? std::vector{root["curve"].word()} : root.declaration("curve").form.choices;
    for (const std::string& curve : choices) {
        if (std::ranges::all_of(campaigns,
                                [&curve](const auto& campaign) { return has_curve(campaign, curve); }))
            return curve;
    }
    const auto first = std::ranges::find_if(
        choices, [&](const std::string& curve) { return has_curve(campaigns.front(), curve); });
    const std::string& wanted = first != choices.end() ? *first : choices.front();
    const auto lacking = std::ranges::find_if(
        campaigns, [&wanted](const auto& campaign) { return !has_curve(campaign, wanted); });
    throw InputError({lacking->source},
                     fmt::format("there is no {} curve to compare, because these results have {}. All "
                                 "campaigns must have a curve of the same kind.",
                                 wanted, curves_text(*lacking)));
}

/// The name of its folder, or of one that is `levels` above that.
std::string folder_name(const ComparedCampaign& campaign, int levels) {
    auto path = std::filesystem::absolute(campaign.source).lexically_normal();
    if (!path.has_filename() || path.filename() == result_file) path = path.parent_path();
    for (int level = 0; level < levels; ++level) path = path.parent_path();
    return path.filename().string();
}

/// By the first of these that tells the base and the others apart: their turbines, their own names, the
/// folders that lead to them, and their places among the arguments.
void give_names(Comparison& comparison) {
    const auto compared = std::span(comparison.campaigns).first(comparison.others + 1);
    std::vector choices{gather(compared, &ComparedCampaign::turbine), gather(compared, [](const auto& one) {
                            return one.results->attribute_text("name");
                        })};
    const std::string turbine =
        std::ranges::count(choices[0], choices[0][0]) == std::ssize(compared) ? choices[0][0] : "";
    const auto of_turbine = [&turbine](const std::string& name) {
        return turbine.empty() || name.empty() || name == turbine ? name
                                                                  : fmt::format("{} ({})", turbine, name);
    };
    for (int levels = 0; levels < 4; ++levels)
        choices.push_back(
            gather(compared, [&](const auto& one) { return of_turbine(folder_name(one, levels)); }));
    choices.push_back(gather(indices(compared.size()), [&](std::size_t i) {
        return fmt::format("{} ({})", folder_name(compared[i], 0), i + 1);
    }));
    const auto& names = *std::ranges::find_if(choices, [](const auto& some) {
        return std::set(some.begin(), some.end()).size() == some.size() && std::ranges::count(some, "") == 0;
    });
    for (std::size_t i = 0; i < compared.size(); ++i) compared[i].name = names[i];
    for (std::size_t i = compared.size(); i < comparison.campaigns.size(); ++i) {
        const std::string control = comparison.campaigns[i].turbine();
        comparison.campaigns[i].name = fmt::format("control{} for {}", control.empty() ? "" : " " + control,
                                                   compared[i - compared.size()].name);
    }
}

}  // namespace

std::string ComparedCampaign::turbine() const {
    return results->attributes.contains("turbine") ? results->attribute_text("turbine") : "";
}

std::string ComparedCampaign::period_text() const {
    const auto day_of = [](const CurveRecord& record) {
        return time_text(Time(std::chrono::seconds(record.second)), 0);
    };
    return fmt::format("{:.10} to {:.10}", day_of(curve.records.front()), day_of(curve.records.back()));
}

std::vector<std::size_t> Comparison::members(std::size_t other) const {
    if (!has_control()) return {0, other + 1};
    return {0, other + 1, others + 1, others + 2};
}

const KeyTable& comparison_keys() {
    static const KeyTable all = [] {
        using namespace keys;
        KeyTable table{"the comparison"};
        table.add("base", text(), required(), "The results that the others are compared with.");
        table.add("others", text().list(1, 1000), required(), "The results to compare with the base.");
        table.add("curve", choice({"spinner", "reference", "nacelle"}), no_default(),
                  "The power curve to compare. By default it is the first of spinner, reference and nacelle "
                  "that all campaigns have.");
        table.add("same", choice({"turbine", "mast"}).list(0, 100), by_default("[]"),
                  "The equipment that the campaigns share, so that its errors cancel.");
        table.add("control", text().list(2, 2), no_default(),
                  "The results of a control turbine for the same two periods.");
        table.add("block_days", number(block_days_limits), no_default(),
                  "The length of the blocks of days for the statistical uncertainty. By default it is 3.");
        return table;
    }();
    return all;
}

std::vector<Setting> named_campaigns(const Setting& root) {
    auto named = root["others"].items();
    named.insert(named.begin(), root["base"]);
    if (root.has("control")) std::ranges::copy(root["control"].items(), std::back_inserter(named));
    return named;
}

Comparison read_comparison(Settings& settings, Monitor& monitor) {
    const Setting root(settings, comparison_keys(), monitor);
    Comparison comparison;
    for (const auto& shared : root["same"].items())
        (shared.word() == "turbine" ? comparison.is_same_turbine : comparison.is_same_mast) = true;
    comparison.block_days = root.has("block_days") ? root["block_days"].number() : usual_block_days;
    comparison.others = root["others"].items().size();
    for (const Setting& setting : named_campaigns(root))
        comparison.campaigns.push_back(read_campaign(setting, comparison.files));
    comparison.curve = chosen_curve(root, comparison.campaigns);
    for (ComparedCampaign& campaign : comparison.campaigns)
        campaign.curve =
            using_stored(campaign.source, [&] { return stored_curve(*campaign.results, comparison.curve); });
    give_names(comparison);
    return comparison;
}

}  // namespace spinwind::measure
