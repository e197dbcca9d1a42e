#include "engine/run/result_folder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <iterator>

#include "engine/core/gather.hpp"
#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/io/table/csv.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/report.hpp"
#include "engine/run/earlier_results.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "engine/run/stored_results.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr const char* page_file = "report.html";
constexpr const char* class_s_file = "class-s.yaml";

/// Besides results.h5 and the page.
std::set<std::string> files_of_kind(const std::string& kind) {
    if (kind == "simulation") {
        return {"classes.csv",     "deviations.csv",         "budget.csv",
                "budget_yaw.csv",  "budget_inclination.csv", "budget_analytic.csv",
                "monte_carlo.csv", "histogram.csv",          "sensitivity.csv"};
    }
    if (kind != "campaign") return {};
    return {"summary.csv",     "filters.csv",       "checks.csv",         "transfer_function.csv",
            "power_curve.csv", "aep.csv",           "aep_comparison.csv", "curve_comparison.csv",
            "yaw_loss.csv",    "by_wind_speed.csv", "by_direction.csv",   "direction_stability.csv",
            "mast_check.csv",  "sources.csv",       "inputs.csv",         "sectors.csv",
            "reading.csv",     "site_aep.csv",      "scatter.csv",        "nacelle_transfer_function.csv",
            class_s_file};
}

}  // namespace

OutputPlan plan_results(const std::filesystem::path& folder, const std::string& kind,
                        std::vector<std::filesystem::path> inputs) {
    OutputPlan plan{folder,
                    "results",
                    kind,
                    files_of_kind(kind),
                    std::move(inputs),
                    files_of_kind(kind),
                    result_recogniser(kind)};
    plan.names.insert({result_file, page_file});
    return plan;
}

OutputPlan plan_simulation_results(const std::filesystem::path& folder, const Scenario& scenario,
                                   const Provenance& provenance, std::vector<std::filesystem::path> inputs) {
    std::ranges::copy(files_named_by(scenario), std::back_inserter(inputs));
    for (const auto& file : provenance.files) inputs.emplace_back(file.path);
    OutputPlan plan = plan_results(folder, "simulation", std::move(inputs));
    if (!scenario.monte_carlo) {
        plan.names.erase("monte_carlo.csv");
        plan.names.erase("histogram.csv");
    }
    if (!scenario.monte_carlo || scenario.monte_carlo->sensitivity_rows == 0)
        plan.names.erase("sensitivity.csv");
    return plan;
}

void write_results(Dataset& results, const OutputFolder& folder) {
    describe_for_storage(results);
    StagedFiles files(folder);
    // On a thread of its own, as it mostly waits for the disk.
    auto stored = std::async(std::launch::async, [&, hidden = files.reserve(result_file),
                                                  stop_check = mann::present_stop_check()] {
        std::string checksum;
        mann::run_on_threads(1, stop_check, [&] {
            writing(folder.path_of(result_file), [&] {
                checksum = write_hdf5(results, hidden);
                sync_file(hidden);
            });
        });
        return checksum;
    });
    for (const auto& table : results.tables) files.stage_bytes(table.file, to_csv(results, table));
    if (results.attributes.contains("class_s_scenario"))
        files.stage_bytes(class_s_file, results.attribute_text("class_s_scenario"));
    files.stage_bytes(page_file,
                      report::to_html(report::document_of(results, result_file, program_version())));
    files.note_checksum(result_file, stored.get());
    files.publish();
    // These are made on request, and users edit them.
    for (const auto format : {ReportFormat::latex, ReportFormat::markdown, ReportFormat::xlsx}) {
        const auto report = folder.path_of(result_file).replace_filename(report::report_name(format));
        if (std::filesystem::exists(report))
            folder.monitor().warning(
                fmt::format("{} is of an earlier run. spinwind report writes it anew.", report.string()));
    }
}

void save_results(Dataset results, const std::filesystem::path& folder, Monitor& monitor) {
    // Each line is a checksum, two spaces and a path.
    const auto inputs = gather(
        split(results.attribute_text("input_files"), '\n'),
        [](const std::string& line) { return std::filesystem::path(line.substr(line.find("  ") + 2)); });
    run_stoppable(monitor, 0, [&] {
        write_results(results,
                      OutputFolder(plan_results(folder, results.attribute_text("kind"), inputs), monitor));
    });
}

std::filesystem::path write_report_file(const std::filesystem::path& results, ReportFormat format,
                                        Monitor& monitor) {
    const auto source = result_file_at(results);
    const std::string name = report::report_name(format);
    const auto write = [&](const Dataset& dataset) {
        const auto document = report::document_of(dataset, source.string(), program_version());
        const std::string kind = dataset.attribute_text("kind");
        const OutputFolder folder(
            {source.parent_path(), name, kind, {name}, {source}, {}, result_recogniser(kind)}, monitor);
        StagedFiles files(folder);
        files.stage_bytes(name, report::report_bytes(document, format));
        files.publish();
    };
    run_stoppable(monitor, 0, [&] { using_stored(source, [&] { write(read_results(source)); }); });
    return source.parent_path() / name;
}

}  // namespace spinwind
