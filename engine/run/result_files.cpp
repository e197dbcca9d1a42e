#include "engine/run/result_files.hpp"

#include <stdexcept>

#include "engine/core/words.hpp"
#include "engine/io/table/csv.hpp"
#include "engine/report/formats/curve_files.hpp"

namespace spinwind {
namespace {

constexpr const char* class_s_file = "class-s.yaml";

std::string curve_file(const std::string& curve, const char* ending) {
    return "power_curve_" + curve + ending;
}

}  // namespace

std::string listed_kind(const std::string& kind) {
    if (kind == "sweep") return "simulation";
    return kind == "fleet" ? "campaign" : kind;
}

std::string kind_with_parts(const std::string& listed) {
    if (listed == "simulation") return "sweep";
    return listed == "campaign" ? "fleet" : "";
}

std::string parts_folder(const std::string& kind) {
    return kind == "sweep" ? "variants" : "turbines";
}

std::set<std::string> usual_files(const std::string& kind) {
    if (kind == "simulation") {
        return {"classes.csv",     "deviations.csv",         "budget.csv",
                "budget_yaw.csv",  "budget_inclination.csv", "budget_analytic.csv",
                "monte_carlo.csv", "histogram.csv",          "sensitivity.csv"};
    }
    if (kind == "comparison")
        return {"comparison.csv", "comparison_terms.csv", "campaigns.csv", "power_curves.csv"};
    if (kind == "validation") return {"checks.csv"};
    if (kind != "campaign") return {};
    return {"summary.csv",     "filters.csv",       "checks.csv",         "transfer_function.csv",
            "power_curve.csv", "aep.csv",           "aep_comparison.csv", "curve_comparison.csv",
            "yaw_loss.csv",    "by_wind_speed.csv", "by_direction.csv",   "direction_stability.csv",
            "mast_check.csv",  "sources.csv",       "inputs.csv",         "sectors.csv",
            "reading.csv",     class_s_file};
}

std::set<std::string> occasional_files(const std::string& kind) {
    if (kind == "simulation") return {"tolerances.csv", "sweep.csv"};
    if (kind == "comparison") return {"site_comparison.csv", "site_comparison_terms.csv"};
    if (kind != "campaign") return {};
    std::set<std::string> names{"site_aep.csv",     "scatter.csv",           "nacelle_transfer_function.csv",
                                "warranty.csv",     "site_warranty.csv",     "warranted_at_density.csv",
                                "fleet.csv",        "fleet_differences.csv", "site_fleet_differences.csv",
                                "power_curves.csv", "pooled_curve.csv",      "yaw_by_wind_speed.csv"};
    for (const char* curve : {"reference", "spinner", "nacelle"})
        names.insert({curve_file(curve, ".wtg"), curve_file(curve, ".json")});
    return names;
}

std::vector<DerivedFile> derived_files(const Dataset& results) {
    std::vector<DerivedFile> files;
    for (const CsvTable& table : results.tables)
        files.push_back({table.file, [&results, &table] { return to_csv(results, table); }});
    if (results.attributes.contains("class_s_scenario"))
        files.push_back({class_s_file, [&results] { return results.attribute_text("class_s_scenario"); }});
    for (const std::string& curve : report::exported_curves(results)) {
        files.push_back(
            {curve_file(curve, ".wtg"), [&results, curve] { return report::to_wtg(results, curve); }});
        files.push_back(
            {curve_file(curve, ".json"), [&results, curve] { return report::to_iec_json(results, curve); }});
    }
    return files;
}

std::string part_noun(const Dataset& results) {
    return results.has("variant_folder") ? "variant" : "turbine";
}

std::vector<std::string> part_folders(const Dataset& results) {
    const std::string part = part_noun(results);
    auto folders = results.optional_texts(part + "_folder");
    std::erase(folders, "");
    for (const std::string& folder : folders) {
        const auto steps = split(folder, '/');
        if (steps.size() != 2 || steps[0] != part + "s" || steps[1].empty() || steps[1].starts_with('.'))
            throw std::out_of_range("a " + part + "'s folder is not inside the folder of the results");
    }
    return folders;
}

}  // namespace spinwind
