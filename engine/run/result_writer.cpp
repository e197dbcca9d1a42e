#include "engine/run/result_writer.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "engine/core/gather.hpp"
#include "engine/core/version.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/report/formats/formats.hpp"
#include "engine/report/report.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "engine/run/result_files.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/run/stored_results.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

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
            folder.monitor().warning(fmt::format(
                "{} is from an earlier run. Use spinwind report to write it again.", report.string()));
    }
}

/// Details that `spinwind report` has added are in no scenario or campaign file, so a new run lacks them.
bool loses_details(const Dataset& results, const OutputFolder& folder) {
    const auto file = folder.path_of(result_file);
    try {
        std::error_code ignored;
        return !results.attributes.contains(laboratory::has_details_attribute) &&
               std::filesystem::is_regular_file(file, ignored) &&
               Hdf5Reader(file).number(laboratory::has_details_attribute) != 0;
    } catch (const InputError&) {
        return false;
    }
}

bool is_real_folder(const std::filesystem::path& path) {
    std::error_code ignored;
    return std::filesystem::is_directory(std::filesystem::symlink_status(path, ignored));
}

/// Also the folder of all parts, if this was the last.
void remove_emptied_part(const std::filesystem::path& folder) {
    std::error_code ignored;
    for (const auto& emptied : {folder, folder.parent_path()}) {
        if (is_real_folder(emptied)) std::filesystem::remove(emptied, ignored);
    }
}

/// The folders of parts that the results which are in this folder now have, and that the new ones lack.
std::vector<std::string> outdated_parts(const Dataset& results, const OutputFolder& folder) {
    const auto file = folder.path_of(result_file);
    if (const auto kind = stored_kind(file); kind.empty() || kind != folder.plan().other_stored_kind)
        return {};
    try {
        auto earlier = part_folders(using_stored(file, [&file] { return Hdf5Reader(file).dataset(); }));
        const auto present = part_folders(results);
        std::erase_if(earlier, [kept = std::set(present.begin(), present.end())](const std::string& part) {
            return kept.contains(part);
        });
        return earlier;
    } catch (const InputError&) {
        return {};  // results that cannot be read prove nothing
    } catch (const std::out_of_range&) {
        return {};
    }
}

/// For the folder of a part that this run does not have: it writes nothing there, and all results are
/// outdated.
OutputPlan plan_without_part(const std::filesystem::path& folder, const OutputPlan& whole) {
    OutputPlan plan = plan_results(folder, whole.kind, whole.inputs);
    plan.outdated.merge(std::exchange(plan.names, {}));
    return plan;
}

/// Only its files that are unchanged, and the folder if nothing else is in it.
void remove_part(const std::filesystem::path& folder, const OutputFolder& whole) {
    if (!is_real_folder(folder)) return;
    OutputFolder(plan_without_part(folder, whole.plan()), whole.monitor()).publish({});
    WrittenFiles(folder).remove_if_empty();
    remove_emptied_part(folder);
}

/// A killed run may have had parts that no results list, and that this run does not write again.
void remove_unfinished_parts(const OutputFolder& whole) {
    namespace fs = std::filesystem;
    const OutputPlan& plan = whole.plan();
    if (plan.other_stored_kind.empty()) return;
    const auto is_unfinished = [](const fs::directory_entry& file) {
        return file.path().extension() == ".partial";
    };
    std::error_code ignored;
    const fs::directory_iterator parts(plan.folder / parts_folder(plan.other_stored_kind), ignored);
    for (const fs::path& part : std::set<fs::path>(parts, {})) {
        if (!is_real_folder(part) || std::none_of(fs::directory_iterator(part, ignored), {}, is_unfinished))
            continue;
        try {
            const OutputFolder cleaned(plan_without_part(part, plan), whole.monitor());
        } catch (const InputError&) {
            continue;  // another run is writing there
        }
        remove_emptied_part(part);
    }
}

}  // namespace

/// The files of one part, on their way into its folder.
struct ResultWriter::Part : Monitor {
    void warning(const std::string& text) override { warnings.push_back(text); }

    std::vector<std::string> warnings;  ///< Only the thread that started the work may pass them on.
    bool is_new = false;                ///< Its folder was not there.
    std::optional<OutputFolder> folder;
    std::optional<StagedFiles> files;
};

ResultWriter::ResultWriter(const OutputFolder& folder) : folder_(&folder) {}

ResultWriter::~ResultWriter() {
    for (auto& [name, part] : parts_) {
        const bool is_new = part->is_new;
        part.reset();
        if (is_new) remove_emptied_part(folder_->plan().folder / name);
    }
}

void ResultWriter::check_part(const OutputPlan& plan) {
    refuse_link(plan.folder);
    std::error_code cause;
    if (!std::filesystem::exists(plan.folder, cause) &&
        !std::filesystem::is_regular_file(plan.folder.parent_path(), cause))
        return;
    Monitor silent;
    const OutputFolder checked(plan, silent);
}

void ResultWriter::stage_part(const std::string& folder, Dataset& results) {
    std::unique_lock lock(mutex_);
    Part& part = *(parts_[folder] = std::make_unique<Part>());
    lock.unlock();
    const auto path = folder_->plan().folder / folder;
    refuse_link(path);
    part.is_new = !is_real_folder(path);
    part.folder.emplace(plan_results(path, results.attribute_text("kind"), folder_->plan().inputs), part);
    plan_files_of(results, *part.folder);
    stage_results(results, part.files.emplace(*part.folder));
    part.folder->release_claim();
}

void ResultWriter::publish(Dataset& results) {
    const OutputFolder& folder = *folder_;
    const auto outdated = outdated_parts(results, folder);
    if (loses_details(results, folder))
        folder.monitor().warning(fmt::format(
            "{}: the earlier results had a report's details, such as its number or its instruments, but the "
            "new results have none. To add them again, run spinwind report with --details.",
            folder.path_of(result_file).string()));
    const auto parts = gather(parts_, [](const auto& named) { return named.second.get(); });
    StagedFiles files(folder);
    stage_results(results, files);
    // Only now, as the first of these puts much of all the others on the disk too.
    mann::parallel_for(parts.size(), [&parts](std::size_t i) { parts[i]->files->sync(); });
    files.sync();
    mann::check_stop();
    // All is on the disk, so a stop must not leave the folders with results of two runs.
    mann::run_on_threads(std::max(mann::threads_in_use(), 1), {}, [&] {
        mann::parallel_for(parts.size(), [&parts](std::size_t i) {
            parts[i]->files->publish();
            warn_of_earlier_reports(*parts[i]->folder);
            parts[i]->files.reset();
            parts[i]->folder.reset();  // it may hold the earlier results
        });
        for (const Part* part : parts) {
            for (const std::string& warning : part->warnings) folder.monitor().warning(warning);
        }
        for (const std::string& part : outdated) remove_part(folder.plan().folder / part, folder);
        files.publish();
    });
    parts_.clear();
    remove_unfinished_parts(folder);
    warn_of_earlier_reports(folder);
}

}  // namespace spinwind
