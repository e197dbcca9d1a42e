#include "hardware/samples/result_files.hpp"

#include <fmt/format.h>

#include <charconv>
#include <numeric>

#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/io/table/csv.hpp"

namespace spinwind {
namespace {

constexpr const char* samples_kind = "samples";

struct SampleColumn {
    const char *name, *units, *description;
};

constexpr std::array<SampleColumn, 10> sample_columns{{{"time_s", "seconds since 1970-01-01", "time in UTC"},
                                                       {"v1_m_s", "m s-1", "calibrated speed along path 1"},
                                                       {"v2_m_s", "m s-1", "calibrated speed along path 2"},
                                                       {"v3_m_s", "m s-1", "calibrated speed along path 3"},
                                                       {"azimuth_deg", "degree", "rotor azimuth"},
                                                       {"u_hor_m_s", "m s-1", "horizontal wind speed"},
                                                       {"yaw_deg", "degree", "yaw misalignment"},
                                                       {"inclination_deg", "degree", "flow inclination"},
                                                       {"temperature_c", "degC", "sonic temperature"},
                                                       {"nacelle_deg", "degree", "nacelle direction"}}};
using SampleRow = std::array<double, sample_columns.size()>;

SampleRow row_of(const Sample& s) {
    const double azimuth = s.azimuth.angle();
    return {seconds_of(s.time.time_since_epoch()),
            s.speeds[0],
            s.speeds[1],
            s.speeds[2],
            degrees(azimuth < 0 ? azimuth + 2 * pi : azimuth),
            s.reading.horizontal_speed,
            degrees(s.reading.yaw),
            degrees(s.reading.inclination),
            s.temperature,
            degrees(s.nacelle)};
}

std::vector<std::size_t> columns_of(const SensorBox& box) {
    const bool has_paths = box.has_azimuth() && box.signals != Signals::three_components;
    const bool has_temperature =
        box.layout.has(field::temperature) || box.signals == Signals::times_of_flight;
    const std::array is_there{true, has_paths, has_paths, has_paths,       box.has_azimuth(),
                              true, true,      true,      has_temperature, box.layout.has(field::nacelle)};
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < is_there.size(); ++i) {
        if (is_there[i]) columns.push_back(i);
    }
    return columns;
}

std::string statistics_name(const ResultSettings& settings) {
    return "statistics" + settings.suffix + ".csv";
}

std::string rejected_name(const ResultSettings& settings) {
    return "rejected" + settings.suffix + ".csv";
}

std::string samples_name(const ResultSettings& settings) {
    return "samples" + settings.suffix + (settings.samples == SampleFormat::csv ? ".csv" : ".h5");
}

}  // namespace

OutputPlan plan_sensor_results(const SensorBox& box, const ResultSettings& settings,
                               std::vector<std::filesystem::path> inputs) {
    inputs.insert(inputs.end(), box.files.begin(), box.files.end());
    OutputPlan plan{settings.folder,
                    "sensor",
                    samples_kind,
                    {statistics_name(settings), rejected_name(settings)},
                    std::move(inputs)};
    if (settings.samples != SampleFormat::none) plan.names.insert(samples_name(settings));
    return plan;
}

ResultFiles::ResultFiles(const SensorBox& box, const ResultSettings& settings, const OutputFolder& folder)
    : box_(&box),
      monitor_(&folder.monitor()),
      samples_path_(settings.folder / samples_name(settings)),
      files_(folder),
      statistics_file_(files_, statistics_name(settings)),
      rejected_file_(files_, rejected_name(settings)),
      sample_columns_(columns_of(box)),
      statistics_(box, duration_of(settings.period),
                  [this](const std::string& row) { statistics_file_.append(row); }) {
    rejected_file_.append("file,line,reason,detail\n");
    Dataset description{
        {{"format_version", format_version}, {"kind", samples_kind}, {"program_version", program_version()}},
        {}};
    std::vector<std::string> names;
    for (const std::size_t column : sample_columns_) {
        const auto& [name, units, meaning] = sample_columns[column];
        description.variables.push_back({name, {"time_s"}, units, meaning, {}});
        names.emplace_back(name);
    }
    if (settings.samples == SampleFormat::csv)
        samples_csv_.emplace(files_, samples_name(settings)).append(fmt::format("{}\n", joined(names, ",")));
    if (settings.samples == SampleFormat::hdf5)
        writing(samples_path_,
                [&] { samples_hdf5_.emplace(description, files_.reserve(samples_name(settings))); });
}

