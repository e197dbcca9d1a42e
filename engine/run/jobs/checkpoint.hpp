#pragma once

#include <atomic>
#include <filesystem>
#include <future>
#include <string>
#include <vector>

#include "engine/core/stopwatch.hpp"
#include "engine/run/folder/output_folder.hpp"
#include "engine/run/jobs/job_file.hpp"

namespace spinwind {

/// A job file that grows as jobs finish. It is only appended to, so a kill can tear no more than its end.
/// A run that is over before the first save never makes it.
class Checkpoint {
public:
    Checkpoint(const OutputFolder& folder, std::string name, JobFileHeader header);

    /// Finds the jobs of an earlier run, if there was one, as far as they are sound. Throws InputError if
    /// that run was of another scenario.
    void resume(const SweepPlan& plan);
    /// Gives a batch its share of those.
    void restore(const SweepPlan& plan, Batch& batch) const;
    /// Keeps an earlier run's checkpoint under another name, in case that --resume was only forgotten.
    void set_earlier_aside() const;

    /// The job's values are only read when they are saved. They must stay until `save` or `let_go` has ended,
    /// or else outlive the checkpoint.
    void add(const StoredJob& job) {
        pending_.push_back(job);
        ++jobs_;
    }
    /// Those that were resumed or added, and not lost.
    [[nodiscard]] std::size_t jobs() const { return jobs_; }
    /// Saves every few seconds, on a thread of its own. If that fails it warns, and tries again later.
    void save_when_due();
    /// Returns once all jobs are on the disk. Throws std::runtime_error if they cannot be put there.
    void save();
    /// The same, but if that fails it warns, and a resumed run must do those jobs again.
    void let_go();
    /// As `save_when_due`, but at once, and only if the run has lasted long enough to have a file.
    void keep_until_finished();

    void rename(const std::string& name) const;
    void remove();

private:
    void write(const std::vector<StoredJob>& jobs);
    void take_pending();
    void start_saving();
    [[nodiscard]] bool is_saving() const;
    void finish_saving();
    void warn_once(const std::runtime_error& error);

    const OutputFolder* folder_;
    std::string name_;
    std::filesystem::path path_;
    JobFileHeader header_;
    JobFile earlier_;
    std::size_t sound_bytes_ = 0, jobs_ = 0;
    std::vector<StoredJob> pending_, being_saved_;
    std::atomic<bool> is_needless_ = false;  ///< Ends a save under way.
    Stopwatch since_save_;
    bool warned_ = false;
    std::future<void> saving_;  ///< Last, so that a save under way ends before the rest is destroyed.
};

}  // namespace spinwind
