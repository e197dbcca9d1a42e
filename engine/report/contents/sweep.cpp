#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/report/contents/contents.hpp"
#include "engine/report/contents/sweep.hpp"

namespace spinwind::report {
namespace {

/// Each part has the variants' numbers, and as many keys as fit on a page, as a path cannot be broken.
std::vector<std::vector<TableColumn>> columns_of_keys(const Dataset& results, std::size_t most_letters) {
    std::vector<std::vector<TableColumn>> parts;
    std::size_t letters = 0;
    for (const SweptKey& key : swept_keys(results)) {
        const std::size_t own = key.path.size() + 2;
        if (parts.empty() || letters + own > most_letters) {
            parts.push_back({TableColumn{"Variant", plain(results.numbers("variant"))}});
            letters = 0;
        }
        parts.back().push_back({key.path, key.cells});
        letters += own;
    }
    return parts;
}

void add_variant_tables(const Dataset& results, Document& document) {
    constexpr std::size_t most_before_plots = 30;
    const TableColumn numbers{"Variant", plain(results.numbers("variant"))};
    const auto beside_results = columns_of_keys(results, 54);
    const bool shows_keys =
        is_grid(results) && beside_results.size() == 1 && results.texts("class").size() <= 2;
    auto columns = shows_keys
                       ? beside_results.front()
                       : std::vector{numbers, TableColumn{"Name", words(results.texts("variant_name"))}};
    std::ranges::copy(sweep_result_columns(results), std::back_inserter(columns));
    (numbers.cells.size() <= most_before_plots ? document.answer : document.tables)
        .add(table_of("The variants", columns));

    const auto parts = columns_of_keys(results, 72);
    for (std::size_t part = 0; !is_grid(results) && part < parts.size(); ++part) {
        const std::string which =
            parts.size() > 1 ? fmt::format(", part {} of {}", part + 1, parts.size()) : "";
        document.tables.add(table_of("The keys that the variants change" + which, parts[part]));
    }

    std::vector errors{numbers};
    const auto& classes = results.texts("class");
    for (std::size_t which = 0; which < classes.size(); ++which)
        errors.push_back(
            {"Class " + classes[which], uncertainty(of_class(results, "class_standard_error", which))});
    document.tables.add(table_of("Standard errors of the class indices", errors));
}

}  // namespace

bool is_grid(const Dataset& results) {
    return results.attribute_text("sweep_form") == "grid";
}

std::vector<SweptKey> swept_keys(const Dataset& results) {
    const auto paths = results.optional_texts("swept_key");
    return gather(indices(paths.size()), [&](std::size_t key) {
        const std::string variable = results.texts("swept_key_variable").at(key);
        if (const auto* texts = std::get_if<std::vector<std::string>>(&results.at(variable).values))
            return SweptKey{paths[key], words(*texts), false};
        const auto exact = [](double value) {
            return std::isnan(value) ? Cell{} : Cell{fmt::format("{:.12g}", value), value};
        };
        return SweptKey{paths[key], gather(results.numbers(variable), exact), true};
    });
}

std::vector<double> of_class(const Dataset& results, const std::string& variable, std::size_t which) {
    const auto all = results.numbers(variable);
    const std::size_t classes = results.texts("class").size();
    return gather(indices(all.size() / classes),
                  [&](std::size_t variant) { return all.at(variant * classes + which); });
}

std::vector<TableColumn> sweep_result_columns(const Dataset& results) {
    std::vector<TableColumn> columns;
    const auto& classes = results.texts("class");
    for (std::size_t which = 0; which < classes.size(); ++which)
        columns.push_back({"Index " + classes[which], fixed(of_class(results, "class_index", which), 3)});
    columns.push_back({"Partial", flagged(results.numbers("class_partial"), "partial")});
    columns.push_back({"Largest u_Uhor, %", fixed(results.numbers("largest_u_uhor"), 3)});
    if (results.has("mounting_factor")) {
        const auto factors = results.numbers("mounting_factor");
        const auto shown = [&](std::size_t variant) {
            if (results.texts("mounting_verdict").at(variant) == "none") return Cell{"none"};
            return std::isinf(factors[variant]) ? Cell{"any"}
                                                : fixed(std::floor(100 * factors[variant]) / 100, 2);
        };
        columns.push_back({"Mounting factor", gather(indices(factors.size()), shown)});
    }
    return columns;
}

std::vector<std::string> sweep_sentences(const Dataset& results) {
    const auto u = results.numbers("largest_u_uhor");
    const auto variant_at = [&](auto found) {
        const auto index = static_cast<std::size_t>(found - u.begin());
        return fmt::format("{:.3f} % in variant {} ({})", u.at(index), index + 1,
                           results.texts("variant_name").at(index));
    };
    const auto& budget_classes = results.texts("budget_class");
    const bool has_one_class = std::ranges::count(budget_classes, budget_classes.at(0)) == std::ssize(u);
    std::vector<std::string> sentences{
        fmt::format("The sweep has {}. Each has its whole results in the folder variants/N, where N is its "
                    "number. For each variant, u_Uhor is given in per cent of the wind speed, at the wind "
                    "speed where that percentage is largest. It applies to {}.",
                    counted(u.size(), "variant"),
                    has_one_class ? "class " + budget_classes[0] : "the class of its own budget")};
    if (u.size() > 1)
        sentences.push_back(fmt::format("This largest u_Uhor goes from {} to {}.",
                                        variant_at(std::ranges::min_element(u)),
                                        variant_at(std::ranges::max_element(u))));
    if (std::ranges::count(results.numbers("class_partial"), 1) > 0)
        sentences.emplace_back(
            "An index is partial if the wind speeds do not cover 4 to 16 m/s in steps of at most 1 m/s.");
    if (results.has("mounting_factor"))
        sentences.emplace_back(
            "The mounting factor says how many times as large the five errors of the mounting may be, if the "
            "target is to be met. \"None\" means that no mounting can meet it.");
    return sentences;
}

Document sweep_report(const Dataset& results) {
    Document document = start_document(
        results, "Class index and uncertainty of variants of a spinner anemometer, by simulation",
        {{{"Command"}, {"spinwind simulate SCENARIO.yaml -o DIR"}}});
    document.answer.paragraphs = sweep_sentences(results);
    add_warning_paragraphs(results, document);
    add_variant_tables(results, document);
    add_sweep_plots(results, document.plots);

    document.assumptions.paragraphs = {
        "Each variant is a whole simulation by the method of Pedersen and Gómez Arranz (2018), chapter 7. "
        "Its own report gives its budget and its assumptions.",
        "Variants with the same seed, turbulence and sampling use the same wind. The difference between two "
        "such variants is therefore more exact than their standard errors suggest."};
    if (const auto assumed = results.attribute_text("assumed"); !assumed.empty()) {
        document.answer.paragraphs.emplace_back(
            "Some inputs were assumed. The section Assumptions lists them.");
        document.assumptions.paragraphs.push_back(
            "One or more variants do not give these keys, so their values are assumed: " + assumed + ".");
    }
    document.repeating.listings.push_back(
        {"The scenario with its sweep", results.attribute_text("scenario")});
    return document;
}

}  // namespace spinwind::report
