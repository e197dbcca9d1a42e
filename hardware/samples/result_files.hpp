#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/io/hdf5/hdf5.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "hardware/log/recorded_log.hpp"
#include "hardware/samples/period_statistics.hpp"
#include "hardware/samples/sample_sink.hpp"

namespace spinwind {

enum class SampleFormat { none, csv, hdf5 };

struct ResultSettings {
    std::filesystem::path folder;
    double period = 600;  ///< In s.
    SampleFormat samples = SampleFormat::none;
    std::string suffix;  ///< Of each file's stem.
};

/// Sees each sample as it arrives, with the number of lines left out so far.
using SampleWatcher = std::function<void(const Sample&, std::size_t left_out)>;

/// `inputs` are the logs, if any. The box's own files are added to them.
[[nodiscard]] OutputPlan plan_sensor_results(const SensorBox& box, const ResultSettings& settings,
                                             std::vector<std::filesystem::path> inputs);

/// The last stage: statistics.csv, rejected.csv and the samples. They are streamed to hidden files, and get
/// their names in `publish`.
class ResultFiles final : public SampleSink {
public:
    ResultFiles(const SensorBox& box, const ResultSettings& settings, const OutputFolder& folder);

    /// Gives the number by which places name this log.
    [[nodiscard]] std::size_t add_log(const std::string& name);

    void add(const Sample& sample) override;
    void reject(LogPlace place, Fault fault, std::string_view detail) override;
    [[nodiscard]] bool is_closed(Time time) const override { return statistics_.is_closed(time); }

    /// Gives the summary for standard output, and warns of what looks wrong.
    [[nodiscard]] std::string publish();

    [[nodiscard]] std::size_t samples() const { return counts_[0]; }
    [[nodiscard]] std::size_t left_out() const;
    /// The place and cause of the first line that was left out.
    [[nodiscard]] const std::string& first_fault() const { return first_fault_; }

private:
    void write_sample(const Sample& sample);

    const SensorBox* box_;
    Monitor* monitor_;
    std::filesystem::path samples_path_;
    StagedFiles files_;
    StreamedFile statistics_file_, rejected_file_;
    std::optional<StreamedFile> samples_csv_;
    std::optional<Hdf5Series> samples_hdf5_;
    std::vector<std::size_t> sample_columns_;  ///< Those that this box has.
    PeriodStatistics statistics_;
    std::vector<std::string> logs_;
    std::array<std::size_t, fault_names.size()> counts_{};
    std::string first_fault_;
};

}  // namespace spinwind
