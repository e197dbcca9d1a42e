#pragma once

#include <deque>
#include <string>
#include <vector>

#include "engine/simulate/jobs/plan.hpp"
#include "engine/simulate/wind/sweep.hpp"

namespace spinwind {

/// The finished jobs of some consecutive variants, which are in memory together.
struct Batch {
    explicit Batch(Slice own) : variants(own), works(own.count) {}

    [[nodiscard]] Work& of(std::size_t variant) { return works.at(variant - variants.first); }
    [[nodiscard]] const Work& of(std::size_t variant) const { return works.at(variant - variants.first); }

    Slice variants;
    std::vector<Work> works;  ///< Each counts its jobs as the variant's own plan does.
};

/// The plans of all variants under one run of indices, variant by variant. So a variant has the jobs that it
/// would have alone. The sweep must outlive it.
class SweepPlan {
public:
    explicit SweepPlan(const Sweep& sweep);

    [[nodiscard]] const Sweep& sweep() const { return *sweep_; }
    [[nodiscard]] std::size_t variants() const { return plans_.size(); }
    [[nodiscard]] const Plan& of(std::size_t variant) const { return plans_[variant]; }

    [[nodiscard]] std::size_t job_count() const { return first_jobs_.back(); }
    [[nodiscard]] Slice jobs_of(Slice variants) const {
        return {first_jobs_[variants.first], first_jobs_[variants.end()] - first_jobs_[variants.first]};
    }

    /// A job as its variant knows it.
    struct Place {
        std::size_t variant;
        const Plan& plan;
        JobIndex job;

        [[nodiscard]] Plan::Position position() const { return plan.position_of(job); }
    };
    [[nodiscard]] Place place_of(JobIndex job) const;

    /// Whether there is such a job, and it may have so many values.
    [[nodiscard]] bool has(JobIndex job, std::size_t values) const;
    /// Each shard runs all of a design, as it must know where the trials are whole periods.
    [[nodiscard]] bool is_in_every_shard(JobIndex job) const;
    /// The job must be one of the batch's.
    void add_finished(FinishedJob job, Batch& batch) const;

    /// Variants are run and reduced in these groups, so that the memory does not grow with their number.
    [[nodiscard]] std::vector<Slice> batches(int threads) const;

    [[nodiscard]] Plan::Size expected_size(Slice variants) const;

    /// Upper estimates for any process that runs jobs, and what the one that reduces them needs besides.
    [[nodiscard]] double worker_bytes(int threads) const;
    [[nodiscard]] double result_bytes(int threads) const;

    /// Throws InputError if a process that keeps this share of the results would not fit. `source` names the
    /// scenario.
    void check_memory(int threads, double share_of_results, const std::string& source) const;

private:
    const Sweep* sweep_;
    std::deque<Plan> plans_;
    std::vector<JobIndex> first_jobs_{0};  ///< And then the end of the last variant.
};

}  // namespace spinwind
