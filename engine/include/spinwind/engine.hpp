#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <memory>
#include <spinwind/monitor.hpp>
#include <string>
#include <vector>

/// What the commands simulate, measure and report do, for a program of your own. Progress and warnings go to
/// standard error. A mistake in the input is a std::runtime_error that names file, line and cause. HDF5 is
/// not thread-safe, so make one of these calls at a time.
namespace spinwind {

/// Each writes its results into `folder`, and returns the summary that the command prints. An override is of
/// the form "key.path=value". A simulation runs on the CPUs that the process may use, and without MPI.
std::string simulate_scenario(const std::filesystem::path& scenario, const std::filesystem::path& folder,
                              const std::vector<std::string>& overrides = {});
std::string measure_campaign(const std::filesystem::path& campaign, const std::filesystem::path& folder,
                             const std::vector<std::string>& overrides = {});

enum class ReportFormat { html, latex, markdown, xlsx };

/// Writes a report beside results.h5, and returns its path. `results` is that file, or its folder.
std::filesystem::path write_report(const std::filesystem::path& results, ReportFormat format);

/// While `calls` runs, the functions above talk to `monitor` and not to standard error, if it calls them on
/// this thread. The monitor can stop them, and also the generation of a Mann box.
void run_monitored(Monitor& monitor, const std::function<void()>& calls);

/// The contents of a results.h5.
class ResultFile {
public:
    /// `results` is the file, or its folder.
    explicit ResultFile(const std::filesystem::path& results);

    [[nodiscard]] bool has(const std::string& variable) const;
    /// These throw std::out_of_range for what is absent or of another type. The last dimension runs fastest.
    [[nodiscard]] std::vector<std::size_t> shape(const std::string& variable) const;
    [[nodiscard]] std::vector<double> numbers(const std::string& variable) const;
    [[nodiscard]] std::vector<std::string> texts(const std::string& variable) const;
    [[nodiscard]] std::string attribute(const std::string& name) const;

private:
    struct Contents;
    std::shared_ptr<const Contents> contents_;
};

}  // namespace spinwind
