#include <fmt/format.h>

#include <algorithm>

#include "engine/core/words.hpp"
#include "engine/measure/campaign/campaign_terms.hpp"
#include "engine/measure/campaign/parse.hpp"

namespace spinwind::measure::parsing {
namespace {

void check_needless_keys(const Setting& section, const Campaign& campaign) {
    if (campaign.uncertainty.simulation && section.has("mounting_percent"))
        section["mounting_percent"].fail(
            "would count twice, because the simulation already includes the mounting terms. Remove it.");
    if (section.has("lidar") && !section["lidar"].entries().empty() && !campaign.lidar)
        section["lidar"].fail(
            "has no effect, because the reference is a mast. Set reference: lidar, or remove these keys.");
    if (campaign.lidar) section.warn_if_given("mast", "with reference: lidar");
    if (!campaign.has_nacelle_speed) section.warn_if_given("nacelle", "without nacelle_speed");
    if (!campaign.transfer.counts_mounting())
        section.warn_if_given("mounting_percent",
                              "unless a stored transfer function is used on a second turbine, or "
                              "transfer_function.method is none");
    if (!campaign.reads("spinner_speed")) {
        for (const char* key : {"season_percent", "method_percent"})
            section.warn_if_given(key, "without spinner_speed");
    }
}

void check_lidar(const Setting& root, const Campaign& campaign) {
    if (!campaign.lidar || !campaign.reads("reference_speed")) return;
    for (const char* key : {"hub_height_m", "rotor_diameter_m"}) root["turbine"].require(key);
    if (const auto lidar = root["uncertainty"]["lidar"]; lidar.has("range_m"))
        check_reference_distance(lidar["range_m"], campaign);
}

/// For a key such as mast.class_index, which has been split at its dots.
Setting section_of(const std::vector<std::string>& path, const Setting& uncertainty) {
    return path.size() > 1 ? uncertainty.value_or(path.front(), "{}") : uncertainty;
}

/// The keys of the optional terms that the campaign does not ask for.
std::vector<std::string> unwanted_keys(const Setting& section, const Campaign& campaign) {
    const bool is_generic = section.has("generic_curve") && section["generic_curve"].flag();
    const bool has_curve = campaign.reads("spinner_speed") && campaign.reads("power");
    constexpr const char* without_curve = "without spinner_speed and power";
    if (is_generic && !has_curve) section.warn_if_given("generic_curve", without_curve);
    if (is_generic && has_curve && !section.has("power_season_percent"))
        section["generic_curve"].warn(
            "has no default for the seasonal variation uM5, so that term is 0. Give it in "
            "uncertainty.power_season_percent.");
    std::vector<std::string> unwanted;
    for (const Term& term : term_table()) {
        if (term.use == Term::Use::always) continue;
        const std::string& key = term.inputs.front().key;
        if (term.use == Term::Use::with_nacelle_speed) {
            if (!campaign.has_nacelle_speed && key.starts_with("nacelle.")) unwanted.push_back(key);
            continue;
        }
        const bool is_method_term = term.use == Term::Use::if_given_or_generic;
        if (is_method_term && !has_curve) section.warn_if_given(key, without_curve);
        const auto path = split(key, '.');
        if (!(is_method_term && is_generic) && !section_of(path, section).has(path.back()))
            unwanted.push_back(key);
    }
    return unwanted;
}

void read_term_inputs(const Setting& section, Campaign& campaign) {
    const auto unwanted = unwanted_keys(section, campaign);
    for (const TermInput& input : term_inputs()) {
        if (std::ranges::count(unwanted, input.key) > 0) continue;
        const auto path = split(input.key, '.');
        const InputReader reader{section_of(path, section), campaign, input.bears_on(campaign)};
        campaign.uncertainty.inputs[input.key] =
            reader(path.back(), input.default_for != nullptr ? input.default_for(campaign) : input.absent);
    }
}

std::string read_term_name(const Setting& setting, const Campaign& campaign) {
    std::string name = setting.heading();
    const auto is_alike = [&name](const ExtraTerm& other) {
        return lowercase(identifier(other.name)) == lowercase(identifier(name));
    };
    if (lowercase(identifier(name)).starts_with("stored_"))
        setting.fail(
            fmt::format("is {}, but names that start with the word \"stored\" are reserved for the terms of "
                        "a stored transfer function. Choose another name.",
                        in_quotes(name)));
    if (is_reserved_term_name(name, campaign.has_nacelle_speed) ||
        std::ranges::any_of(campaign.uncertainty.extra, is_alike))
        setting.fail(fmt::format(
            "is {}, but the results already have a term or a column of that name. Choose another name.",
            in_quotes(name)));
    return name;
}

void read_extra_term(const Setting& setting, Campaign& campaign) {
    ExtraTerm term{read_term_name(setting["name"], campaign), setting["distribution"].word(),
                   static_cast<ExtraTerm::Of>(setting["of"].choice())};
    const std::array sizes{setting.has("percent"), setting.has("value"), setting.has("table")};
    if (std::ranges::count(sizes, true) != 1)
        setting.fail(fmt::format(
            "must give the size of {} in exactly one way. Use one of the keys percent, value and table.",
            in_quotes(term.name)));
    term.is_percent = setting.has("percent");
    if (term.is_percent) term.size = setting["percent"].number();
    if (setting.has("value"))
        term.size = term.of == ExtraTerm::Of::power ? setting["value"].number()
                                                    : setting["value"].number(possible_speed);
    if (setting.has("table")) term.table = setting["table"].table();
    if (!campaign.reads(setting["of"].word()))
        setting["of"].warn(fmt::format("is {}, which no source has, so the term {} has no effect.",
                                       setting["of"].word(), in_quotes(term.name)));
    const std::string size = term.table ? term.table->source : fmt::format("{:.10g}", term.size);
    const char* key =
        std::array{"percent", "value", "table"}.at(std::ranges::find(sizes, true) - sizes.begin());
    campaign.inputs.push_back(
        {fmt::format("uncertainty.extra.{}.{}", term.name, key), size, false, "the campaign file"});
    campaign.uncertainty.extra.push_back(std::move(term));
}

}  // namespace

void read_uncertainty(const Setting& root, Campaign& campaign) {
    const auto section = root["uncertainty"];
    if (section.has("simulation")) {
        const auto simulation = section["simulation"];
        campaign.uncertainty.simulation_in_memory = simulation.results();
        campaign.uncertainty.simulation =
            simulation.results() ? std::filesystem::path(simulation.text()) : simulation.path();
        if (std::error_code cause; !simulation.results() &&
                                   !std::filesystem::exists(*campaign.uncertainty.simulation, cause) &&
                                   !cause)
            simulation.fail(
                fmt::format("leads to {}, which does not exist. A relative path starts at the folder of the "
                            "campaign file.",
                            printable(campaign.uncertainty.simulation->string())));
    }
    check_needless_keys(section, campaign);
    check_lidar(root, campaign);
    read_term_inputs(section, campaign);
    if (!section.has("extra")) return;
    for (const auto& extra : section["extra"].items()) read_extra_term(extra, campaign);
}

}  // namespace spinwind::measure::parsing
