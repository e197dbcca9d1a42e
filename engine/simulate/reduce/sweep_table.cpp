#include "engine/simulate/reduce/sweep_table.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

using Summaries = std::vector<VariantSummary>;

/// Numbers if all are, and otherwise texts. A seed may have more digits than a table's numbers.
Values values_of_key(const Sweep& sweep, std::size_t key) {
    const auto texts =
        gather(sweep.variants, [key](const Variant& variant) { return variant.values.at(key); });
    std::vector<double> numbers;
    for (const std::string& text : texts) {
        const double number = parse_number(trimmed(text)).value_or(no_value);
        if (!text.empty() && !(std::abs(number) < 1e12)) return texts;
        numbers.push_back(number);
    }
    return numbers;
}

void add_swept_keys(const Sweep& sweep, Dataset& dataset) {
    std::vector<std::string> keys;
    std::vector<std::string> variables;
    for (std::size_t key = 0; key < sweep.keys.size(); ++key) {
        const std::string& path = sweep.keys[key];
        if (path == "name") continue;  // it changes no result, and would head a second column of that name
        std::string variable = "key_" + identifier(path);
        while (dataset.has(variable)) variable += "_";
        dataset.add_column(path, {variable, {"variant"}, "", path, values_of_key(sweep, key)});
        keys.push_back(path);
        variables.push_back(variable);
    }
    if (keys.empty()) return;
    dataset.add_axis("swept_key", "", "key that a variant changes", keys);
    dataset.add(
        {"swept_key_variable", {"swept_key"}, "", "variable that holds the values of the key", variables});
}

/// In rising order.
template <class Label>
std::vector<Label> labels_of_all(const Summaries& summaries, std::vector<Label> VariantSummary::*labels) {
    std::set<Label> all;
    for (const VariantSummary& summary : summaries)
        all.insert((summary.*labels).begin(), (summary.*labels).end());
    return {all.begin(), all.end()};
}

/// By variant and label, with NaN where a variant lacks the label.
template <class Label>
std::vector<double> by_label(const Summaries& summaries, const std::vector<Label>& all,
                             std::vector<Label> VariantSummary::*labels,
                             std::vector<double> VariantSummary::*values) {
    std::vector<double> table(summaries.size() * all.size(), no_value);
    for (std::size_t variant = 0; variant < summaries.size(); ++variant) {
        const VariantSummary& summary = summaries[variant];
        for (std::size_t i = 0; i < (summary.*labels).size(); ++i) {
            const auto index = std::ranges::lower_bound(all, (summary.*labels)[i]) - all.begin();
            table[variant * all.size() + index] = (summary.*values)[i];
        }
    }
    return table;
}

double largest_percent(const VariantSummary& summary) {
    return std::ranges::max(gather(indices(summary.u_uhor.size()), [&summary](std::size_t speed) {
        return 100 * summary.u_uhor[speed] / summary.wind_speeds[speed];
    }));
}

void add_variant_results(const Sweep& sweep, const Summaries& summaries, Dataset& dataset) {
    const auto classes = labels_of_all(summaries, &VariantSummary::classes);
    const auto speeds = labels_of_all(summaries, &VariantSummary::wind_speeds);
    dataset.add_axis("class", "", "class of operating conditions", classes);
    dataset.add_axis("wind_speed", "m s-1", "mean wind speed", speeds);
    dataset.tables.back().columns.push_back({"class", "class"});
    const auto by_class = [&](std::vector<double> VariantSummary::*values) {
        return by_label(summaries, classes, &VariantSummary::classes, values);
    };
    const std::vector<std::string> each{"variant"};
    const std::vector<std::string> each_class{"variant", "class"};
    dataset.add_column("index",
                       {"class_index", each_class, "1", "class index", by_class(&VariantSummary::indices)});
    dataset.add_column("standard_error",
                       {"class_standard_error", each_class, "1", "standard error of the class index",
                        by_class(&VariantSummary::standard_errors)});
    dataset.add_column("largest_u_uhor_percent",
                       {"largest_u_uhor", each, "percent",
                        "largest ratio of u_Uhor to the wind speed, in the budget's class",
                        gather(summaries, largest_percent)});
    dataset.add_column(
        "partial",
        {"class_partial", each, "1",
         "1 if the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s",
         gather(summaries, [](const auto& one) { return static_cast<std::int8_t>(one.is_partial); })});
    dataset.add_column("budget_class", {"budget_class", each, "", "class that gives the operational term",
                                        gather(summaries, &VariantSummary::budget_class)});
    if (std::ranges::any_of(sweep.variants, [](const Variant& one) {
            return one.study.scenario.budget.target.has_value();
        })) {
        dataset.add_column("mounting_factor",
                           {"mounting_factor", each, "1",
                            "largest factor on the errors of the mounting that meets the target",
                            gather(summaries, &VariantSummary::mounting_factor)});
        dataset.add_column("mounting_verdict",
                           {"mounting_verdict", each, "", "as in tolerances.csv; empty without a target",
                            gather(summaries, &VariantSummary::mounting_verdict)});
    }
    dataset.add({"u_uhor",
                 {"variant", "wind_speed"},
                 "m s-1",
                 "combined standard uncertainty",
                 by_label(summaries, speeds, &VariantSummary::wind_speeds, &VariantSummary::u_uhor)});
}

}  // namespace

VariantSummary summary_of_variant(const Dataset& results) {
    return {results.texts("class"),
            results.numbers("class_index"),
            results.numbers("class_standard_error"),
            results.number("class_partial") != 0,
            results.attribute_text("budget_class"),
            results.numbers("wind_speed"),
            results.numbers("u_uhor"),
            results.has("tolerance") ? results.numbers("tolerance_largest").back() : no_value,
            results.has("tolerance") ? results.texts("tolerance_verdict").back() : ""};
}

std::string variant_folder(std::size_t variant) {
    return "variants/" + std::to_string(variant + 1);
}

Dataset sweep_dataset(const Sweep& sweep, const Summaries& summaries) {
    Dataset dataset = Dataset::of_results("sweep", sweep.name, sweep.provenance.files);
    const auto assumed = sweep.assumed();
    dataset.attributes["scenario"] = sweep.provenance.scenario;
    dataset.attributes["sweep"] = sweep.provenance.fingerprint;
    dataset.attributes["sweep_form"] = sweep.form == Sweep::Form::grid ? "grid" : "list";
    dataset.attributes["assumed"] = joined(assumed, ", ");
    const auto places = indices(summaries.size());
    dataset.add_axis("variant", "1", "number of the variant",
                     gather(places, [](std::size_t index) { return static_cast<std::int64_t>(index + 1); }));
    dataset.tables.push_back({"sweep.csv", {"variant", "class"}, {{"variant", "variant"}}, "index"});
    dataset.add_column(
        "name",
        {"variant_name", {"variant"}, "", "name of the variant", gather(sweep.variants, &Variant::name)});
    dataset.add({"variant_folder",
                 {"variant"},
                 "",
                 "folder with the variant's complete results",
                 gather(places, variant_folder)});
    add_swept_keys(sweep, dataset);
    add_variant_results(sweep, summaries, dataset);
    if (!assumed.empty()) dataset.add_axis("assumed_key", "", "key that took an assumed default", assumed);
    return dataset;
}

}  // namespace spinwind
