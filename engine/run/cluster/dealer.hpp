#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "engine/simulate/jobs/sweep_plan.hpp"

namespace spinwind {

/// Decides which worker gets which jobs. While much work is left, a worker holds many short jobs, so that it
/// reports seldom. Towards the end it holds few, so that all workers finish together.
class Dealer {
public:
    /// With the threads of each rank. A rank without any gets no job.
    Dealer(const SweepPlan& plan, std::span<const std::size_t> threads);

    /// Shares out some of the first `waiting` jobs, by rank.
    [[nodiscard]] std::map<int, std::vector<JobIndex>> deal(std::span<const JobIndex> waiting);
    void finished(int rank, JobIndex job);

    static constexpr std::size_t most_jobs_per_thread = 16;

private:
    struct Hand {
        std::size_t threads = 0, jobs = 0, load = 0;
        bool has_room = false;
    };

    static constexpr std::size_t load_of_short_job = 1024;
    [[nodiscard]] std::size_t load_of(JobIndex job) const;
    [[nodiscard]] static bool wants_more(const Hand& hand, std::size_t depth);

    const SweepPlan* plan_;
    std::vector<Hand> hands_;
    std::vector<int> with_room_;
    std::size_t all_threads_ = 0;
};

}  // namespace spinwind
