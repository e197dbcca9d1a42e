#include "engine/measure/dataset/stored_campaign.hpp"

#include <algorithm>
#include <cmath>

#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {
namespace {

/// The first release told a term's budget only by the start of its variable's name, and by its unit.
std::map<std::string, std::vector<std::string>> first_release_budgets(const Dataset& results) {
    struct Budget {
        const char *name, *prefix, *units;
    };
    constexpr std::array<Budget, 5> budgets{{{"transfer_function", "transfer_u_", "m s-1"},
                                             {"stored_function", "transfer_u_stored_", "m s-1"},
                                             {"wind_speed", "curve_u_", "m s-1"},
                                             {"power", "curve_u_", "kW"},
                                             {"aep", "aep_u_", "MW h"}}};
    std::map<std::string, std::vector<std::string>> by_budget;
    for (const Budget& budget : budgets) {
        by_budget[budget.name] = gather(results.texts("term"), [&](const std::string& term) {
            const std::string variable = budget.prefix + term;
            return results.has(variable) && results.at(variable).units == budget.units ? variable : "";
        });
    }
    return by_budget;
}

std::string first_release_method(const Dataset& results) {
    if (!results.has("transfer_bin")) return "none";
    if (results.has("transfer_u_stored")) return "stored";
    return std::isnan(results.number("induction_a")) ? "table" : "induction";
}

}  // namespace

void complete_campaign(Dataset& results) {
    if (results.attributes.contains("transfer_method")) return;
    results.attributes["transfer_method"] = first_release_method(results);
    // Functions without an origin are of the first release, which counted the k1 term.
    results.attributes["transfer_replaces_k1"] =
        std::int64_t{results.has("transfer_origin_campaign") ? 1 : 0};
    SettingsNode campaign = parse_yaml(results.attribute_text("campaign"), "the campaign in the result file");
    SettingsNode* uncertainty = campaign.find("uncertainty");
    results.attributes["uhor_from"] =
        uncertainty != nullptr && uncertainty->find("simulation") != nullptr ? "simulation" : "published fit";

    add_term_variables(first_release_budgets(results),
                       gather(results.texts("term_input"),
                              [](const std::string& input) {
                                  return static_cast<std::int8_t>(input.ends_with(" (assumed)"));
                              }),
                       results);
    if (!results.has("check")) return;
    add_outcomes(
        gather(results.texts("check_verdict"),
               [](const std::string& word) {
                   return verdict_kinds.at(std::ranges::find(verdict_kinds, word, &VerdictKind::word) -
                                           verdict_kinds.begin());
               }),
        results);
}

}  // namespace spinwind::measure
