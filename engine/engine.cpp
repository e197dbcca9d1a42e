#include <spinwind/engine.hpp>

#include "engine/io/hdf5/hdf5.hpp"
#include "engine/report/report.hpp"
#include "engine/run/measurement.hpp"
#include "engine/run/simulation.hpp"

namespace spinwind {

std::string simulate_scenario(const std::filesystem::path& scenario, const std::filesystem::path& folder,
                              const std::vector<std::string>& overrides) {
    RunOptions options;
    options.scenario = scenario.string();
    options.output = folder.string();
    options.overrides = overrides;
    options.make_report = report::make_report;
    return run_simulation_alone(options);
}

std::string measure_campaign(const std::filesystem::path& campaign, const std::filesystem::path& folder,
                             const std::vector<std::string>& overrides) {
    return measure::run_measurement(campaign, overrides, folder, report::make_report);
}

struct ResultFile::Contents : Dataset {};

ResultFile::ResultFile(const std::filesystem::path& results)
    : contents_(std::make_shared<Contents>(Contents{Hdf5Reader(result_file_at(results)).dataset()})) {}

bool ResultFile::has(const std::string& variable) const {
    return contents_->has(variable);
}

std::vector<std::size_t> ResultFile::shape(const std::string& variable) const {
    return contents_->shape(contents_->at(variable).dimensions);
}

std::vector<double> ResultFile::numbers(const std::string& variable) const {
    return contents_->numbers(variable);
}

std::vector<std::string> ResultFile::texts(const std::string& variable) const {
    return contents_->texts(variable);
}

std::string ResultFile::attribute(const std::string& name) const {
    return contents_->attribute_text(name);
}

}  // namespace spinwind
