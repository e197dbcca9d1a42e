#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "engine/measure/output/columns.hpp"

namespace spinwind::measure {
namespace {

void add_key_figures(const Campaign& campaign, const Analysis& analysis, ResultTables& tables) {
    tables.csv.push_back({"summary.csv", {}, {}});
    const auto add = [&tables](const std::string& name, FileUnit unit, const std::string& description,
                               auto value) {
        tables.add_column(name + unit.suffix, {name, {}, unit.units, description, std::vector{value}});
    };
    const Records& records = analysis.records;
    const auto& used = analysis.selection.used;
    const bool has_time = !campaign.sources.front().time_columns.empty();
    add("start", in::text, "start of the first record used",
        has_time ? time_text(records.times[used.front()], 0) : "");
    add("end", in::text, "end of the last record used",
        has_time ? time_text(records.times[used.back()] + records.period, 0) : "");
    add("records_read", in::one, "records of all sources, joined", static_cast<double>(records.times.size()));
    add("records_used", in::one, "records that pass the filters", static_cast<double>(used.size()));
    add("records_outside_transfer", in::one, "of those, outside the transfer function",
        static_cast<double>(analysis.outside_transfer));
    add("hours", {"h", ""}, "time in the records used", analysis.hours());
    add("averaging", in::seconds, "averaging time", seconds_of(records.period));
    add("f1", in::one, "spinner over reference speed in high wind", mean_of(analysis.f1));
    add("f1_standard_error", in::one, "its standard error", analysis.f1.standard_error());
    add("r_squared", in::one, "R² of reference and spinner speed", square(analysis.speed_fit.correlation()));
    add("free_speed_r_squared", in::one, "R² of free and reference speed",
        square(analysis.free_speed_fit.correlation()));
    const auto induction = (analysis.transfer ? analysis.transfer->induction : std::nullopt)
                               .value_or(InductionFunction{no_value, no_value, no_value, no_value, no_value});
    add("induction_a", in::m_s, "A of the induction function", induction.a);
    add("induction_b", in::one, "B of the induction function", induction.b);
    add("induction_c", in::m_s, "C of the induction function", induction.c);
    add("induction_d", in::one, "D of the induction function", induction.d);
    add("induction_f1", in::one, "F1 of the induction function", induction.f1);
    add("curve_slope", in::one, "slope of the spinner's curve on the reference's",
        analysis.curve_fit.slope());
    add("curve_offset", in::kw, "offset of that line", analysis.curve_fit.offset());
    add("curve_r_squared", in::one, "R² of that line", square(analysis.curve_fit.correlation()));
    add("control_slope", in::one, "slope of the reference on the control anemometer",
        analysis.control_fit.slope());
    add("control_offset", in::m_s, "offset of that line", analysis.control_fit.offset());
    const ConditionBin& all = analysis.conditions.all;
    add("mean_wind_speed", in::m_s, "mean wind speed", mean_of(all.speed));
    add("mean_direction", in::deg, "vector mean of the wind direction", all.direction.mean());
    add("mean_turbulence_intensity", in::one, "mean turbulence intensity", all.mean("turbulence_intensity"));
    add("mean_yaw", in::deg, "vector mean of the yaw misalignment", all.mean("yaw"));
    add("mean_inclination", in::deg, "mean flow inclination", all.mean("inclination"));
    add("mean_density", in::kg_m3, "mean air density", all.mean("density"));
    add("reference_density", in::kg_m3, "density that the curves are normalised to",
        analysis.reference_density);
    const auto loss = analysis.yaw_loss.value_or(YawLoss{no_value, no_value, {}});
    add("yaw_loss_from_mean", in::percent, "the records' energy lost to their mean yaw",
        100 * loss.from_mean);
    add("yaw_loss_by_record", in::percent, "the same, with each record's own yaw", 100 * loss.by_record);
    add("rated_power", in::kw, "rated power of the turbine", campaign.turbine.rated_power);
    add("rotor_diameter", in::metres, "its rotor diameter", campaign.turbine.rotor_diameter);
    add("hub_height", in::metres, "its hub height", campaign.turbine.hub_height);
    add("simulated_data", in::one, "1 if the records are simulated",
        static_cast<std::int8_t>(campaign.simulated));
}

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

/// A status with words is stored as places in a list of its values.
void number_statuses(Records& records, Dataset& dataset) {
    const auto& words = records.words["status"];
    if (words.empty()) return;
    auto labels = words;
    std::map<double, double> places;
    for (double& value : records.signals.at("status")) {
        if (std::isnan(value)) continue;
        const auto [place, is_new] = places.emplace(
            value, value >= first_word_code ? value - first_word_code : static_cast<double>(labels.size()));
        if (is_new && value < first_word_code) labels.push_back(fmt::format("{}", value));
        value = place->second;
    }
    dataset.add_axis("status_label", "", "the status that record_status gives the place of", labels);
}

void move_records(Analysis& analysis, bool has_time, Dataset& dataset) {
    Records& records = analysis.records;
    dataset.add_axis(
        "record", has_time ? "seconds since 1970-01-01" : "s",
        has_time ? "start of the record, in UTC" : "place in the files, times the averaging time",
        gather(records.times, [](Time time) {
            return static_cast<std::int64_t>(time.time_since_epoch() / std::chrono::seconds(1));
        }));
    dataset.add({"record_filter",
                 {"record"},
                 "1",
                 "the filter that removed it, from 1; 0 if it is used",
                 std::move(analysis.selection.removed_by)});
    number_statuses(records, dataset);
    constexpr std::array plotted{"reference_speed",
                                 "spinner_speed",
                                 "free_speed",
                                 "direction",
                                 "turbulence_intensity",
                                 "yaw",
                                 "inclination",
                                 "density",
                                 "power",
                                 "rotor_speed",
                                 "pitch",
                                 "status"};
    // In single precision the file is half as large, and writing it is much of a long run.
    std::array<std::vector<float>, plotted.size()> values;
    tbb::parallel_for(std::size_t{0}, plotted.size(), [&](std::size_t i) {
        if (const Series* signal = records.find(plotted[i])) values[i].assign(signal->begin(), signal->end());
    });
    for (std::size_t i = 0; i < plotted.size(); ++i) {
        const SignalKind& kind = *signal_kind(plotted[i]);
        if (!values[i].empty())
            dataset.add({std::string("record_") + plotted[i],
                         {"record"},
                         std::string(kind.units),
                         std::string(kind.description),
                         std::move(values[i])});
    }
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
