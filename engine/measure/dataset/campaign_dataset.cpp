#include "engine/measure/dataset/campaign_dataset.hpp"
#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {
namespace {

VerdictKind kind_of(const Check& check) {
    return verdict_kinds.at(static_cast<std::size_t>(check.verdict));
}

void add_terms(const TermVariables& variables, Dataset& dataset) {
    const auto& terms = variables.terms;
    dataset.add_axis("term", "", "term of the uncertainty", gather(terms, &TermDescription::name));
    dataset.add({"term_description",
                 {"term"},
                 "",
                 "source of the uncertainty",
                 gather(terms, &TermDescription::label)});
    dataset.add({"term_input",
                 {"term"},
                 "",
                 "input uncertainty of the term",
                 gather(terms, &TermDescription::input)});
    dataset.add({"term_distribution",
                 {"term"},
                 "",
                 "distribution of the term",
                 gather(terms, &TermDescription::distribution)});
    add_term_variables(
        variables.by_budget,
        gather(terms, [](const auto& term) { return static_cast<std::int8_t>(term.is_assumed); }), dataset);
}

std::string transfer_method(const Campaign& campaign, const Analysis& analysis) {
    if (!analysis.transfer) return "none";
    if (campaign.transfer.file) return "stored";
    return analysis.transfer->induction ? "induction" : "table";
}

void add_filters_and_checks(const Analysis& analysis, Dataset& dataset) {
    const auto& log = analysis.selection.log;
    start_table(
        dataset, "filters.csv", "filter",
        {"filter", {}, "", "what a record must meet, in the order applied", gather(log, &FilterStep::label)});
    const ColumnAdder add_step{dataset, "filter_", log};
    add_step("removed", in::one, "number of records that the filter removes",
             [](const auto& step) { return static_cast<std::int64_t>(step.removed); });
    add_step("remaining", in::one, "number of records left after the filter",
             [](const auto& step) { return static_cast<std::int64_t>(step.remaining); });
    if (analysis.checks.empty()) return;
    start_table(dataset, "checks.csv", "check",
                {"check", {}, "", "name of the check", gather(analysis.checks, &Check::name)});
    const ColumnAdder add{dataset, "check_", analysis.checks};
    add("verdict", in::text, "outcome of the check",
        [](const Check& check) { return std::string(kind_of(check).word); });
    add("detail", in::text, "figures or evidence behind the verdict", &Check::detail);
    add_outcomes(gather(analysis.checks, kind_of), dataset);
}

void add_setup(const Campaign& campaign, const Analysis& analysis, Dataset& dataset) {
    start_table(dataset, "sources.csv", "source",
                {"source", {}, "", "name of the data source", gather(campaign.sources, &DataSource::name)});
    const ColumnAdder add_read{dataset, "source_", analysis.records.sources};
    add_read("records", in::one, "records read",
             [](const auto& source) { return static_cast<std::int64_t>(source.records); });
    add_read("largest_offset", in::seconds,
             "largest offset of the timestamps from the first source's periods",
             &SourceSummary::largest_offset);
    add_read("lag", in::seconds, "delay of the source's gusts after those of the first source",
             &SourceSummary::lag);
    ColumnAdder{dataset, "source_", campaign.sources}(
        "clock_ahead", in::seconds, "time subtracted from the source's timestamps",
        [](const auto& source) { return seconds_of(source.clock_ahead); });

    if (!campaign.inputs.empty()) {
        start_table(
            dataset, "inputs.csv", "key",
            {"input", {}, "", "key of the campaign file", gather(campaign.inputs, &StatedInput::key)});
        const ColumnAdder add{dataset, "input_", campaign.inputs};
        add("value", in::text, "value in the key's unit", &StatedInput::value);
        add("assumed", in::one, "1 if the campaign does not give the value",
            [](const auto& input) { return static_cast<std::int8_t>(input.assumed); });
        add("basis", in::text, "where the value is from", &StatedInput::basis);
    }
    auto sectors = campaign.site.disturbed;
    if (sectors.empty()) return;
    for (const Sector& free : free_sectors(gather(sectors, &DisturbedSector::sector)))
        sectors.push_back({"free", free});
    start_table(
        dataset, "sectors.csv", "cause",
        {"sector", {}, "", "what disturbs the sector, or free", gather(sectors, &DisturbedSector::cause)});
    const ColumnAdder add{dataset, "sector_", sectors};
    add("from", in::deg, "start of the sector, going clockwise",
        [](const auto& row) { return row.sector.from; });
    add("to", in::deg, "end", [](const auto& row) { return row.sector.to(); });
}

void add_reading_steps(const std::vector<ReadingStep>& steps, Dataset& dataset) {
    if (steps.empty()) return;
    start_table(dataset, "reading.csv", "step",
                {"reading",
                 {},
                 "1",
                 "step in reading the records",
                 gather(indices<std::int64_t>(steps.size()), [](std::int64_t index) { return index + 1; })});
    const ColumnAdder add{dataset, "reading_", steps};
    add("source", in::text, "name of the data source", &ReadingStep::source);
    add("action", in::text, "recognised, converted, corrected or dropped", [](const ReadingStep& step) {
        return std::string(std::array{"recognised", "converted", "corrected", "dropped"}.at(
            static_cast<std::size_t>(step.action)));
    });
    add("detail", in::text, "what was done, and why", &ReadingStep::detail);
    add("count", in::one, "number of cases; empty if the step applies to the whole source",
        [](const ReadingStep& step) { return step.count > 0 ? static_cast<double>(step.count) : no_value; });
    add("counted", in::text, "what a case is, such as a row or a file", &ReadingStep::unit);
    add("first", in::text, "file and line of the first case", &ReadingStep::first);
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

    add_list("left_out", "what the results leave out, and why", analysis.notes.left_out);
    add_list("correction", "correction applied to the data", analysis.notes.corrections);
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

void start_table(Dataset& dataset, const std::string& file, const std::string& header, Variable axis) {
    dataset.tables.push_back({file, {axis.name}, {{header, axis.name}}});
    dataset.add_axis(axis.name, std::move(axis.units), std::move(axis.description), std::move(axis.values));
}

Dataset campaign_dataset(const Campaign& campaign, const std::string& resolved_yaml, const Budgets& budgets,
                         Analysis& analysis) {
    Dataset dataset = Dataset::of_results("campaign", campaign.name, analysis.notes.files);
    auto& attributes = dataset.attributes;
    attributes["campaign"] = resolved_yaml;
    attributes["normalised"] = normalised(campaign, analysis);
    attributes["speed_signal"] = analysis.conditions.speed_signal;
    for (const auto& [name, text] : {std::pair("turbine", campaign.turbine.name),
                                     {"turbine_manufacturer", campaign.turbine.manufacturer},
                                     {"turbine_model", campaign.turbine.model}}) {
        if (!text.empty()) attributes[name] = text;
    }
    attributes["turbine_control"] = campaign.turbine.pitch_control ? "pitch" : "stall";
    if (!std::isnan(campaign.curve.reference_intensity))
        attributes["reference_turbulence_intensity"] = campaign.curve.reference_intensity;
    if (campaign.curve.is_rotor_equivalent)
        attributes["rotor_equivalent"] = campaign.veer_signals.empty() ? "without veer" : "with veer";
    attributes["simulated"] = std::int64_t{campaign.simulated ? 1 : 0};
    attributes["transfer_method"] = transfer_method(campaign, analysis);
    attributes["transfer_replaces_k1"] = std::int64_t{analysis.transfer ? 1 : 0};
    attributes["uhor_from"] = budgets.spinner().is_simulated() ? "simulation" : "published fit";
    if (const auto scenario = class_s_scenario(campaign, budgets.spinner().scenario(), analysis))
        attributes["class_s_scenario"] = *scenario;

    TermVariables variables{budgets.described_terms()};
    add_key_figures(campaign, analysis, dataset);
    add_filters_and_checks(analysis, dataset);
    add_transfer_tables(analysis, variables, dataset);
    add_curve_tables(analysis, variables, dataset);
    add_condition_tables(analysis, dataset);
    add_setup(campaign, analysis, dataset);
    add_reading_steps(analysis.notes.reading, dataset);
    add_terms(variables, dataset);
    add_words(campaign, analysis, dataset);
    move_records(campaign, analysis, dataset);
    return dataset;
}

void add_outcomes(const std::vector<VerdictKind>& verdicts, Dataset& dataset) {
    dataset.add(
        {"check_outcome",
         {"check"},
         "1",
         "0 passed, 1 left open, 2 failed, 3 the transfer function is not valid",
         gather(verdicts, [](const VerdictKind& kind) { return static_cast<std::int64_t>(kind.outcome); })});
}

void add_term_variables(const std::map<std::string, std::vector<std::string>>& by_budget, Flags assumed,
                        Dataset& dataset) {
    dataset.add({"term_assumed", {"term"}, "1", "1 if an input of the term is assumed", std::move(assumed)});
    if (by_budget.empty()) return;
    std::vector<std::string> names;
    for (const auto& [budget, variables] : by_budget)
        names.insert(names.end(), variables.begin(), variables.end());
    dataset.add_axis("budget", "", "budget of uncertainty",
                     gather(by_budget, [](const auto& entry) { return entry.first; }));
    dataset.add({"term_variable",
                 {"budget", "term"},
                 "",
                 "name of the variable that holds the term; empty if the budget does not have it",
                 names});
}

}  // namespace spinwind::measure
