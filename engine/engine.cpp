#include <spinwind/engine.hpp>

#include "engine/io/hdf5/using_stored.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/report_writer.hpp"
#include "engine/run/runs.hpp"
#include "engine/run/simulation_run.hpp"
#include "engine/run/standard_error.hpp"
#include "engine/run/stored_results.hpp"

namespace spinwind {
namespace {

thread_local Monitor* callers_monitor = nullptr;

template <class Work>
auto with_monitor(Work work) {
    StandardErrorMonitor standard_error;
    return work(callers_monitor != nullptr ? *callers_monitor : standard_error);
}

}  // namespace

void run_monitored(Monitor& monitor, const std::function<void()>& calls) {
    Monitor* const before = std::exchange(callers_monitor, &monitor);
    try {
        run_stoppable(monitor, 0, calls);
    } catch (...) {
        callers_monitor = before;
        throw;
    }
    callers_monitor = before;
}

std::string simulate_scenario(const std::filesystem::path& scenario, const std::filesystem::path& folder,
                              const std::vector<std::string>& overrides) {
    RunOptions options;
    options.scenario = scenario.string();
    options.output = folder.string();
    options.overrides = overrides;
    options.alone = true;
    return with_monitor([&options](Monitor& monitor) { return run_simulation(options, monitor); });
}

std::string measure_campaign(const std::filesystem::path& campaign, const std::filesystem::path& folder,
                             const std::vector<std::string>& overrides) {
    return with_monitor([&](Monitor& monitor) {
        return report::printout(run_measurement(read_settings(campaign, overrides), folder, monitor));
    });
}

std::filesystem::path write_report(const std::filesystem::path& results, ReportFormat format) {
    return with_monitor([&](Monitor& monitor) { return write_report_file(results, format, monitor); });
}

struct ResultFile::Contents : Dataset {};

ResultFile::ResultFile(const std::filesystem::path& results)
    : contents_(std::make_shared<Contents>(Contents{read_results(result_file_at(results))})) {}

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
