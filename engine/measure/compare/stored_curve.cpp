#include "engine/measure/compare/stored_curve.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <stdexcept>

#include "engine/core/gather.hpp"
#include "engine/io/table/number.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

double stated_number(SettingsNode& campaign, const char* section, const char* key) {
    SettingsNode* keys = campaign.find(section);
    const SettingsNode* value = keys != nullptr ? keys->find(key) : nullptr;
    const auto number = value != nullptr ? parse_number(value->text) : std::nullopt;
    if (!number || !is_within({0.1, 1e6}, *number))
        throw std::out_of_range("its campaign lacks " + path_below(section, key));
    return *number;
}

/// A variable of the records, with no copy.
template <class Number>
std::span<const Number> by_record(const Dataset& results, const std::string& name) {
    const Variable& variable = results.at(name);
    if (variable.dimensions == std::vector<std::string>{"record"}) {
        if (const auto* values = std::get_if<std::vector<Number>>(&variable.values)) return *values;
        if constexpr (std::is_same_v<Number, float>) {
            if (const auto* view = std::get_if<std::span<const float>>(&variable.values)) return *view;
        }
    }
    throw std::out_of_range(name + " is of another type");
}

std::string speed_variable(const Dataset& results, const std::string& curve) {
    if (curve != "reference") return curve == "spinner" ? "record_free_speed" : "record_nacelle_free_speed";
    return results.attributes.contains("rotor_equivalent") ? "record_rotor_equivalent_speed"
                                                           : "record_reference_speed";
}

std::vector<CurveRecord> records_of_curve(const Dataset& results, const std::string& curve) {
    const auto times = by_record<std::int64_t>(results, "record");
    const auto removed_by = by_record<std::int64_t>(results, "record_filter");
    const auto speeds = by_record<float>(results, speed_variable(results, curve));
    const bool has_own_power = results.attributes.contains("reference_turbulence_intensity");
    const auto powers =
        by_record<float>(results, has_own_power ? "record_" + curve + "_normalised_power" : "record_power");
    const std::string normalised = results.attribute_text("normalised");
    const bool scales_speed = normalised == "wind speed";
    const bool scales_power = normalised == "power" && !has_own_power;
    const auto densities =
        scales_speed || scales_power ? by_record<float>(results, "record_density") : std::span<const float>{};
    const auto reference_density = static_cast<float>(results.number("reference_density"));
    std::vector<CurveRecord> records;
    make_room(records, times.size());
    for (std::size_t row = 0; row < times.size(); ++row) {
        if (removed_by[row] != 0) continue;
        CurveRecord record{times[row], speeds[row], powers[row]};
        if (scales_speed) record.speed *= std::cbrt(densities[row] / reference_density);
        if (scales_power) record.power *= reference_density / densities[row];
        if (is_within({-1, 200}, record.speed)) records.push_back(record);
    }
    if (records.empty() || !std::ranges::is_sorted(records, {}, &CurveRecord::second))
        throw std::out_of_range("its records are absent or out of order");
    return records;
}

/// The terms of one budget, with their sizes as the results have them. `curve` is a place, if they go by
/// curve.
std::vector<ErrorTerm> terms_of_budget(const Dataset& results, const std::string& budget,
                                       std::size_t curve = 0) {
    const auto& budgets = results.texts("budget");
    const auto& names = results.texts("term");
    const std::size_t first = (std::ranges::find(budgets, budget) - budgets.begin()) * names.size();
    std::vector<ErrorTerm> terms;
    for (std::size_t term = 0; term < names.size(); ++term) {
        const std::string& variable = results.texts("term_variable").at(first + term);
        if (variable.empty()) continue;
        auto sizes = results.at(variable).dimensions.size() > 1 ? results.slice(variable, curve)
                                                                : results.numbers(variable);
        if (std::ranges::all_of(sizes, [](double size) { return std::isnan(size); })) continue;
        std::ranges::replace_if(
            sizes, [](double size) { return std::isnan(size); }, 0);
        const auto row = std::ranges::find(term_table(), names[term], &Term::name);
        terms.push_back({names[term], results.texts("term_description").at(term),
                         row != term_table().end() ? row->owner : ErrorOwner::turbine, budget != "power",
                         false, std::move(sizes)});
    }
    return terms;
}

