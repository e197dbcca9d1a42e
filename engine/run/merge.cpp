#include "engine/run/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "engine/run/jobs/job_file.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "engine/simulate/reduce/tables.hpp"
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
    std::vector<std::string> missing;
    for (std::uint64_t index = 0; index < count; ++index) {
        if (paths.contains(index)) continue;
        const auto reason = found.unusable.find(Shard{index, count}.file_stem());
        if (reason == found.unusable.end() || !reason->second.empty())
            missing.push_back(std::to_string(index));
        if (reason != found.unusable.end() && !reason->second.empty())
            found.problems.push_back(reason->second);
    }
    if (!missing.empty()) {
        found.problems.push_back(
            fmt::format("Of {} shards, these are missing: {}. Run them, or name their folders too.", count,
                        joined(missing, ",")));
    }
}

void refuse_if_any(const std::vector<std::string>& problems) {
    if (!problems.empty()) throw InputError(joined(problems, "\n"));
}

Work gather_jobs(const Plan& plan, std::vector<ShardFile>& shards) {
    Work work;
    std::set<std::uint64_t> damaged;
    for (auto& [path, header, jobs] : shards) {
        work.program_versions.insert(header.provenance.program_version);
        for (auto& job : jobs) {
            if (!header.shard.holds(plan, job.index) || !plan.add_finished(std::move(job), work))
                damaged.insert(header.shard.index);
        }
    }
    for (const JobIndex job : missing_jobs(plan, work)) damaged.insert(job % shards.size());
    std::vector<std::string> problems;
    problems.reserve(damaged.size());
    for (const auto index : damaged)
        problems.push_back(shards[index].path +
                           ": the shard is damaged: it lacks some of its jobs. Run it again.");
    refuse_if_any(problems);
    return work;
}

/// Shards of format 1 hold no warnings. Those that follow from the scenario's text alone are then found
/// again.
Scenario scenario_of(const std::vector<ShardFile>& shards, Monitor& monitor) {
    const auto with_warnings = std::ranges::find_if(
        shards, [](const ShardFile& shard) { return shard.header.warnings.has_value(); });
    Monitor silent;
    Monitor& of_parsing = with_warnings == shards.end() ? monitor : silent;
    const ShardFile& first = shards.front();
    Settings settings{parse_yaml(first.header.provenance.scenario, first.path)};
    Scenario scenario = parse_scenario(settings, of_parsing);
    warn_of_skipped_knots(scenario, of_parsing);
    scenario.assumed = first.header.assumed;
    if (with_warnings == shards.end()) return scenario;
    for (const auto& warning : with_warnings->header.warnings.value_or(std::vector<std::string>{}))
        monitor.warning(warning);
    return scenario;
}

Dataset merge_into(const fs::path& output, const std::vector<std::string>& sources, Monitor& monitor) {
    Found found = find_shards(sources);
    if (found.shards.empty()) {
        found.problems.push_back(fmt::format(
            "{}: there is no finished shard here. simulate --shard I/N writes them.", joined(sources, ", ")));
    } else {
        check_set(found);
    }
    refuse_if_any(found.problems);

    const ShardFile& first = found.shards.front();
    WarningKeeper keeper(monitor);
    const Scenario scenario = scenario_of(found.shards, keeper);
    const Plan plan(scenario);
    const Work work = gather_jobs(plan, found.shards);
    const auto inputs = gather(found.shards, [](const ShardFile& shard) { return fs::path(shard.path); });
    const OutputFolder folder(plan_simulation_results(output, scenario, first.header.provenance, inputs),
                              monitor);
    Dataset results = simulation_dataset(plan, first.header.provenance, work, keeper);
    keeper.add_to(results);
    write_results(results, folder);
    return results;
}

}  // namespace

Dataset merge_shards(const std::vector<std::string>& sources, const fs::path& output, Monitor& monitor,
                     std::size_t threads) {
    Dataset results;
    run_stoppable(monitor, threads, [&] { results = merge_into(output, sources, monitor); });
    return results;
}

}  // namespace spinwind
