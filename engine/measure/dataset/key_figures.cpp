#include "engine/measure/dataset/table_columns.hpp"

namespace spinwind::measure {

void add_key_figures(const Campaign& campaign, const Analysis& analysis, Dataset& dataset) {
    dataset.tables.push_back({"summary.csv", {}, {}});
    const auto add = [&dataset](const std::string& name, FileUnit unit, const std::string& description,
                                auto value) {
        dataset.add_column(name + unit.suffix, {name, {}, unit.units, description, std::vector{value}});
    };
    const Records& records = analysis.records;
    const auto& used = analysis.selection.used;
    const RecordSpan span = span_of(campaign, records, analysis.selection);
    add("start", in::text, "start of the first record used", span.start);
    add("end", in::text, "end of the last record used", span.end);
    add("records_read", in::one, "records of all sources, joined", static_cast<double>(records.times.size()));
    add("records_used", in::one, "records that pass the filters", static_cast<double>(used.size()));
    add("records_outside_transfer", in::one,
        "records that pass the filters but lie outside the transfer function",
        static_cast<double>(analysis.outside_transfer));
    add("hours", {"h", ""}, "time in the records used", analysis.hours());
    add("averaging", in::seconds, "averaging time", seconds_of(records.period));
    add("f1", in::one, "ratio of spinner to reference speed in high wind", mean_of(analysis.f1));
    dataset.add_number("f1_records", "1", "number of records that F1 is based on", analysis.f1.count);
    add("f1_standard_error", in::one, "standard error of F1", analysis.f1.standard_error());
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
    add("curve_slope", in::one,
        "slope of the line fitted to spinner curve power against reference curve power",
        analysis.curve_fit.slope());
    add("curve_offset", in::kw,
        "offset of the line fitted to spinner curve power against reference curve power",
        analysis.curve_fit.offset());
    add("curve_r_squared", in::one,
        "R² of the line fitted to spinner curve power against reference curve power",
        square(analysis.curve_fit.correlation()));
    add("control_slope", in::one, "slope of the line fitted to reference speed against control speed",
        analysis.control_fit.slope());
    add("control_offset", in::m_s, "offset of the line fitted to reference speed against control speed",
        analysis.control_fit.offset());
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
    add("yaw_loss_from_mean", in::percent, "share of the records' energy lost to their mean yaw misalignment",
        100 * loss.from_mean);
    add("yaw_loss_by_record", in::percent,
        "share of the records' energy lost to each record's own yaw misalignment", 100 * loss.by_record);
    add("rated_power", in::kw, "rated power of the turbine", campaign.turbine.rated_power);
    add("rotor_diameter", in::metres, "rotor diameter of the turbine", campaign.turbine.rotor_diameter);
    add("hub_height", in::metres, "hub height of the turbine", campaign.turbine.hub_height);
    add("simulated_data", in::one, "1 if the records are simulated",
        static_cast<std::int8_t>(campaign.simulated));
    dataset.add_number("cut_out", "m s-1", "wind speed at which the turbine stops", campaign.turbine.cut_out);
    dataset.add_number("blades", "1", "number of blades, if the campaign gives it", campaign.turbine.blades);
}

}  // namespace spinwind::measure