std::size_t ResultFiles::add_log(const std::string& name) {
    logs_.push_back(name);
    return logs_.size() - 1;
}

void ResultFiles::add(const Sample& sample) {
    if (is_closed(sample.time))
        return reject(sample.place, Fault::clock_jump, "its period is already written");
    ++counts_[0];
    statistics_.add(sample);
    if (samples_csv_ || samples_hdf5_) write_sample(sample);
}

void ResultFiles::write_sample(const Sample& sample) {
    SampleRow row = row_of(sample);
    for (std::size_t i = 0; i < sample_columns_.size(); ++i) row[i] = row[sample_columns_[i]];
    const auto values = std::span(row).first(sample_columns_.size());
    if (samples_hdf5_) writing(samples_path_, [&] { samples_hdf5_->append(values); });
    if (!samples_csv_) return;
    std::array<char, 512> line{};  // a time of 21 characters, and nine numbers of at most 17
    char* end = std::to_chars(line.begin(), line.end(), values[0], std::chars_format::fixed, 6).ptr;
    for (const double value : values.subspan(1)) {
        *end++ = ',';
        end = std::to_chars(end, line.end(), value, std::chars_format::general, 10).ptr;
    }
    *end++ = '\n';
    samples_csv_->append({line.data(), end});
}

void ResultFiles::reject(LogPlace place, Fault fault, std::string_view detail) {
    const char* name = fault_names[static_cast<std::size_t>(fault)];
    ++counts_[static_cast<std::size_t>(fault)];
    if (first_fault_.empty())
        first_fault_ = fmt::format("{}:{}: {}: {}", logs_[place.log], place.line, name, detail);
    rejected_file_.append(
        fmt::format("{},{},{},{}\n", csv_text(logs_[place.log]), place.line, name, csv_text(detail)));
}

std::size_t ResultFiles::left_out() const {
    return std::reduce(counts_.begin() + 1, counts_.begin() + static_cast<std::size_t>(Fault::gap));
}

std::string ResultFiles::publish() {
    statistics_.finish();
    statistics_file_.close();
    rejected_file_.close();
    if (samples_csv_) samples_csv_->close();
    if (samples_hdf5_) writing(samples_path_, [&] { samples_hdf5_->close(); });
    files_.publish();

    if (const auto warning = statistics_.azimuth_warning(); !warning.empty()) monitor_->warning(warning);
    for (const auto& [extension, is_new] :
         {std::pair(".csv", samples_csv_.has_value()), std::pair(".h5", samples_hdf5_.has_value())}) {
        const auto path = std::filesystem::path(samples_path_).replace_extension(extension);
        if (!is_new && std::filesystem::exists(path))
            monitor_->warning(path.string() + " is not a result of this run. It is left as it is.");
    }
    const auto count_of = [this](Fault fault) { return counts_[static_cast<std::size_t>(fault)]; };
    if (left_out() > samples() / 100)
        monitor_->warning(fmt::format("{} of {} lines are left out. The first is at {}", left_out(),
                                      left_out() + samples(), first_fault_));
    if (count_of(Fault::repeated_time) > samples())
        monitor_->warning(
            "most timestamps repeat. If their resolution is coarser than the sampling interval, set "
            "telegram.time_resolution_s.");
    if (count_of(Fault::gap) > samples() / 2 ||
        (statistics_.highest_coverage() > 1.2 && samples() > 100 * statistics_.periods()))
        monitor_->warning(
            fmt::format("the rate of the telegrams differs from the box file's rate_hz of {:g}, so the "
                        "coverage is wrong. Check rate_hz.",
                        box_->rate));
    std::string text = fmt::format("{} samples in {}; {} left out\n", samples(),
                                   counted(statistics_.periods(), "period"), counted(left_out(), "line"));
    for (std::size_t fault = 1; fault < counts_.size(); ++fault) {
        if (counts_[fault] > 0) text += fmt::format("  {:<15}{}\n", fault_names[fault], counts_[fault]);
    }
    return text;
}

}  // namespace spinwind
