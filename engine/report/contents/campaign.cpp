#include "engine/report/contents/campaign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/report/contents/contents.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::report {
namespace {

/// Before any figure, as they may void it.
void add_reservations(const Dataset& results, Section& answer) {
    constexpr double failed_outcome = 2;
    constexpr double invalid_outcome = 3;
    const auto outcomes = results.optional_numbers("check_outcome");
    std::vector<std::string> failed;
    for (std::size_t i = 0; i < outcomes.size(); ++i) {
        if (outcomes[i] >= failed_outcome)
            failed.push_back(
                fmt::format("{} ({})", results.texts("check").at(i), results.texts("check_verdict").at(i)));
    }
    if (!failed.empty())
        answer.paragraphs.push_back(fmt::format(
            "NOT PASSED: {}. Read the checks before you use these results.", joined(failed, "; ")));
    if (std::ranges::count(outcomes, invalid_outcome) > 0)
        answer.paragraphs.emplace_back(
            "The transfer function is NOT VALID on this turbine. The spinner's power curve is therefore not "
            "valid either.");
    if (const auto warnings = results.optional_texts("warning").size(); warnings > 0)
        answer.paragraphs.push_back(
            fmt::format("The run gave {}. See the table of warnings below.", counted(warnings, "warning")));
}

void add_database(const Dataset& results, Document& document) {
    const auto start = results.texts("start").at(0);
    document.answer.paragraphs.push_back(fmt::format(
        "{:.0f} of {:.0f} records are used. Each is a mean over {:g} s, so they cover {:.1f} hours{}.",
        results.number("records_used"), results.number("records_read"), results.number("averaging"),
        results.number("hours"),
        start.empty() ? "" : fmt::format(" between {} and {}", start, results.texts("end").at(0))));
    document.answer.add(
        table_of("Checks",
                 {{"Check", words(results.optional_texts("check"))},
                  {"Verdict", words(results.optional_texts("check_verdict"))},
                  {"Detail", words(results.optional_texts("check_detail"))}},
                 "The limits of these checks were not compared with the texts of the IEC standards."));
    document.answer.add(table_of("Warnings", {{"Warning", words(results.optional_texts("warning"))}}));
    document.tables.add(
        table_of("Filters, in the order applied",
                 {{"Filter", words(results.texts("filter"))},
                  {"Removed", plain(results.numbers("filter_removed"))},
                  {"Remaining", plain(results.numbers("filter_remaining"))}},
                 fmt::format("In total, {:.0f} records are removed. The first row counts records with "
                             "missing values. Each other row names the condition that a record must meet. A "
                             "record is counted only at the first filter that removes it.",
                             results.number("records_read") - results.number("records_used"))));
    document.tables.add(table_of("Disturbed and free sectors",
                                 {{"Cause", words(results.optional_texts("sector"))},
                                  {"From, °", fixed(results.optional_numbers("sector_from"), 1)},
                                  {"To, °", fixed(results.optional_numbers("sector_to"), 1)}},
                                 "Each sector runs clockwise. The widths of the disturbed sectors follow "
                                 "Shin and Ko (2019), Eq. 1 and 2."));
    document.tables.add(
        table_of("Data sources and their clocks",
                 {{"Source", words(results.texts("source"))},
                  {"Records", plain(results.numbers("source_records"))},
                  {"Clock set back by, s", plain(results.numbers("source_clock_ahead"))},
                  {"Largest offset of its timestamps, s", plain(results.numbers("source_largest_offset"))},
                  {"Delay of its gusts, s", fixed(results.numbers("source_lag"), 0)}},
                 "Offsets and delays are measured against the first source, after the clocks have been "
                 "corrected. A delay in the gusts shows that a clock is still wrong."));
}

void add_reading_steps(const Dataset& results, Document& document) {
    if (!results.has("reading")) return;
    const auto counts = results.numbers("reading_count");
    const auto cases = gather(indices(counts.size()), [&](std::size_t i) {
        return std::isnan(counts[i])
                   ? ""
                   : counted(static_cast<std::size_t>(counts[i]), results.texts("reading_counted").at(i));
    });
    document.tables.add(table_of("How the files were read",
                                 {{"Source", words(results.texts("reading_source"))},
                                  {"Action", words(results.texts("reading_action"))},
                                  {"Detail", words(results.texts("reading_detail"))},
                                  {"Cases", words(cases)},
                                  {"First case", words(results.texts("reading_first"))}},
                                 "All these steps are done before the filters."));
}

void add_campaign_assumptions(const Dataset& results, Document& document) {
    Section& section = document.assumptions;
    section.paragraphs = {
        "The method follows Pedersen and Gómez Arranz (2018), Demurtas, Pedersen and Wagner (2017), and Shin "
        "and Ko (2019).",
        "Within a bin, all terms of an uncertainty are assumed to be uncorrelated. Between bins, the terms "
        "of category A are assumed to be uncorrelated, and the terms of category B to be fully correlated."};
    if (results.attribute_number("transfer_replaces_k1") != 0)
        section.paragraphs.emplace_back(
            "The transfer function replaces the calibration of k1. The term for k1 in a simulated u_Uhor is "
            "therefore not counted.");
    if (const auto method = results.attribute_text("transfer_method");
        method == "table" || method == "induction")
        section.paragraphs.emplace_back(
            "The transfer function was measured on this turbine, so it already corrects the errors from the "
            "mounting of the sensors, the shape of the spinner and the induction of the rotor. A simulated "
            "u_Uhor therefore enters the budget without those terms. It is smaller here than in the report "
            "of the simulation.");
    section.add(table_of("Inputs of the uncertainty and the checks",
                         {{"Key", words(results.optional_texts("input"))},
                          {"Value", gather(results.optional_texts("input_value"),
                                           [](const auto& text) {
                                               const auto number = parse_number(text);
                                               return number ? plain(*number) : Cell{text};
                                           })},
                          {"Status", flagged(results.optional_numbers("input_assumed"), "assumed")},
                          {"Basis", words(results.optional_texts("input_basis"))}}));
    section.add(table_of("Corrections applied to the data",
                         {{"Correction", words(results.optional_texts("correction"))}}));
    section.add(table_of("What the results leave out",
                         {{"Left out, and why", words(results.optional_texts("left_out"))}}));
}

}  // namespace

