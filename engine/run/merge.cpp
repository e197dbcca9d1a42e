#include "engine/run/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/terminal.hpp"
#include "engine/run/job_file.hpp"
#include "engine/run/output_folder.hpp"
#include "engine/run/simulation_files.hpp"
#include "engine/simulate/scenario/knots.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

struct ShardFile {
    std::string path;
    JobFileHeader header;
    std::vector<FinishedJob> jobs;
};

struct Found {
    std::vector<ShardFile> shards;
    std::map<std::string, std::string> unusable;  ///< Why, by the file's stem.
    std::vector<std::string> problems;
};

void read_shard(const fs::path& path, Found& found) {
    JobFile file = read_job_file(path);
    if (file.header && file.sound_bytes == file.bytes) {
        require_known_plan(path, *file.header);
        found.shards.push_back({path.string(), std::move(*file.header), std::move(file.jobs)});
        return;
    }
    found.problems.push_back(fmt::format("{}: the shard is damaged after byte {} of {}. Run it again.",
                                         path.string(), file.sound_bytes, file.bytes));
    found.unusable[path.stem().string()] = "";
}

Found find_shards(const std::vector<std::string>& sources) {
    Found found;
    for (const auto& source : sources) {
        if (!fs::is_directory(source)) {
            if (fs::exists(source)) {
                read_shard(source, found);
            } else {
                found.problems.push_back(source + ": there is no such folder. Check its name.");
            }
            continue;
        }
        for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(source), {})) {
            if (path.filename().string().starts_with('.')) continue;
            if (path.extension() == shard_extension) read_shard(path, found);
            if (path.extension() == checkpoint_extension)
                found.unusable.emplace(path.stem().string(),
                                       path.string() + ": the shard is unfinished. Resume it.");
        }
    }
    std::ranges::stable_sort(found.shards, {}, [](const ShardFile& file) { return file.header.shard.index; });
    return found;
}

void check_set(Found& found) {
    const ShardFile& first = found.shards.front();
    const std::uint64_t count = first.header.shard.count;
    std::map<std::uint64_t, std::string> paths;
    for (const auto& [path, header, jobs] : found.shards) {
        const auto difference =
            header.shard.count != count
                ? fmt::format("another division ({} shards, not {})", header.shard.count, count)
                : mismatch(header.provenance, first.header.provenance);
        const auto [earlier, is_new] = paths.emplace(header.shard.index, path);
        if (difference) {
            found.problems.push_back(
                fmt::format("{}: the shard is of {} than {}. Run it again, or remove it.", path, *difference,
                            first.path));
        } else if (!is_new) {
            found.problems.push_back(fmt::format("{}: shard {} is repeated, after {}. Leave one out.", path,
                                                 header.shard.index, earlier->second));
        }
    }
    std::vector<std::uint64_t> missing;
    for (std::uint64_t index = 0; index < count; ++index) {
        if (paths.contains(index)) continue;
        const auto reason = found.unusable.find(Shard{index, count}.file_stem());
        if (reason == found.unusable.end() || !reason->second.empty()) missing.push_back(index);
        if (reason != found.unusable.end() && !reason->second.empty())
            found.problems.push_back(reason->second);
    }
    if (!missing.empty()) {
        found.problems.push_back(
            fmt::format("Of {} shards, these are missing: {}. Run them, or name their folders too.", count,
                        fmt::join(missing, ",")));
    }
}

void refuse_if_any(const std::vector<std::string>& problems) {
    if (!problems.empty()) throw InputError(fmt::format("{}", fmt::join(problems, "\n")));
}

Work gather_jobs(const Plan& plan, std::vector<ShardFile>& shards) {
    Work work;
    std::set<std::uint64_t> damaged;
    for (auto& [path, header, jobs] : shards) {
        work.program_versions.insert(header.provenance.program_version);
        for (auto& job : jobs) {
            if (!header.shard.holds(job.index) || !work.add(plan, std::move(job)))
                damaged.insert(header.shard.index);
        }
    }
    for (const JobIndex job : missing_jobs(plan, work.store)) damaged.insert(job % shards.size());
    std::vector<std::string> problems;
    problems.reserve(damaged.size());
    for (const auto index : damaged)
        problems.push_back(shards[index].path +
                           ": the shard is damaged: it lacks some of its jobs. Run it again.");
    refuse_if_any(problems);
    return work;
}

/// Shards of format 1 hold none. Those that follow from the scenario's text alone are then found again.
void take_warnings(const std::vector<ShardFile>& shards, Scenario& scenario) {
    warn_of_skipped_knots(scenario);
    for (const auto& shard : shards) {
        if (!shard.header.warnings) continue;
        scenario.warnings = *shard.header.warnings;
        return;
    }
}

}  // namespace

std::string merge_shards(const std::vector<std::string>& sources, const fs::path& output,
                         ReportMaker make_report) {
    Found found = find_shards(sources);
    if (found.shards.empty()) {
        found.problems.push_back(
            fmt::format("{}: there is no finished shard here. simulate --shard I/N writes them.",
                        fmt::join(sources, ", ")));
    } else {
        check_set(found);
    }
    refuse_if_any(found.problems);

    const ShardFile& first = found.shards.front();
    YamlNode tree = parse_yaml(first.header.provenance.scenario, first.path);
    Scenario scenario = parse_scenario(tree, {});
    scenario.assumed = first.header.assumed;
    take_warnings(found.shards, scenario);
    const Plan plan(scenario);
    const Work work = gather_jobs(plan, found.shards);
    std::vector<fs::path> inputs;
    for (const auto& shard : found.shards) inputs.emplace_back(shard.path);
    const OutputFolder folder(
        plan_simulation_results(output, scenario, first.header.provenance, std::move(inputs), make_report));
    std::ranges::for_each(scenario.warnings, warn);
    return publish_results(plan, first.header.provenance, work, folder, make_report);
}

}  // namespace spinwind