/// Puts the terms that a stored function's file names in the place of its whole uncertainty, if they add up
/// to it.
void split_stored_term(const Dataset& results, std::vector<ErrorTerm>& terms) {
    const auto whole = std::ranges::find(terms, "stored", &ErrorTerm::name);
    if (whole == terms.end()) return;
    const auto parts = terms_of_budget(results, "stored_function");
    for (std::size_t bin = 0; bin < whole->sizes.size(); ++bin) {
        double rest = square(whole->sizes[bin]);
        for (const ErrorTerm& part : parts) rest -= square(part.sizes.at(bin));
        // Such parts are incomplete, or belong to an uncertainty that was edited since.
        if (std::abs(rest) > 0.01 * square(whole->sizes[bin])) return;
    }
    terms.erase(whole);
    terms.insert(terms.end(), parts.begin(), parts.end());
}

/// At the mean speeds of a curve.
std::vector<ErrorTerm> terms_of_function(const Dataset& results, const std::string& curve,
                                         const std::vector<double>& speeds) {
    auto terms = terms_of_budget(results, curve == "spinner" ? "transfer_function" : "nacelle_function");
    split_stored_term(results, terms);
    const auto free_speeds = results.numbers(function_prefix(results, curve) + "reference");
    auto order = indices(free_speeds.size());
    std::ranges::sort(order, {}, [&free_speeds](std::size_t bin) { return free_speeds[bin]; });
    const auto in_order = [&order](const std::vector<double>& values) {
        return gather(order, [&values](std::size_t bin) { return values.at(bin); });
    };
    for (ErrorTerm& term : terms) {
        term.sizes = gather(speeds, Curve{in_order(free_speeds), in_order(term.sizes)});
        term.is_of_function = true;
    }
    return terms;
}

/// `filled` are the places of the curve's bins among those of all curves.
std::vector<ErrorTerm> terms_of_curve(const Dataset& results, std::size_t curve,
                                      const std::vector<std::size_t>& filled,
                                      const std::vector<double>& speeds) {
    const auto& curves = results.texts("curve");
    std::vector<ErrorTerm> terms;
    for (const char* budget : {"wind_speed", "power"}) {
        for (ErrorTerm& term : terms_of_budget(results, budget, curve)) {
            if (term.name == "transfer") {
                const auto parts = terms_of_function(results, curves[curve], speeds);
                terms.insert(terms.end(), parts.begin(), parts.end());
            } else if (term.name != "a" && term.name != "wind") {
                term.sizes = gather(filled, [&term](std::size_t bin) { return term.sizes.at(bin); });
                terms.push_back(std::move(term));
            }
        }
    }
    if (curves.front() != "reference") return terms;
    // This finds the user's own terms of the reference too.
    const auto of_reference = terms_of_budget(results, "wind_speed", 0);
    for (ErrorTerm& term : terms) {
        if (std::ranges::count(of_reference, term.name, &ErrorTerm::name) > 0) term.owner = ErrorOwner::mast;
    }
    return terms;
}

}  // namespace

std::string function_prefix(const Dataset& results, const std::string& curve) {
    const std::string prefix = curve == "spinner" ? "transfer_" : "nacelle_transfer_";
    return curve != "reference" && results.has(prefix + "bin") ? prefix : "";
}

StoredCurve stored_curve(const Dataset& results, const std::string& name) {
    SettingsNode campaign = parse_yaml(results.attribute_text("campaign"), "the campaign in the result file");
    StoredCurve curve;
    curve.bin_width = stated_number(campaign, "power_curve", "bin_width_m_s");
    curve.min_records = stated_number(campaign, "power_curve", "min_records");
    curve.cut_out = results.has("cut_out") ? results.number("cut_out")
                                           : stated_number(campaign, "turbine", "cut_out_m_s");
    curve.averaging = results.number("averaging");
    const auto& names = results.texts("curve");
    const std::size_t index = std::ranges::find(names, name) - names.begin();
    const auto centres = results.numbers("curve_bin");
    const auto speeds = results.slice("curve_wind_speed", index);
    const auto powers = results.slice("curve_power", index);
    std::vector<std::size_t> filled;
    for (std::size_t bin = 0; bin < centres.size(); ++bin) {
        if (std::isnan(speeds.at(bin))) continue;
        filled.push_back(bin);
        curve.binned.bins.push_back(std::lround(centres[bin] / curve.bin_width));
        curve.binned.means.x.push_back(speeds[bin]);
        curve.binned.means.y.push_back(powers.at(bin));
    }
    if (filled.empty()) throw std::out_of_range("a curve has no bin");
    curve.terms = terms_of_curve(results, index, filled, curve.binned.means.x);
    curve.records = records_of_curve(results, name);
    return curve;
}

}  // namespace spinwind::measure