Trace RecordClouds::operator()(const std::string& x, const std::string& y, std::string name,
                               Colour colour) const {
    mann::check_stop();
    const bool has_both = results.has("record_" + x) && results.has("record_" + y);
    return scatter(std::move(name), colour, optional_signal(results, "record_" + x),
                   optional_signal(results, "record_" + y), has_both ? used : std::span<const std::size_t>{});
}

TermsBySpeed campaign_terms(const Dataset& results, const std::string& name, const std::string& unit,
                            std::vector<double> speeds, std::vector<double> combined, std::size_t curve) {
    TermsBySpeed budget{unit, std::move(speeds), std::move(combined), {}};
    const auto& budgets = results.texts("budget");
    const std::size_t count = results.texts("term").size();
    const std::size_t first = (std::ranges::find(budgets, name) - budgets.begin()) * count;
    for (std::size_t term = 0; term < count; ++term) {
        const std::string& variable = results.texts("term_variable").at(first + term);
        if (variable.empty()) continue;
        auto values = results.at(variable).dimensions.size() > 1 ? results.slice(variable, curve)
                                                                 : results.numbers(variable);
        if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) continue;
        budget.terms.push_back(shown_term(results, term, std::move(values)));
    }
    return budget;
}

Document campaign_report(const Dataset& results) {
    const bool simulated = results.attribute_number("simulated") != 0;
    Document document = start_document(
        results, simulated ? "Measurement campaign, on SIMULATED data" : "Measurement campaign",
        {{{"Command"}, {"spinwind measure CAMPAIGN.yaml -o DIR"}}});
    RecordClouds clouds{results, {}};
    const auto removed_by = results.numbers("record_filter");
    for (std::size_t row = 0; row < removed_by.size(); ++row) {
        if (removed_by[row] == 0) clouds.used.push_back(row);
    }
    add_reservations(results, document.answer);
    add_power_curves(results, clouds, document);
    add_warranty(results, document);
    add_transfer_function(results, clouds, document);
    add_nacelle_anemometer(results, clouds, document);
    add_conditions(results, clouds, document);
    add_database(results, document);
    add_reading_steps(results, document);
    add_campaign_assumptions(results, document);
    add_setup(results, document);
    document.repeating.listings.push_back(
        {"The campaign file, with its defaults written out", results.attribute_text("campaign")});
    return document;
}

}  // namespace spinwind::report
