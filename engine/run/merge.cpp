#include "engine/run/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "engine/run/jobs/packed_sweep.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/run/simulation_writer.hpp"
#include "engine/simulate/reduce/schedule.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

struct ShardFile {
    std::string path;
    JobFileHeader header;
    JobFile file;
};

struct Found {
    std::vector<ShardFile> shards;
    std::map<std::string, std::string> unusable;  ///< Why, by the file's stem.
    std::vector<std::string> problems;
    std::map<std::string, std::string> variants;  ///< As the headers had them, by the run's fingerprint.
};

void read_shard(const fs::path& path, Found& found) {
    JobFile file = read_job_file(path);
    if (file.header && file.is_whole()) {
        require_known_plan(path, *file.header);
        // All shards of a run have the same list of variants, which may be long.
        const std::string variants = std::exchange(file.header->sweep, {});
        found.variants.try_emplace(file.header->provenance.fingerprint, variants);
        const JobFileHeader header = *file.header;
        found.shards.push_back({path.string(), header, std::move(file)});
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
    for (const auto& [path, header, file] : found.shards) {
        const auto difference =
            header.shard.count != count
                ? fmt::format("a different number of shards ({}, not {})", header.shard.count, count)
                : mismatch(header.provenance, first.header.provenance);
        const auto [earlier, is_new] = paths.emplace(header.shard.index, path);
        if (difference) {
            found.problems.push_back(
                fmt::format("{}: this shard was run with {} compared with {}. Run it again, or remove it.",
                            path, *difference, first.path));
        } else if (!is_new) {
            found.problems.push_back(
                fmt::format("{}: shard {} is repeated. It is also in {}. Leave one of them out.", path,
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

void refuse_damaged(const std::set<std::uint64_t>& damaged, const std::vector<ShardFile>& shards) {
    std::vector<std::string> problems;
    problems.reserve(damaged.size());
    for (const auto index : damaged)
        problems.push_back(shards[index].path +
                           ": the shard is damaged: it lacks some of its jobs. Run it again.");
    refuse_if_any(problems);
}

void check_jobs(const SweepPlan& plan, const std::vector<ShardFile>& shards) {
    std::set<std::uint64_t> damaged;
    for (const ShardFile& shard : shards) {
        const auto is_own = [&](const JobFile::Record& record) {
            return shard.header.shard.holds(plan, record.job);
        };
        if (!shard.file.follows(plan) || !std::ranges::all_of(shard.file.records, is_own))
            damaged.insert(shard.header.shard.index);
    }
    refuse_damaged(damaged, shards);
}

Batch gather_jobs(const SweepPlan& plan, Slice variants, const std::vector<ShardFile>& shards) {
    Batch batch(variants);
    for (const ShardFile& shard : shards) shard.file.restore(plan, batch);
    std::set<std::uint64_t> damaged;
    for (const JobIndex job : missing_jobs(plan, batch)) damaged.insert(job % shards.size());
    refuse_damaged(damaged, shards);
    return batch;
}

/// Shards of format 1 hold no warnings. Those that follow from the scenario's text alone are then found
/// again.
Sweep sweep_of(const Found& found, Monitor& monitor) {
    const auto& shards = found.shards;
    const auto with_warnings = std::ranges::find_if(
        shards, [](const ShardFile& shard) { return shard.header.warnings.has_value(); });
    Monitor silent;
    Monitor& of_parsing = with_warnings == shards.end() ? monitor : silent;
    JobFileHeader header = shards.front().header;
    header.sweep = found.variants.at(header.provenance.fingerprint);
    Sweep sweep = unpacked_sweep(header, shards.front().path, of_parsing);
    if (with_warnings == shards.end()) return sweep;
    for (const auto& warning : with_warnings->header.warnings.value_or(std::vector<std::string>{}))
        monitor.warning(warning);
    return sweep;
}

/// Shards hold only the paths of the pictures. Their absence must not cost the results.
laboratory::ReportDetails details_of_shard(const std::string& yaml, const std::string& shard,
                                           Monitor& monitor) {
    if (yaml.empty()) return {};
    try {
        Settings settings{parse_yaml(yaml, shard)};
        relocate(settings.tree, {shard});
        return laboratory::take_report_details(settings);
    } catch (const InputError& error) {
        monitor.warning(
            fmt::format("{} The report therefore lacks all that the key report gives. To add it, run "
                        "spinwind report with --details and the scenario file.",
                        error.what()));
        return {};
    }
}

Dataset merge_into(const fs::path& output, const std::vector<std::string>& sources, Monitor& monitor) {
    Found found = find_shards(sources);
    if (found.shards.empty()) {
        found.problems.push_back(fmt::format(
            "{}: there is no finished shard here. Shards are written by spinwind simulate --shard I/N.",
            joined(sources, ", ")));
    } else {
        check_set(found);
    }
    refuse_if_any(found.problems);

    WarningKeeper keeper(monitor);
    Sweep sweep = sweep_of(found, keeper);
    sweep.report = details_of_shard(sweep.report.yaml, found.shards.front().path, monitor);
    const SweepPlan plan(sweep);
    check_jobs(plan, found.shards);
    const auto inputs = gather(found.shards, [](const ShardFile& shard) { return fs::path(shard.path); });
    const auto batches = plan.batches(mann::threads_in_use());
    Batch batch = gather_jobs(plan, batches.front(), found.shards);  // before any folder is made
    const OutputFolder folder(plan_simulation_results(output, sweep, inputs), monitor);
    SimulationWriter writer(plan, folder, keeper);
    writer.add(batch);
    for (const Slice variants : std::span(batches).subspan(1)) {
        monitor.progress(static_cast<double>(variants.first), static_cast<double>(plan.variants()));
        batch.works.clear();
        batch = gather_jobs(plan, variants, found.shards);
        writer.add(batch);
    }
    return writer.publish();
}

}  // namespace

Dataset merge_shards(const std::vector<std::string>& sources, const fs::path& output, Monitor& monitor,
                     std::size_t threads) {
    Dataset results;
    run_stoppable(monitor, threads, [&] { results = merge_into(output, sources, monitor); });
    return results;
}

}  // namespace spinwind
