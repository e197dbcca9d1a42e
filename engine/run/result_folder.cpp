#include "engine/run/result_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <iterator>

#include "engine/core/gather.hpp"
#include "engine/core/version.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/report.hpp"
#include "engine/run/earlier_results.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "engine/run/result_files.hpp"
#include "engine/run/stored_results.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

/// The files of one part, on their way into its folder.
struct StagedPart : Monitor {
    void warning(const std::string& text) override { warnings.push_back(text); }

    std::vector<std::string> warnings;  ///< Only the thread that started the work may pass them on.
    std::optional<OutputFolder> folder;
    std::optional<StagedFiles> files;
};

void stage_results(Dataset& results, StagedFiles& files) {
    describe_for_storage(results);
    // On a thread of its own, as it may wait for the disk, or for its turn at HDF5.
    auto stored = std::async(std::launch::async, [&, hidden = files.reserve(result_file),
                                                  stop_check = mann::present_stop_check()] {
        std::string checksum;
        mann::run_on_threads(1, stop_check, [&] {
            writing(files.path_of(result_file), [&] {
                checksum = write_hdf5(results, hidden);
                File(hidden, O_WRONLY).start_sync();
            });
        });
        return checksum;
    });
    for (const auto& [name, bytes] : derived_files(results)) files.stage_bytes(name, bytes());
    files.stage_bytes(page_file,
                      report::to_html(report::document_of(results, result_file, program_version())));
    files.note_checksum(result_file, stored.get());
}

/// These are made on request, and users edit them.
void warn_of_earlier_reports(const OutputFolder& folder) {
    for (const auto format : {ReportFormat::latex, ReportFormat::markdown, ReportFormat::xlsx}) {
        const auto report = folder.path_of(result_file).replace_filename(report::report_name(format));
        if (std::filesystem::exists(report))
            folder.monitor().warning(
                fmt::format("{} is of an earlier run. spinwind report writes it anew.", report.string()));
    }
}

void stage_part(const std::filesystem::path& folder, Dataset& results, const OutputPlan& whole,
                StagedPart& part) {
    if (std::filesystem::is_symlink(folder))
        throw InputError({folder.string()},
                         "this is a link, which may lead to other results. Remove it, or choose another -o.");
    part.folder.emplace(plan_results(folder, results.attribute_text("kind"), whole.inputs), part);
    plan_files_of(results, *part.folder);
    stage_results(results, part.files.emplace(*part.folder));
    part.folder->release_claim();
}

/// The folders of parts that the results which are in this folder now have, and that the new ones lack.
std::vector<std::string> outdated_parts(const Dataset& results, const OutputFolder& folder) {
    const auto file = folder.path_of(result_file);
    if (stored_kind(file) != "fleet") return {};
    try {
        auto earlier = part_folders(using_stored(file, [&file] { return Hdf5Reader(file).dataset(); }));
        std::erase_if(earlier, [present = part_folders(results)](const std::string& part) {
            return std::ranges::count(present, part) > 0;
        });
        return earlier;
    } catch (const InputError&) {
        return {};  // results that cannot be read prove nothing
    } catch (const std::out_of_range&) {
        return {};
    }
}

/// Only its files that are unchanged, and the folder if nothing else is in it.
void remove_part(const std::filesystem::path& folder, const OutputFolder& whole) {
    std::error_code ignored;
    if (!std::filesystem::is_directory(std::filesystem::symlink_status(folder, ignored))) return;
    OutputPlan plan = plan_results(folder, "campaign", whole.plan().inputs);
    plan.outdated.merge(std::exchange(plan.names, {}));
    OutputFolder(std::move(plan), whole.monitor()).publish({});
    WrittenFiles(folder).remove_if_empty();
    for (const auto& emptied : {folder, folder.parent_path()}) {
        if (std::filesystem::is_directory(std::filesystem::symlink_status(emptied, ignored)))
            std::filesystem::remove(emptied, ignored);
    }
}

}  // namespace

OutputPlan plan_results(const std::filesystem::path& folder, const std::string& kind,
                        std::vector<std::filesystem::path> inputs) {
    const std::string listed = listed_kind(kind);
    OutputPlan plan{folder,
                    "results",
                    listed,
                    usual_files(listed),
                    std::move(inputs),
                    usual_files(listed),
                    result_recogniser(listed),
                    listed == "campaign" ? "fleet" : ""};
    plan.names.insert({result_file, page_file});
    // Where the list is lost, they are known by the results beside them.
    const WrittenFiles written(folder / ".");
    for (const std::string& name : occasional_files(listed)) {
        if (std::error_code ignored; std::filesystem::is_regular_file(folder / name, ignored) &&
                                     (written.lists(name, listed) || plan.is_recognised(folder / name)))
            plan.outdated.insert(name);
    }
    return plan;
}

void plan_files_of(const Dataset& results, OutputFolder& folder) {
    const auto occasional = occasional_files(folder.plan().kind);
    std::set<std::string> names;
    for (const DerivedFile& file : derived_files(results)) {
        if (occasional.contains(file.name)) names.insert(file.name);
    }
    folder.plan_also(names);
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
    const OutputPlan& plan = folder.plan();
    const auto outdated = outdated_parts(results, folder);
    std::vector<StagedPart> parts(results.parts.size());
    mann::parallel_for(parts.size(), [&](std::size_t i) {
        stage_part(plan.folder / results.parts[i].first, results.parts[i].second, plan, parts[i]);
    });
    StagedFiles files(folder);
    stage_results(results, files);
    // Only now, as the first of these puts much of all the others on the disk too.
    mann::parallel_for(parts.size(), [&parts](std::size_t i) { parts[i].files->sync(); });
    files.sync();
    mann::check_stop();
    // All is on the disk, so a stop must not leave the folders with results of two runs.
    mann::run_on_threads(std::max(mann::threads_in_use(), 1), {}, [&] {
        mann::parallel_for(parts.size(), [&parts](std::size_t i) {
            parts[i].files->publish();
            warn_of_earlier_reports(*parts[i].folder);
        });
        for (const StagedPart& part : parts) {
            for (const std::string& warning : part.warnings) folder.monitor().warning(warning);
        }
        for (const std::string& part : outdated) remove_part(plan.folder / part, folder);
        files.publish();
    });
    warn_of_earlier_reports(folder);
}

void save_results(Dataset results, const std::filesystem::path& folder, Monitor& monitor) {
    // Each line is a checksum, two spaces and a path.
    const auto inputs = gather(
        split(results.attribute_text("input_files"), '\n'),
        [](const std::string& line) { return std::filesystem::path(line.substr(line.find("  ") + 2)); });
    run_stoppable(monitor, 0, [&] {
        OutputFolder output(plan_results(folder, results.attribute_text("kind"), inputs), monitor);
        plan_files_of(results, output);
        write_results(results, output);
    });
}

std::filesystem::path write_report_file(const std::filesystem::path& results, ReportFormat format,
                                        Monitor& monitor) {
    const auto source = result_file_at(results);
    const std::string name = report::report_name(format);
    const auto write = [&](const Dataset& dataset) {
        const auto document = report::document_of(dataset, source.string(), program_version());
        const std::string kind = listed_kind(dataset.attribute_text("kind"));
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
