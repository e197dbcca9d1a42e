#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/checks/analysis.hpp"
#include "engine/measure/dataset/table_columns.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

/// A status with words is stored as places in a list of its values.
void number_statuses(Records& records, Dataset& dataset) {
    const auto& words = records.words["status"];
    if (words.empty()) return;
    auto labels = words;
    std::map<double, double> codes;
    for (double& value : records.signals.at("status")) {
        if (std::isnan(value)) continue;
        const auto [code, is_new] = codes.emplace(
            value, value >= first_word_code ? value - first_word_code : static_cast<double>(labels.size()));
        if (is_new && value < first_word_code) labels.push_back(fmt::format("{}", value));
        value = code->second;
    }
    dataset.add_axis("status_label", "", "status; record_status holds indices into this list", labels);
}

/// Each with its variable, which has no values yet.
std::vector<std::pair<const Series*, Variable>> stored_signals(const Campaign& campaign,
                                                               const Analysis& analysis) {
    std::vector<std::pair<const Series*, Variable>> stored;
    const auto add = [&stored](const Series* series, const std::string& name, std::string_view units,
                               std::string_view description) {
        if (series == nullptr || series->empty()) return;
        stored.emplace_back(
            series,
            Variable{"record_" + name, {"record"}, std::string(units), std::string(description), Values{}});
    };
    const Records& records = analysis.records;
    for (const char* name :
         {"reference_speed", "spinner_speed", "free_speed", "direction", "turbulence_intensity", "yaw",
          "inclination", "density", "power", "rotor_speed", "pitch", "status"})
        add(records.find(name), name, signal_kind(name)->units, signal_kind(name)->description);
    if (campaign.has_nacelle_speed)
        add(records.find("nacelle_speed"), "nacelle_speed", "m s-1",
            signal_kind("nacelle_speed")->description);
    add(records.find(nacelle_free_signal), nacelle_free_signal, "m s-1",
        "free wind speed from the nacelle anemometer");
    for (const char* signal : {rotor_equivalent_signal, without_veer_signal})
        add(records.find(signal), identifier(signal), "m s-1", signal);
    for (const PowerCurve& curve : analysis.curves)
        add(&curve.normalised_power, curve.name + "_normalised_power", "kW",
            "power at the reference turbulence intensity, for the " + curve.name + " curve");
    return stored;
}

}  // namespace

void move_records(const Campaign& campaign, Analysis& analysis, Dataset& dataset) {
    const bool has_time = !campaign.sources.front().time_columns.empty();
    Records& records = analysis.records;
    dataset.add_axis("record", has_time ? "seconds since 1970-01-01" : "s",
                     has_time ? "start of the record, in UTC"
                              : "index of the record in the files, multiplied by the averaging time",
                     gather(records.times, [](Time time) {
                         return static_cast<std::int64_t>(time.time_since_epoch() / std::chrono::seconds(1));
                     }));
    dataset.add({"record_filter",
                 {"record"},
                 "1",
                 "number of the filter that removed the record, from 1; 0 if the record is used",
                 std::move(analysis.selection.removed_by)});
    number_statuses(records, dataset);
    auto signals = stored_signals(campaign, analysis);
    // In single precision the file is half as large, and writing it is much of a long run.
    mann::parallel_for(signals.size(), [&signals](std::size_t i) {
        std::vector<float> values;
        make_room(values, signals[i].first->size());
        values.assign(signals[i].first->begin(), signals[i].first->end());
        signals[i].second.values = std::move(values);
    });
    for (auto& [series, variable] : signals) dataset.add(std::move(variable));
}

}  // namespace spinwind::measure
