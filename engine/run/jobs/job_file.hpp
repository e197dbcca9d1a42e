#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "engine/io/files/bytes.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/simulate/jobs/sweep_plan.hpp"

/// Checkpoints and shards are files of finished jobs. docs/cluster.md describes the format.
namespace spinwind {

/// The jobs whose index leaves `index` when divided by `count`, and those that every shard needs.
struct Shard {
    std::uint64_t index = 0, count = 1;

    [[nodiscard]] bool holds(const SweepPlan& plan, JobIndex job) const {
        return job % count == index || plan.is_in_every_shard(job);
    }
    [[nodiscard]] std::string file_stem() const {
        return "shard-" + std::to_string(index) + "-of-" + std::to_string(count);
    }
    bool operator==(const Shard&) const = default;
};

inline constexpr const char* checkpoint_extension = ".checkpoint";
inline constexpr const char* shard_extension = ".jobs";

/// Says which run the jobs belong to, fully enough to reduce them without the scenario's files.
struct JobFileHeader {
    Provenance provenance;
    std::vector<std::string> assumed;
    Shard shard;
    std::optional<std::vector<std::string>>
        warnings{};  ///< Of the scenario and its files. Format 1 has none.
    std::uint64_t plan_version = job_plan_version;
    std::string sweep{};  ///< As `packed_sweep` gives it. Empty for a plain scenario.
};

/// What makes two runs no parts of one, as in "another scenario"; nothing if they are.
[[nodiscard]] std::optional<std::string> mismatch(const Provenance& one, const Provenance& other);

/// Throws InputError if this program divides the work otherwise than the one that wrote the file.
void require_known_plan(const std::filesystem::path& file, const JobFileHeader& header);

/// Throws InputError unless the run that `wants` to resume is the one whose `file` it has `found`.
void require_same_run(const std::filesystem::path& file, const JobFileHeader& found,
                      const JobFileHeader& wants);

void put(ByteWriter& writer, const Provenance& provenance);
void put(ByteWriter& writer, const StoredJob& job);
[[nodiscard]] Provenance take_provenance(ByteReader& reader);
void take_job(ByteReader& reader, FinishedJob& job);

/// A file is its start, and then any number of job records.
[[nodiscard]] std::string job_file_start(const JobFileHeader& header);
[[nodiscard]] std::string job_record(const StoredJob& job);

/// Where a job file has its jobs. Their values stay on the disk until a batch needs them.
struct JobFile {
    struct Record {
        JobIndex job;
        std::size_t offset, values;
    };

    std::filesystem::path path;
    std::optional<JobFileHeader> header;  ///< Nothing if it is damaged.
    std::vector<Record> records;          ///< Those before the first damage, by job.
    std::size_t sound_bytes = 0, bytes = 0;
    std::optional<SharedBytes> of_pipe;  ///< All bytes of a file that can be read only once.

    [[nodiscard]] bool is_whole() const { return header && sound_bytes == bytes; }
    /// Whether all its jobs are of that plan.
    [[nodiscard]] bool follows(const SweepPlan& plan) const;
    /// Adds the batch's jobs to it. Throws InputError if the file has changed since it was checked.
    void restore(const SweepPlan& plan, Batch& batch) const;
};

/// Checks all of the file. Throws InputError if it cannot be read, or has a newer format.
[[nodiscard]] JobFile read_job_file(const std::filesystem::path& path);

/// Whether the file starts as ours do. A kill may have torn the rest of a checkpoint.
[[nodiscard]] bool starts_as_job_file(const std::filesystem::path& path);

/// Whether all of it matches its checksums, as a finished shard does.
[[nodiscard]] bool is_whole_job_file(const std::filesystem::path& path);

}  // namespace spinwind
