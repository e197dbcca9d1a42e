#include "engine/report/contents/campaign.hpp"

#include <fmt/format.h>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"
#include "engine/run/result_tables.hpp"

namespace spinwind::report {
namespace {

/// Before any figure, as they may void it.
void add_reservations(const Stored& results, Section& answer) {
    const auto names = results.texts("check");
    const auto verdicts = results.texts("check_verdict");
    std::vector<std::string> failed;
    for (std::size_t i = 0; i < names.size(); ++i) {
        constexpr std::array bad{"fails", "measure again", "incomplete", "differs"};
        if (std::ranges::count(bad, verdicts.at(i)) > 0)
            failed.push_back(fmt::format("{} ({})", names[i], verdicts[i]));
    }
    if (!failed.empty())
        answer.paragraphs.push_back(fmt::format(
            "NOT PASSED: {}. Read the checks before you use these results.", fmt::join(failed, "; ")));
    if (std::ranges::count(verdicts, "differs") > 0)
        answer.paragraphs.emplace_back(
            "The transfer function is NOT VALID on this turbine, and so neither is the spinner's curve.");
    if (const auto warnings = results.texts("warning").size(); warnings > 0)
        answer.paragraphs.push_back(
            fmt::format("The run gave {}, listed below.", counted(warnings, "warning")));
}

void add_database(const Stored& results, Document& document) {
    const auto start = results.texts("start").at(0);
    document.answer.paragraphs.push_back(fmt::format(
        "{:.0f} of {:.0f} records of {:g} s are used, which is {:.1f} h{}.", results.scalar("records_used"),
        results.scalar("records_read"), results.scalar("averaging"), results.scalar("hours"),
        start.empty() ? "" : fmt::format(", from {} to {}", start, results.texts("end").at(0))));
    document.answer.add(table_of("Checks",
                                 {{"Check", words(results.texts("check"))},
                                  {"Verdict", words(results.texts("check_verdict"))},
                                  {"Detail", words(results.texts("check_detail"))}},
                                 "The limits were not checked against the IEC texts."));
    document.answer.add(table_of("Warnings", {{"Warning", words(results.texts("warning"))}}));
    document.tables.add(
        table_of("Filters, in the order applied",
                 {{"Filter", words(results.texts("filter"))},
                  {"Removed", plain(results("filter_removed"))},
                  {"Remaining", plain(results("filter_remaining"))}},
                 fmt::format("In all, {:.0f} records are removed. But for missing values, a filter is named "
                             "by what it keeps. Each record counts under the first filter that it fails.",
                             results.scalar("records_read") - results.scalar("records_used"))));
    document.tables.add(table_of("Disturbed and free sectors",
                                 {{"Cause", words(results.texts("sector"))},
                                  {"From, °", fixed(results("sector_from"), 1)},
                                  {"To, °", fixed(results("sector_to"), 1)}},
                                 "Clockwise, by Eq. 1 and 2 of Shin and Ko (2019)."));
    document.tables.add(
        table_of("Data sources and their clocks",
                 {{"Source", words(results.texts("source"))},
                  {"Records", plain(results("source_records"))},
                  {"Clock set back by, s", plain(results("source_clock_ahead"))},
                  {"Largest offset of its stamps, s", plain(results("source_largest_offset"))},
                  {"Lag of its gusts, s", fixed(results("source_lag"), 0)}},
                 "Offsets and lags are from the first source, after the correction."));
}

void add_campaign_assumptions(const Stored& results, Document& document) {
    Section& section = document.assumptions;
    section.paragraphs = {
        "The method follows Pedersen and Gómez Arranz (2018), Demurtas, Pedersen and Wagner (2017), and Shin "
        "and Ko (2019).",
        "Within a bin, all terms of an uncertainty are taken as uncorrelated. Between bins, those of "
        "category A are uncorrelated, and those of category B fully correlated."};
    // Results without an origin are of the first release, which counted the k1 term.
    if (results.has("transfer_origin_campaign"))
        section.paragraphs.emplace_back(
            "The transfer function takes the place of the calibration of k1, so a simulation's k1 term is "
            "not counted.");
    if (results.has("transfer_u_uhor"))
        section.paragraphs.emplace_back(
            "On the turbine that measured it, the transfer function absorbs the sensors' mounting, the "
            "spinner's geometry and the induction. "
            "A simulation's u_Uhor therefore enters its budget without those terms, and is smaller here than "
            "in the simulation's report.");
    section.add(table_of("Inputs of the uncertainty and the checks",
                         {{"Key", words(results.texts("input"))},
                          {"Value", gather(results.texts("input_value"),
                                           [](const auto& text) {
                                               const auto number = parse_number(text);
                                               return number ? plain(*number) : Cell{text};
                                           })},
                          {"Status", flagged(results("input_assumed"), "assumed")},
                          {"Basis", words(results.texts("input_basis"))}}));
    section.add(
        table_of("Corrections applied to the data", {{"Correction", words(results.texts("correction"))}}));
    section.add(
        table_of("What the results leave out", {{"Left out, and why", words(results.texts("left_out"))}}));
    section.add(table_of("The turbine",
                         {{"Quantity", words({"Rated power, kW", "Rotor diameter, m", "Hub height, m"})},
                          {"Value", plain({results.scalar("rated_power"), results.scalar("rotor_diameter"),
                                           results.scalar("hub_height")})}}));
    auto texts = results.texts("description_text");
    const auto missing = std::ranges::count(texts, "");
    const auto keys = results.texts("description");
    for (std::size_t i = 0; i < texts.size(); ++i) {
        if (texts[i].empty()) texts[i] = fmt::format("MISSING: description.{} is not given", keys.at(i));
    }
    section.add(table_of("Descriptions by the laboratory",
                         {{"Item", words(results.texts("description_label"))}, {"Description", words(texts)}},
                         "Pedersen and Gómez Arranz (2018) ask for these in chapter 8 and Annex B.8."));
    const auto assumed = std::ranges::count(results("input_assumed"), 1);
    if (assumed + missing > 0)
        document.answer.paragraphs.push_back(
            fmt::format("This report has {} and {}, marked under Assumptions.",
                        counted(assumed, "assumed input"), counted(missing, "missing description")));
}

}  // namespace

Trace RecordClouds::operator()(const std::string& x, const std::string& y, std::string name,
                               Colour colour) const {
    const bool has_both = results.has("record_" + x) && results.has("record_" + y);
    return scatter(std::move(name), colour, results.view("record_" + x), results.view("record_" + y),
                   has_both ? used : std::span<const std::size_t>{});
}

TermsBySpeed campaign_terms(const Stored& results, const std::string& prefix, const std::string& unit,
                            std::vector<double> speeds, std::vector<double> combined, std::size_t curve,
                            const std::string& term_start) {
    TermsBySpeed budget{unit, std::move(speeds), std::move(combined), {}};
    const auto names = results.texts("term");
    for (std::size_t i = 0; i < names.size(); ++i) {
        const auto variable = prefix + term_start + names[i];
        if (!results.has(variable) || (results.data.at(variable).units == "m s-1") != (unit == "m/s"))
            continue;
        auto values =
            results.data.at(variable).dimensions.size() > 1 ? results(variable, curve) : results(variable);
        if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) continue;
        budget.terms.push_back({names[i], results.texts("term_description").at(i),
                                results.texts("term_input").at(i), results.texts("term_distribution").at(i),
                                std::move(values)});
    }
    return budget;
}

Document campaign_report(const Stored& results) {
    const bool simulated = results.attribute("simulated") != "0";
    Document document = start_document(
        results, simulated ? "Measurement campaign, on SIMULATED data" : "Measurement campaign",
        {{{"Command"}, {"spinwind measure CAMPAIGN.yaml -o DIR"}}});
    RecordClouds clouds{results, {}};
    const auto removed_by = results.data.numbers("record_filter");
    for (std::size_t row = 0; row < removed_by.size(); ++row) {
        if (removed_by[row] == 0) clouds.used.push_back(row);
    }
    add_reservations(results, document.answer);
    add_power_curves(results, clouds, document);
    add_transfer_function(results, clouds, document);
    add_conditions(results, clouds, document);
    add_database(results, document);
    add_campaign_assumptions(results, document);
    document.repeating.listings.push_back(
        {"The campaign, with its defaults written out", results.attribute("campaign")});
    return document;
}

}  // namespace spinwind::report
