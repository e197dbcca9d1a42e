#include <fmt/format.h>

#include <cmath>

#include "engine/core/gather.hpp"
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
    dataset.add_axis("status_label", "", "the status that record_status gives the place of", labels);
}

}  // namespace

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
    mann::parallel_for(plotted.size(), [&](std::size_t i) {
        const Series* signal = records.find(plotted[i]);
        if (signal == nullptr) return;
        make_room(values[i], signal->size());
        values[i].assign(signal->begin(), signal->end());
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

}  // namespace spinwind::measure
