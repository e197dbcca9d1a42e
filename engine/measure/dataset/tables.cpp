#include <fmt/format.h>

#include "engine/measure/dataset/columns.hpp"

namespace spinwind::measure {
namespace {

void add_filters_and_checks(const Analysis& analysis, ResultTables& tables) {
    const auto& log = analysis.selection.log;
    start_table(
        tables, "filters.csv", "filter",
        {"filter", {}, "", "what a record must meet, in the order applied", gather(log, &FilterStep::label)});
    const Columns add_step{tables, "filter_", log};
    add_step("removed", in::one, "records that it removes",
             [](const auto& step) { return static_cast<std::int64_t>(step.removed); });
    add_step("remaining", in::one, "records left after it",
             [](const auto& step) { return static_cast<std::int64_t>(step.remaining); });
    if (analysis.checks.empty()) return;
    start_table(tables, "checks.csv", "check",
                {"check", {}, "", "name of the check", gather(analysis.checks, &Check::name)});
    const Columns add{tables, "check_", analysis.checks};
    add("verdict", in::text, "its outcome", &Check::verdict);
    add("detail", in::text, "the figures or evidence behind it", &Check::detail);
}

void add_setup(const Campaign& campaign, const Analysis& analysis, ResultTables& tables) {
    start_table(tables, "sources.csv", "source",
                {"source", {}, "", "name of the data source", gather(campaign.sources, &DataSource::name)});
    const Columns add_read{tables, "source_", analysis.records.sources};
    add_read("records", in::one, "records read",
             [](const auto& source) { return static_cast<std::int64_t>(source.records); });
    add_read("largest_offset", in::seconds, "of its stamps from the first source's periods",
             &SourceSummary::largest_offset);
    add_read("lag", in::seconds, "of its gusts after those of the first source", &SourceSummary::lag);
    Columns{tables, "source_", campaign.sources}(
        "clock_ahead", in::seconds, "by which its clock was set back",
        [](const auto& source) { return seconds_of(source.clock_ahead); });

    if (!campaign.inputs.empty()) {
        start_table(
            tables, "inputs.csv", "key",
            {"input", {}, "", "key of the campaign file", gather(campaign.inputs, &StatedInput::key)});
        const Columns add{tables, "input_", campaign.inputs};
        add("value", in::text, "in the key's unit", &StatedInput::value);
        add("assumed", in::one, "1 if the campaign does not give it",
            [](const auto& input) { return static_cast<std::int8_t>(input.assumed); });
        add("basis", in::text, "where the value is from", &StatedInput::basis);
    }
    auto sectors = campaign.site.disturbed;
    if (sectors.empty()) return;
    for (const Sector& free : free_sectors(gather(sectors, &DisturbedSector::sector)))
        sectors.push_back({"free", free});
    start_table(
        tables, "sectors.csv", "cause",
        {"sector", {}, "", "what disturbs the sector, or free", gather(sectors, &DisturbedSector::cause)});
    const Columns add{tables, "sector_", sectors};
    add("from", in::deg, "start, going clockwise", [](const auto& row) { return row.sector.from; });
    add("to", in::deg, "end", [](const auto& row) { return row.sector.to(); });
}

std::string normalised(const Campaign& campaign, const Analysis& analysis) {
    if (!analysis.records.signals.contains("density")) return "nothing";
    return campaign.turbine.pitch_control ? "wind speed" : "power";
}

/// What only the report shows.
void add_words(const Campaign& campaign, const Analysis& analysis, Dataset& dataset) {
    const auto add_list = [&dataset](const char* name, const char* description,
                                     const std::vector<std::string>& texts) {
        if (!texts.empty()) dataset.add_axis(name, "", description, texts);
    };
    add_list("warning", "warning of the run", analysis.notes.warnings);
    add_list("left_out", "what the results lack, and why", analysis.notes.left_out);
    add_list("correction", "correction applied to the data", analysis.notes.corrections);
    add_list("term", "term of the uncertainty", gather(analysis.terms, &Term::name));
    dataset.add({"term_description", {"term"}, "", "its source", gather(analysis.terms, &Term::description)});
    dataset.add({"term_input", {"term"}, "", "its input uncertainty", gather(analysis.terms, &Term::input)});
    dataset.add(
        {"term_distribution", {"term"}, "", "its distribution", gather(analysis.terms, &Term::distribution)});
    add_list("description", "key under description in the campaign file",
             gather(campaign.descriptions, &Description::key));
    dataset.add({"description_label",
                 {"description"},
                 "",
                 "what it describes",
                 gather(campaign.descriptions, &Description::label)});
    dataset.add({"description_text",
                 {"description"},
                 "",
                 "the user's text; empty if not given",
                 gather(campaign.descriptions, &Description::text)});
}

}  // namespace

void start_table(ResultTables& tables, const std::string& file, const std::string& header, Variable axis) {
    tables.csv.push_back({file, {axis.name}, {{header, axis.name}}});
    tables.dataset.add_axis(axis.name, std::move(axis.units), std::move(axis.description),
                            std::move(axis.values));
}

ResultTables tabulate(const Campaign& campaign, const std::string& resolved_yaml, Analysis& analysis) {
    ResultTables tables;
    auto& attributes = tables.dataset.attributes =
        result_attributes("campaign", campaign.name, analysis.notes.files);
    attributes.insert({{"campaign", resolved_yaml},
                       {"normalised", normalised(campaign, analysis)},
                       {"speed_signal", analysis.conditions.speed_signal},
                       {"simulated", std::int64_t{campaign.simulated ? 1 : 0}}});
    add_key_figures(campaign, analysis, tables);
    add_filters_and_checks(analysis, tables);
    add_transfer_tables(analysis, tables);
    add_curve_tables(analysis, tables);
    add_condition_tables(analysis, tables);
    add_setup(campaign, analysis, tables);
    add_words(campaign, analysis, tables.dataset);
    move_records(analysis, !campaign.sources.front().time_columns.empty(), tables.dataset);
    return tables;
}

}  // namespace spinwind::measure
